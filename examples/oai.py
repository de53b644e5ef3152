"""The example's catalog as the OAI-PMH responses that DSpace would give."""
from datetime import date
from urllib.parse import quote
from xml.sax.saxutils import escape

import words
from catalog import (COLLECTIONS, PREFIX, SITE, Item, collection_number, community_number,
                     media_type)

NAME = f"Repositorio de la {words.UNIVERSITY}"
PAGE_SIZE = 100
FORMATS = {"oai_dc": "http://www.openarchives.org/OAI/2.0/oai_dc/",
           "xoai": "http://www.lyncode.com/xoai"}


def tag(name: str, content: str) -> str:
    return f"<{name}>{content}</{name}>"


def element(name: str, content: str) -> str:
    return f'<element name="{name}">{content}</element>'


def field(name: str, value: str) -> str:
    return f'<field name="{name}">{escape(value)}</field>'


def response(verb: str, content: str, today: date) -> str:
    return ('<?xml version="1.0" encoding="UTF-8"?>\n'
            '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">\n'
            f"<responseDate>{today}T05:00:00Z</responseDate>\n"
            f'<request verb="{verb}">{SITE}/oai/request</request>\n'
            f"{tag(verb, content)}\n</OAI-PMH>\n")


def identify(items: list[Item]) -> str:
    facts = {"repositoryName": NAME, "baseURL": f"{SITE}/oai/request", "protocolVersion": "2.0",
             "adminEmail": "repositorio@example.edu.pe",
             "earliestDatestamp": f"{min(item.deposited for item in items)}T15:04:05Z",
             "deletedRecord": "transient", "granularity": "YYYY-MM-DDThh:mm:ssZ"}
    return "\n".join(tag(name, value) for name, value in facts.items())


def metadata_formats() -> str:
    return "\n".join(
        tag("metadataFormat", tag("metadataPrefix", prefix) + tag("metadataNamespace", namespace))
        for prefix, namespace in FORMATS.items())


def sets() -> str:
    names = {}
    for school in words.SCHOOLS:
        names[f"com_{PREFIX}_{community_number(school)}"] = school.name
        for name in COLLECTIONS:
            names[f"col_{PREFIX}_{collection_number(school, name)}"] = (
                f"{name} de {school.programme}")
    return "\n".join(tag("set", tag("setSpec", spec) + tag("setName", name))
                     for spec, name in names.items())


def nested_fields(fields: dict[str, list[str]]) -> str:
    """xoai nests a field's schema, element, qualifier and language."""
    values = "".join(field("value", value) for value in fields.get("", []))
    children: dict[str, dict[str, list[str]]] = {}
    for name in fields:
        head, _, rest = name.partition(".")
        if head and fields[name]:
            children.setdefault(head, {})[rest] = fields[name]
    return (element("none", values) if values else "") + "".join(
        element(head, nested_fields(below)) for head, below in children.items())


def bundles(item: Item) -> str:
    files: dict[str, str] = {}
    for sequence, (name, bundle) in enumerate(item.files, 1):
        url = f"{SITE}/bitstream/{item.handle}/{sequence}/{quote(name)}"
        files[bundle] = files.get(bundle, "") + element("bitstream", (
            field("name", name) + field("format", media_type(name)) + field("url", url)
            + field("sid", str(sequence))))
    return element("bundles", "".join(
        element("bundle", field("name", bundle) + element("bitstreams", content))
        for bundle, content in files.items()))


def record(item: Item) -> str:
    collection = collection_number(item.school, item.kind.collection)
    header = (tag("identifier", f"oai:repositorio.example.edu.pe:{item.handle}")
              + tag("datestamp", f"{item.deposited}T15:04:05Z")
              + tag("setSpec", f"com_{PREFIX}_{community_number(item.school)}")
              + tag("setSpec", f"col_{PREFIX}_{collection}"))
    xoai = (f'<metadata xmlns="{FORMATS["xoai"]}">{nested_fields(item.fields)}{bundles(item)}'
            f'{element("others", field("handle", item.handle))}</metadata>')
    return tag("record", tag("header", header) + tag("metadata", xoai))


def responses(items: list[Item], today: date) -> dict[str, str]:
    """Each response, by the name of its file."""
    files = {"Identify.xml": response("Identify", identify(items), today),
             "ListMetadataFormats.xml": response("ListMetadataFormats", metadata_formats(), today),
             "ListSets.xml": response("ListSets", sets(), today)}
    for page, start in enumerate(range(0, len(items), PAGE_SIZE), 1):
        end = start + PAGE_SIZE
        token = f"xoai////{end}" if end < len(items) else ""
        content = "\n".join([*map(record, items[start:end]), tag("resumptionToken", token)])
        files[f"ListRecords-{page}.xml"] = response("ListRecords", content, today)
    return files
