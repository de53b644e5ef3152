"""`quipu explain`, for an item and for log lines."""
import json
import re

import pytest

from support.samples import (CHROME, FIREFOX, GOOGLEBOT, Record, download, handle, line,
                             list_records, page)

# Each line, and its verdict.
LINES = [
    (line("2026-01-05T10:00:00", page(1), login="anaperez"), "counted"),
    (line("2026-01-05T10:00:10", download(1)), "double_click"),
    (line("2026-01-05T10:00:40", f"/bitstream/{handle(1)}/1/tesis.pdf"), "counted"),
    (line("2026-01-05T10:00:40", download(1), agent=FIREFOX), "counted"),
    (line("2026-01-05T11:00:00", download(1), agent=GOOGLEBOT), "robot_agent"),
    (line("2026-01-05T11:00:00", download(1), "192.0.2.4"), "excluded"),
    (line("2026-01-05T12:00:00", download(1, "tesis.pdf.jpg", 2)), "not_usage"),
    (line("2026-01-05T12:00:00", download(1), status=404), "not_usage"),
    (line("2026-01-05T12:00:00", page(77)), "unresolved"),
    ("198.51.100.7 is not a log line", "rejected"),
    (line("2026-01-06T09:00:00", download(1)), "counted"),
    (line("2026-01-07T09:00:00", download(2)), "counted"),
]
TEXT = "".join(f"{text}\n" for text, _ in LINES)
REPEATER = [line(f"2026-01-05T{hour:02}:30", download(1), "203.0.113.9") for hour in range(12)]


def prepared(site):
    site.write("oai.xml", list_records([Record(1), Record(2)]))
    site.write("access.log", TEXT + "".join(f"{text}\n" for text in REPEATER))
    return site.configure(logs="*.log", oai="oai.xml", exclude_networks="192.0.2.0/24")


@pytest.fixture
def site(new_site):
    site = prepared(new_site())
    site.quipu("harvest")
    return site


def steps(site, *options):
    """{step: (views, downloads)} of the closing table."""
    text = site.quipu("explain", "--item", *options).stdout
    return {step: (int(views), int(downloads))
            for step, views, downloads in re.findall(r"^([a-z_ ]+?) +(-?\d+) +(-?\d+)", text, re.M)}


def test_an_item_walks_from_its_hits_to_the_published_figure(site):
    site.quipu("collect")
    removed = {"excluded": (0, -1), "robot_agent": (0, -1), "robot_behaviour": (0, -12),
               "double_click": (0, -1)}
    assert steps(site, handle(1)) == {
        "hits": (1, 18), **removed, "counted": (1, 3), "published": (1, 3)}
    url = f"https://repo.example.edu.pe{page(1)}?show=full"
    assert steps(site, url, "--day", "2026-01-05") == {
        "hits": (1, 17), **removed, "counted": (1, 2), "published": (1, 2)}
    assert steps(site, handle(2), "--day", "2026-01-05")["hits"] == (0, 0)


def test_a_day_lists_each_hit_with_its_rule_and_no_identity(site):
    site.quipu("collect")
    text = site.quipu("explain", "--item", handle(1), "--day", "2026-01-05").stdout
    assert len(re.findall(r"^2026-01-05 \d\d:\d\d:\d\d ", text, re.M)) == 18
    assert re.search(r"10:00:10 +logs +\d+ +download +tesis.pdf +double_click", text)
    assert re.search(r"00:30:00 .* robot_behaviour +same item all day", text)
    assert not re.search(r"198\.51|203\.0|192\.0|anaperez", text)


def test_a_figure_that_is_out_of_date_is_said_to_be(site):
    site.quipu("collect")
    before = site.figures()
    walk = steps(site.configure(behaviour="off"), handle(1))
    assert [walk[step] for step in ("counted", "not yet counted", "published")] == [
        (1, 15), (0, -12), (1, 3)]
    assert site.figures() == before


def test_closed_days_keep_their_part_of_the_figure(site):
    site.quipu("collect")
    site.sql("UPDATE quipu.day SET closed = true WHERE day = '2026-01-05' RETURNING 1")
    assert steps(site, handle(1)) == {
        "hits": (0, 1), "counted": (0, 1), "closed days": (1, 2), "published": (1, 3)}


@pytest.mark.parametrize("options", [
    ("--item", handle(77)), ("--item", handle(1), "--day", "5/1/26"), ("--day", "2026-01-05")])
def test_a_wrong_question_is_a_usage_error(site, options):
    assert site.quipu("explain", *options, status=2).stdout == ""


def test_lines_get_their_parse_and_verdict_and_nothing_is_stored(site):
    text = site.quipu("explain", "--format", "json", stdin=TEXT).stdout
    rows = json.loads(text)
    assert [row["verdict"] for row in rows] == [verdict for _, verdict in LINES]
    assert rows[2] == {"line": 3, "verdict": "counted", "time": "2026-01-05 10:00:40",
                       "kind": "download", "item": handle(1), "file": "tesis.pdf", "country": "ZZ",
                       "referrer": "direct", "reason": "browser", "agent": CHROME}
    assert not re.search(r"198\.51|192\.0|anaperez", text)
    assert site.ledger() == {} and site.value("SELECT count(*) FROM quipu.event_batch") == 0


def test_lines_can_be_tried_before_there_is_a_database(embedded_site):
    done = prepared(embedded_site).quipu("explain", stdin=TEXT)
    assert "not checked against the catalog" in done.stderr
    assert re.search(r"^ *5 +robot_agent .* search engine", done.stdout, re.M)
    assert not (embedded_site.folder / "state").exists()


def test_too_many_lines_are_refused(embedded_site):
    done = prepared(embedded_site).quipu("explain", stdin="x\n" * 1_000_001, status=3)
    assert "more than 1000000 lines" in done.stderr
