"""Harvesting an OAI-PMH endpoint."""
import itertools
import os
import pty
import subprocess
import time

import pytest

from support.catalogs import (HTML, OaiEndpoint, deleted, identify, items, list_formats, oai_error,
                              titled, written)
from support.samples import Record, handle, list_records
from support.server import Reply

TODAY = "2026-02-01"  # also the made-up server's responseDate


@pytest.fixture
def endpoint(site, serve):
    endpoint = OaiEndpoint(Record(number) for number in range(1, 6))
    endpoint.server = serve(endpoint)
    site.configure(oai=f"{endpoint.server.url}/oai/request")
    return endpoint


def harvest(site, *args, today=TODAY, status=0):
    return site.quipu("harvest", "--today", today, *args, status=status)


def asked(endpoint, verb):
    return [request for request in endpoint.server.requests if request.get("verb") == verb]


def last_from(endpoint):
    return [r.get("from") for r in asked(endpoint, "ListRecords") if r.get("metadataPrefix")][-1]


def on_later_pages(reply):
    return lambda request: request.get("resumptionToken") and reply


def test_tokens_are_followed_and_the_endpoint_is_described(site, endpoint):
    harvest(site)
    assert items(site) == titled(1, 2, 3, 4, 5)
    assert site.sql("SELECT url, identify->'protocolVersion', metadata_prefixes, "
                    "cardinality(set_specs), page_size, resumed, failure "
                    "FROM quipu.oai_endpoint") == [
        (f"{endpoint.server.url}/oai/request", ["2.0"], sorted(endpoint.formats), 2, 2, True,
         None)]
    assert sorted(site.sql("SELECT name FROM quipu.collection")) == [("Facultad",), ("Tesis",)]


@pytest.mark.parametrize("says_so", [True, False])
def test_the_richest_format_is_taken_as_soon_as_it_is_offered(site, endpoint, says_so):
    if not says_so:
        endpoint.fault = lambda r: r.get("verb") != "ListRecords" and oai_error("badVerb")
    endpoint.formats = []
    for richer in ("oai_dc", "dim", "xoai"):
        endpoint.formats.append(richer)
        harvest(site)
        assert site.sql("SELECT format FROM quipu.item_metadata") == [(richer,)] * 5


def test_a_request_copied_from_a_browser_works_as_the_address(site, endpoint):
    query = "page=oai&verb=ListRecords&metadataPrefix=mets&set=snrd"
    site.configure(oai=f"{endpoint.server.url}/?{query}")
    harvest(site)
    assert asked(endpoint, "ListRecords")[0].query == {
        "page": ["oai"], "verb": ["ListRecords"], "metadataPrefix": ["xoai"], "set": ["snrd"]}
    assert len(items(site)) == 5


def test_later_harvests_overlap_and_are_full_once_a_month(site, endpoint):
    harvest(site)
    before = written(site)
    harvest(site, today="2026-02-02")
    assert last_from(endpoint) == "2026-01-25" and written(site) == before

    endpoint.records[0] = Record(1, deleted=True, datestamp="2026-02-02T00:00:00Z")
    endpoint.records[4] = Record(6, datestamp="2026-01-26T00:00:00Z")  # indexed late
    harvest(site, today="2026-03-02")
    assert items(site) == titled(2, 3, 4, 5, 6)
    harvest(site, today="2026-03-03")
    assert last_from(endpoint) is None and deleted(site) == {handle(1), handle(5)}


@pytest.mark.parametrize("single_record", [None, Reply("", 503)], ids=["found", "no answer"])
def test_an_item_that_paging_skips_is_not_deleted(site, endpoint, single_record):
    harvest(site)

    def remove_the_first_meanwhile(request):
        if request.get("resumptionToken") and endpoint.records[0].number == 1:
            del endpoint.records[0]
        return request.get("verb") == "GetRecord" and single_record

    endpoint.fault = remove_the_first_meanwhile
    harvest(site, "--full")
    assert [r.get("identifier").split(":")[-1] for r in asked(endpoint, "GetRecord")] == [handle(3)]
    assert deleted(site) == set()
    harvest(site, "--full")
    assert deleted(site) == {handle(1)}


def test_the_loss_of_most_items_is_believed_only_after_a_week(site, endpoint):
    endpoint.records, endpoint.page_size = [Record(number) for number in range(50)], 100
    harvest(site)
    del endpoint.records[10:]
    assert "no longer lists 40 of 50" in harvest(site, "--full").stderr
    assert "2026-02-08" in harvest(site, today="2026-02-07").stderr and deleted(site) == set()
    harvest(site, today="2026-02-08")
    assert items(site) == titled(*range(10))


def counting_tokens(records):
    numbers = itertools.count()
    return lambda request: (request.get("verb") == "ListRecords"
                            and list_records(records, str(next(numbers))))


def overrunning(request):
    start = int(request.get("resumptionToken") or 0)
    page = list_records([Record(start + n, files=()) for n in range(200)], str(start + 200))
    return request.get("verb") == "ListRecords" and page.replace(
        "<resumptionToken>", '<resumptionToken completeListSize="5">')


def challenge(request):
    if request.path == "/challenge":
        return HTML
    return Reply("", 302, {"Location": "/challenge?token=secret"})


PAGE = list_records([Record(8)])
FAULTS = {
    "HTML page": lambda request: HTML,
    "redirected to http": challenge,
    "an HTML page": on_later_pages(HTML),
    "HTTP 404": lambda request: Reply(HTML, 404),
    "HTTP 503": on_later_pages(Reply("", 503)),
    "HTTP 500": on_later_pages(Reply("", 500)),
    "transfer closed": on_later_pages(Reply(PAGE, cut_at=200)),
    "XML is cut short": on_later_pages(PAGE[:-40]),
    "Formats:1: the XML is cut short": lambda request: (
        request.get("verb") == "ListMetadataFormats" and list_formats(["oai_dc", "xoai"])[:-80]),
    "no OAI-PMH response": on_later_pages(Reply("")),
    "not an answer to ListRecords": on_later_pages(identify()),
    "badResumptionToken": on_later_pages(oai_error("badResumptionToken")),
    "cut short after 2 of 5": on_later_pages(oai_error("noRecordsMatch")),
    "cut short after 3 of 5": on_later_pages(PAGE),
    "lists no items": lambda r: r.get("verb") == "ListRecords" and oai_error("noRecordsMatch"),
    "repeats a resumption token": on_later_pages(list_records([Record(8)], "again")),
    "nothing new": counting_tokens([Record(8)]),
    "far beyond the size": overrunning,
}


def test_a_failed_harvest_leaves_the_catalog_as_it_was(site, endpoint):
    site.configure(oai=endpoint.server.url.replace("//", "//ana:secret@"))
    harvest(site)
    before = written(site)
    endpoint.records[0] = Record(1, {"dc.title": "Changed"})
    for cause, endpoint.fault in FAULTS.items():
        done = harvest(site, "--full", status=4)
        assert cause in done.stderr and "secret" not in done.stderr
        assert cause in site.value("SELECT failure FROM quipu.oai_endpoint")
    assert written(site) == before


def test_a_stalled_server_is_given_up_on(site, endpoint):
    site.settings["http_timeout"] = 1
    endpoint.fault = on_later_pages(Reply(PAGE, stall=30))
    assert "raise http_timeout" in harvest(site, status=4).stderr
    assert items(site) == {}


def test_a_failed_harvest_does_not_move_the_next_ones_start(site, endpoint):
    harvest(site, today="2026-01-20")
    endpoint.fault = lambda request: request.get("verb") == "ListRecords" and HTML
    harvest(site, status=4)
    endpoint.fault = None
    harvest(site)
    assert last_from(endpoint) == "2026-01-13"
    assert site.value("SELECT failure FROM quipu.oai_endpoint") is None


def test_failures_are_retried_and_retry_after_is_honoured(site, endpoint):
    site.settings["http_retries"] = 1
    faults = [Reply("", 503, {"Retry-After": 2}), None, Reply(PAGE, cut_at=200), None]
    times = []

    def fault(request):
        if request.get("resumptionToken"):
            times.append(time.monotonic())
            return faults.pop(0)

    endpoint.fault = fault
    harvest(site)
    assert items(site) == titled(1, 2, 3, 4, 5)
    assert times[1] - times[0] >= 2


def test_a_reply_beyond_the_limit_is_refused(site, endpoint):
    endpoint.fault = lambda request: b" " * (129 * 2**20)
    assert "limit of 128 MB" in harvest(site, status=3).stderr


@pytest.mark.parametrize("bad, tokens_name_verb", [(1, True), (3, False), (3, True)])
def test_a_record_that_breaks_its_page_costs_no_other(site, endpoint, bad, tokens_name_verb):
    endpoint.unwritable, endpoint.tokens_name_verb = {bad}, tokens_name_verb
    done = harvest(site)
    assert items(site) == titled(*{1, 2, 3, 4, 5} - {bad})
    assert f"{handle(bad)}: the server cannot write it" in done.stderr
    assert tokens_name_verb or len(asked(endpoint, "GetRecord")) == 2


def test_a_record_that_can_no_longer_be_written_is_not_deleted(site, endpoint):
    harvest(site)
    endpoint.unwritable = {3}
    harvest(site, "--full")
    assert items(site) == titled(1, 2, 3, 4, 5)


def test_items_are_harvested_though_the_other_verbs_fail(site, endpoint):
    endpoint.fault = lambda request: request.get("verb") != "ListRecords" and Reply("", 500)
    assert "may lack their names" in harvest(site).stderr
    assert len(items(site)) == 5


def test_progress_shows_on_a_terminal(site, endpoint):
    reader, terminal = pty.openpty()
    subprocess.run(site.command("harvest"), stderr=terminal, env=site.environment, check=True)
    os.close(terminal)
    with open(reader, "rb", buffering=0) as screen:
        assert b"demo: harvest from OAI-PMH" in screen.read(65536)
