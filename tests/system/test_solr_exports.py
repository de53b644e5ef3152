"""Solr statistics from files, as DSpace, curl and spreadsheets leave them."""
import bz2
import csv
import gzip
import json
import lzma
import os
import random
import re
from datetime import timedelta

import pytest

from support.samples import GOOGLEBOT, line, page
from support.solr import (COLUMNS, as_csv, as_lines, as_response, fetch, view, views, with_catalog)

DOCUMENTS = [view(), fetch(referrer="https://www.google.com/search?q=a,b;c"), view(item=2),
             view(isBot=True), view(userAgent=GOOGLEBOT), view(type=3)]
LEDGER = {"counted": 3, "robot_agent": 2, "not_usage": 1}
CSV = as_csv(DOCUMENTS)
HEADER, ROWS = CSV.split("\n", 1)

SPELLINGS = {
    "csv": CSV,
    "other column order": as_csv(DOCUMENTS, ("extra", *reversed(COLUMNS))),
    "semicolons": as_csv(DOCUMENTS, delimiter=";", lineterminator="\r\n"),
    "separator line": "sep=;\r\n" + as_csv(DOCUMENTS, delimiter=";"),
    "tabs in UTF-16": as_csv(DOCUMENTS, delimiter="\t").encode("utf-16"),
    "all quoted": as_csv(DOCUMENTS, quoting=csv.QUOTE_ALL).encode("utf-8-sig"),
    "carriage returns": as_csv(DOCUMENTS, lineterminator="\r"),
    "capitals": HEADER.upper() + "\n" + ROWS.replace("false", "FALSE").replace("true", "TRUE"),
    "names as words": re.sub("(?=[A-Z])|_", " ", HEADER).title() + "\n  \n" + ROWS,
    "Spanish booleans": CSV.replace("false", "FALSO").replace("true", "VERDADERO"),
    "title and empty rows": f"Estadísticas,,\n\n{HEADER}\n,,,\n{ROWS}\n,,,,\n".encode("cp1252"),
    "empty last column": CSV.replace("\n", ",\n"),
    "no last newline": CSV.rstrip("\n"),
    "times without T and Z": re.sub(r"T(\d\d:\d\d:\d\d)Z", r" \1", CSV),
    "NULL for nothing": re.sub(r"(?<=,)(?=,)", "NULL", CSV),
    "joined exports": as_csv(DOCUMENTS[:2]) + as_csv(DOCUMENTS[2:], COLUMNS[::-1]),
    "response": as_response(DOCUMENTS),
    "indented response": as_response(DOCUMENTS, indent=2, facet_counts={"a": [1]}).encode("utf-16"),
    "sorted keys": json.dumps(json.loads(as_response(DOCUMENTS, debug={})), sort_keys=True),
    "joined responses": as_response(DOCUMENTS[:2], 6) + as_response(DOCUMENTS[2:], 6),
    "array": "\n" + json.dumps(DOCUMENTS, indent=1),
    "lines": as_lines(DOCUMENTS).replace("\n", "\r\n\n").replace("/", "\\/"),
    "comments": "# March\n" + as_lines(DOCUMENTS) + "# end\n",
    "indented documents": "".join(json.dumps(document, indent=2) for document in DOCUMENTS),
    "gzip": gzip.compress(CSV.encode()),
    "bzip2": bz2.compress(as_response(DOCUMENTS).encode()),
    "xz": lzma.compress(as_lines(DOCUMENTS).encode()),
}


@pytest.fixture
def exports(site):
    return with_catalog(site, solr="export/*")


def test_every_spelling_gives_the_same_figures(site):
    keys = {f"file{number}": name for number, name in enumerate(SPELLINGS)}
    for key in keys:
        site.configure(key, oai="oai.xml")
    with_catalog(site)
    del site.repositories["demo"]
    for key, name in keys.items():
        site.configure(key, solr=site.write(key, SPELLINGS[name]))
    assert site.quipu("collect", "--quiet").stderr == ""
    assert {name: (site.ledger(key), site.totals(key)) for key, name in keys.items()} == {
        name: (LEDGER, (2, 1, 3, 1)) for name in SPELLINGS}


def test_a_uid_counts_once_whatever_it_arrives_in(exports):
    exports.write("export/a.csv", as_csv(DOCUMENTS[:4] + DOCUMENTS[:1]))
    exports.quipu("collect")
    exports.write("export/b.json", as_response(DOCUMENTS[2:]))
    exports.write("export/c.jsonl", as_lines({**d, "ip": "192.0.2.255"} for d in DOCUMENTS))
    exports.quipu("collect")
    exports.quipu("collect", "--from", "2025-01-01")
    assert exports.ledger() == LEDGER


def test_reruns_double_neither_rejected_documents_nor_those_without_uid(exports):
    twin = view(uid=None, ip=None)
    text = as_lines([twin, twin, view(id=None), {**view(), "time": "today"}]) + "junk\njunk\n"
    exports.write("export/a.jsonl", text)
    exports.quipu("collect")
    assert exports.ledger() == {"counted": 2, "rejected": 4}

    exports.write("export/a.jsonl", text + as_lines([twin]))
    exports.write("export/b.csv", as_csv([twin]))
    exports.quipu("collect")
    assert exports.ledger() == {"counted": 3, "rejected": 4}


def test_unsorted_exports_beyond_the_memory_for_uids_count_once(exports):
    documents = views(3000, step=timedelta(minutes=10))
    random.Random(1).shuffle(documents)
    exports.environment["QUIPU_UID_MEMORY_KB"] = "8"
    exports.write("export/a.csv", as_csv(documents[:2000]))
    exports.write("export/b.csv", as_csv(documents[1000:]) + "junk\n")
    exports.quipu("collect")
    exports.write("export/c.jsonl", as_lines(documents))
    assert "1 files read, 2 unchanged" in exports.quipu("collect").stdout
    assert exports.ledger() == {"counted": 3000, "rejected": 1}


def test_unchanged_files_are_skipped_and_changed_ones_read(exports):
    path = exports.write("export/a.csv", as_csv([view(uid="a", ip="192.0.2.1")]))
    exports.write("export/empty.csv", "")
    exports.write("export/header.csv", as_csv([]))
    exports.write("export/none.json", as_response([]))
    exports.quipu("collect")
    assert "0 files read, 4 unchanged" in exports.quipu("collect").stdout

    before = path.stat()
    path.write_text(as_csv([view(uid="b", ip="192.0.2.2")]))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert "1 files read, 3 unchanged" in exports.quipu("collect").stdout
    assert exports.ledger() == {"counted": 2}


@pytest.mark.parametrize("write", [as_csv, as_lines])
def test_a_half_written_line_waits(exports, write):
    text = write(views(3))
    exports.write("export/a", text[:-100])
    assert "waits for its other half" in exports.quipu("collect").stdout
    assert exports.ledger() == {"counted": 2}
    exports.write("export/a", text)
    exports.quipu("collect")
    assert exports.ledger() == {"counted": 3}


def ending_in(column, documents):
    return as_csv(documents, [*(name for name in COLUMNS if name != column), column]).rstrip("\n")


@pytest.mark.parametrize("column, lost", [("bundleName", 4), ("isBot", 5), ("isBot", 2),
                                          ("uid", 9), ("owningItem", 9), ("time", 7),
                                          ("statistics_type", 1)])
def test_a_row_cut_in_its_last_cell_waits(exports, column, lost):
    text = ending_in(column, [view(), fetch()])
    exports.write("export/a", text[:-lost])
    exports.quipu("collect")
    assert exports.ledger() == {"counted": 1}
    exports.write("export/a", text)
    exports.quipu("collect")
    assert exports.ledger() == {"counted": 2}


def test_a_whole_last_cell_needs_no_line_end(exports):
    for column in COLUMNS:
        exports.write(f"export/{column}", ending_in(column, [view()]))
    exports.quipu("collect")
    assert exports.ledger() == {"counted": len(COLUMNS)}


def test_a_doubtful_last_cell_is_read_once_the_file_has_settled(exports):
    path = exports.write("export/a", ending_in("isBot", [view(isBot=None)]))
    assert "waits for its other half" in exports.quipu("collect").stdout
    os.utime(path, (0, path.stat().st_mtime - 600))
    exports.quipu("collect")
    assert exports.ledger() == {"counted": 1}


@pytest.mark.parametrize("write, bad", [
    (as_csv, 'x,2025-03-10T15:00:00Z,2,"an open quote'),
    (as_csv, "x,2025-03-10T15:00:00Z,2"),
    (as_csv, as_csv([view()]).splitlines()[1] + ",one too many"),
    (as_lines, '{"uid": "x", "time": "2025-03-'),
    (as_lines, '{"uid": "x", "owningComm": ['),
    (as_lines, "[1, 2]"),
    (as_lines, '{"a":' * 40 + "1" + "}" * 40),
])
def test_a_bad_line_costs_only_itself(exports, write, bad):
    lines = write(views(5)).splitlines()
    lines.insert(3, bad)
    exports.write("export/a", lines)
    done = exports.quipu("collect")
    assert exports.ledger() == {"counted": 5, "rejected": 1}
    assert "export/a:4:" in done.stderr


UNUSABLE = [
    (re.sub(r"2025-03-10T15:00:00Z", "10/03/2025 15:00", CSV), ":2: .*spreadsheet"),
    (re.sub(r"2025-03-10T15:00:00Z", "45726.625", CSV), ":2: .*spreadsheet"),
    (re.sub(r"T15:00:00Z", " 15:00", CSV), ":2: .*spreadsheet"),
    (CSV.replace("2025-03", "1970-03"), ":2: .*1990"),
    ("1714641300120,view_item,55,2024-05-02T09:15:00.120Z,anonymous,192.0.2.7\n", "stats-util -e"),
    (ROWS, "no header row"),
    ((line("2025-03-10 10:00", page(1)) + "\n") * 30, "access logs as `logs`"),
    (as_csv(DOCUMENTS, ("uid", "time", "id")), "no `type` column"),
    (as_csv(DOCUMENTS, (*COLUMNS, "id")), "`id` twice"),
    ("<!DOCTYPE html><html></html>", "web page"),
    ('<?xml version="1.0"?><response/>', "wt=json"),
    (b"PK\3\4" + bytes(40), "zip"),
    ('{"responseHeader": {"status": 400}, "error": {"msg": "undefined field"}}', "undefined field"),
    ('{"name": "something else"}\n', "no `time`"),
    ("{\n" * 10_001, "not a JSON object"),
    (gzip.compress(b'{"referrer": "' + b"x" * (17 << 20), 1), "over 16 MB"),
]


def test_unusable_files_are_named_with_the_cause_and_stop_nothing(exports):
    for number, (content, _) in enumerate(UNUSABLE):
        exports.write(f"export/{number}.bad", content)
    exports.write("export/good.csv", as_csv(views(2)))
    for _ in range(2):
        errors = exports.quipu("collect", status=3).stderr
        for number, (_, cause) in enumerate(UNUSABLE):
            assert re.search(rf"export/{number}\.bad.*{cause}", errors)
        assert "192.0.2.7" not in errors
    assert exports.ledger() == {"counted": 2}


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_cut_response_fails_and_the_whole_one_completes_it(exports, pack):
    content = pack(as_response(views(3000, step=timedelta(minutes=7)), indent=1).encode())
    exports.write("export/a", content[:len(content) // 2])
    exports.quipu("collect", status=3)
    exports.write("export/a", content)
    exports.quipu("collect")
    assert exports.ledger() == {"counted": 3000}


def without(name):
    return as_csv(views(25), [column for column in COLUMNS if column != name])


@pytest.mark.parametrize("content, warning, verdict", [
    (as_response(views(25), found=900), "hold 25 of the 900", "counted"),
    (without("uid"), "no `uid` column", "counted"),
    (without("statistics_type"), "no `statistics_type` column", "counted"),
    (without("userAgent"), "agent", "counted"),
    (as_lines(views(25, userAgent=None)), "no userAgent", "robot_agent"),
    (as_csv(views(25, ip="1,92168E+11")), "turned addresses into numbers", "counted"),
], ids=range(6))
def test_an_incomplete_export_is_not_taken_silently(exports, content, warning, verdict):
    exports.write("export/a", content)
    assert warning in exports.quipu("collect").stderr
    assert exports.ledger() == {verdict: 25}
