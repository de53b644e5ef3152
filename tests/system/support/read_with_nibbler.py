"""Prints what celus-nibbler reads in a COUNTER report, as JSON. Run by the Python that has it."""
import json
import sys

from celus_nibbler import eat

(sheet,) = eat(sys.argv[1], "quipu", parsers=[r"static\.counter51\..*"], check_platform=False)
if isinstance(sheet, Exception):
    raise sheet
json.dump([{"item": record.item_ids.Proprietary or record.title_ids.Proprietary,
            "metric": record.metric, "month": f"{record.start:%Y-%m}", "value": record.value,
            "dimensions": record.dimension_data} for record in sheet.records()], sys.stdout)
