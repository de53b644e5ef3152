"""The API's routes. Every reply is also checked against the OpenAPI file."""
import json
import re

import jsonschema
import pytest

from support import counter, readership
from support.counter import REQUESTS, UNIQUE_REQUESTS, WORLD
from support.paths import ROOT
from support.readership import COMMUNITY, MARKUP, NAME, PAPERS, THESES, UNUSED, count, uuid_of
from support.samples import handle
from support.serving import Serving

OPENAPI = json.loads((ROOT / "reports/assets/openapi.json").read_text())
JANUARY = {"customer_id": WORLD, "begin_date": "2025-01", "end_date": "2025-01"}
OBJECTS = [("item", "items", lambda hit: hit.item),
           ("collection", "collections", lambda hit: hit.work.collection),
           ("community", "communities", lambda hit: COMMUNITY)]


def resolved(node):
    if "$ref" not in node:
        return node
    *_, section, name = node["$ref"].split("/")
    return OPENAPI["components"][section][name]


class DescribedServing(Serving):
    def request(self, method, target, body=None, headers=()):
        answer = super().request(method, target, body, headers)
        for template, operations in OPENAPI["paths"].items():
            if re.fullmatch("(/[a-z]+)?" + template.replace("{id}", ".+"), target.split("?")[0]):
                described = operations[method.lower()]["responses"][str(answer.status)]
                schema = resolved(described)["content"]["application/json"]["schema"]
                jsonschema.Draft202012Validator(
                    {**schema, "components": OPENAPI["components"]}).validate(answer.json)
                break
        return answer


@pytest.fixture(scope="module")
def api(postgres, tmp_path_factory):
    site = readership.collected_site(tmp_path_factory.mktemp("api"), postgres)
    with DescribedServing(site) as serving:
        yield serving


@pytest.fixture(scope="module")
def network(postgres, tmp_path_factory):
    site = readership.collected_site(tmp_path_factory.mktemp("api"), postgres, ["norte", "sur"])
    with DescribedServing(site) as serving:
        yield serving


def statistics(identifier, figures):
    return {"id": identifier, "views": figures["views"], "downloads": figures["downloads"]}


def test_the_description_is_served_and_every_path_of_it_exists(network):
    assert network.get("/openapi.json").json == network.get("/docs/openapi.json").json == OPENAPI
    assert network.get("/swagger").headers["Location"] == "openapi.json"
    ids = {"collection": PAPERS, "community": COMMUNITY}
    for template, operations in OPENAPI["paths"].items():
        required = {parameter["name"]: JANUARY[parameter["name"]]
                    for parameter in map(resolved, operations["get"].get("parameters", []))
                    if parameter.get("required") and parameter["in"] == "query"}
        path = template.replace("{id}", ids.get(template.split("/")[1], handle(1)))
        prefix = "/sur" if template.endswith("/tr") else "/demo"
        assert network.get(prefix + path, **required).status == 200, template


@pytest.mark.parametrize("dates, first, last", [
    ({}, "2025-01-01", "2025-03-31"),
    ({"from": "2025-02", "to": "2025-02"}, "2025-02-01", "2025-02-28"),
    ({"from": "2025-01-20", "to": "2025-03-05"}, "2025-01-20", "2025-03-05"),
    ({"from": "2025-02", "to": "2025-02-14"}, "2025-02-01", "2025-02-14"),
    ({"to": "2025-01-09"}, "2025-01-01", "2025-01-09"),
])
def test_an_item_over_a_range(api, dates, first, last):
    def counted(key):
        return count(key, first, last, lambda hit: hit.number == 3)

    reply = api.get(f"/api/items/{handle(3)}", **dates).json
    assert (reply["title"], reply["totals"]) == (MARKUP, counted(lambda hit: 0)[0])
    assert reply["months"] == [{"month": month, **figures}
                               for month, figures in counted(lambda hit: hit.month).items()]
    days = [{"day": day, **figures}
            for day, figures in counted(lambda hit: f"{hit.time:%Y-%m-%d}").items()]
    assert reply["days"] == (days if any(len(end) > 7 for end in dates.values()) else None)


def test_an_item_is_found_by_any_spelling(api):
    spellings = [handle(1), handle(1).replace("/", "%2F"), uuid_of(handle(1)).upper()]
    assert {api.get(f"/api/items/{name}").json["item"] for name in spellings} == {handle(1)}
    unused = api.get(f"/api/items/{handle(UNUSED)}").json
    assert unused["months"] == [] and set(unused["totals"].values()) == {0}
    assert api.get("/api/items/x'%20OR%20'1'='1").status == 404


@pytest.mark.parametrize("query", ["from=2025-13", "to=2025-02-30", "from=2025-02&to=2025-01",
                                   "form=2025-01", "from=2025-01&from=2025-02", "from=%ff",
                                   "from=0000-01"])
def test_a_bad_range_is_refused(api, query):
    assert api.get(f"/api/items/{handle(1)}?{query}").status == 400


@pytest.mark.parametrize("one, many, key", OBJECTS)
def test_totals_as_the_dspace_statistics_api_gives_them(api, one, many, key):
    expected = sorted((statistics(uuid_of(name), n) for name, n in count(key).items()),
                      key=lambda entry: entry["id"])
    assert api.get(f"/{many}").json == {"currentPage": 0, "totalPages": 1, "limit": 100,
                                        "statistics": expected}
    assert [api.get(f"/{one}/{entry['id']}").json for entry in expected] == expected
    name, figures = count(key).popitem()
    assert api.get(f"/{one}/{name}").json == statistics(name, figures)


def test_lists_are_paged(api):
    whole = api.get("/items").json["statistics"]
    pages = [api.get("/items", limit=3, page=number).json for number in range(4)]
    assert [(page["currentPage"], page["totalPages"]) for page in pages] == [
        (number, 3) for number in range(4)]
    assert [page["statistics"] for page in pages] == [whole[:3], whole[3:6], whole[6:], []]


def test_what_was_never_used_is_not_found(api):
    paths = [f"/item/{uuid_of(handle(UNUSED))}", f"/item/{uuid_of('other')}", "/item/12",
             f"/community/{uuid_of(THESES)}"]
    assert [api.get(path).status for path in paths] == [404] * 4


@pytest.mark.parametrize("one, many, key", OBJECTS)
@pytest.mark.parametrize("dates, first, last", [
    ({}, "2025-01-01", "2025-03-31"),
    ({"dateFrom": "2025-01-20T00:00:00Z", "dateTo": "2025-03-05T23:59:59Z"},
     "2025-01-20", "2025-03-05"),
    ({"dateFrom": "2025-02-03T00:00:00Z", "dateTo": "2025-02-04T12:00:00Z"},
     "2025-02-03", "2025-02-04"),
    ({"dateFrom": "2025-01-30T00:00:00Z", "dateTo": "2025-02-02T23:59:59Z"},
     "2025-01-30", "2025-02-02"),
    *(({"dateFrom": f"2025-02-03T{start}Z", "dateTo": f"2025-02-{end}Z"},
       "2025-02-03", "2025-02-03")
      for start, end in [("05:00:00", "04T04:59:59"), ("05:00:00", "04T05:00:00"),
                         ("00:00:00", "03T00:00:00")]),
    ({"dateFrom": "2025-02-01T00:00:00Z"}, "2025-02-01", "2025-03-31"),
    ({"dateTo": "2025-02-01T00:00:00Z"}, "2025-01-01", "2025-01-31"),
])
def test_posted_ids_over_a_range(api, one, many, key, dates, first, last):
    expected = [statistics(uuid_of(name), n) for name, n in count(key, first, last).items()]
    expected.append({"id": uuid_of("unknown"), "views": 0, "downloads": 0})
    reply = api.post(f"/{many}", **{many: [entry["id"] for entry in expected]}, **dates).json
    assert reply["statistics"] == expected


def test_posted_ids_are_paged_and_counted_once(api):
    ids = [handle(number) for number in (1, 2, 3, 3, 5)]
    assert api.post("/items", items=ids, limit=2, page=1).json == {
        "currentPage": 1, "totalPages": 3, "limit": 2,
        "statistics": [statistics(handle(3), count(lambda hit: hit.item)[handle(3)])]}


def test_bad_list_requests_are_refused(api):
    for query in ("limit=0", "limit=101", "limit=x", "page=-1", "page=" + "9" * 30):
        assert api.get(f"/items?{query}").status == 400, query
    for members in ({"items": []}, {"items": [1]}, {"items": "a"}, {"limit": 0}, {"limit": "5"},
                    {"page": -1}, {"dateFrom": "2025-01-01"}, {"dateTo": "2025-02-30T00:00:00Z"},
                    {"dateFrom": "2025-02-02T00:00:00Z", "dateTo": "2025-02-01T00:00:00Z"},
                    {"items": ["a\0"]}):
        assert api.post("/items", **{"items": ["a"], **members}).status == 400, members
    for body in ("", "{", "[]", "{}", "[" * 100_000):
        assert api.request("POST", "/items", body).status == 400


def test_counter_status_members_and_list(api):
    (status,), (member,) = api.get("/r51/status").json, api.get("/r51/members").json
    reports = api.get("/r51/reports", customer_id=WORLD).json
    assert status["Service_Active"] and member["Customer_ID"] == WORLD
    assert [(r["Report_ID"], r["First_Month_Available"], r["Last_Month_Available"])
            for r in reports] == [(name, "2025-01", "2025-03")
                                  for name in ("pr", "pr_p1", "ir", "ir_a1", "ir_m1")]
    for value, schema in [(status, "Status"), (member, "Member"), (reports[0], "Report")]:
        counter.validate(value, schema)


def by_item(hit):
    return hit.item, hit.work.data_type, hit.month


def january(key=by_item, **options):
    return count(key, "2025-01-01", "2025-01-31", **options)


@pytest.mark.parametrize("filters, numbers", [
    ({}, {1, 2, 3, 4, 5, 6, 7}),
    ({"begin_date": "2025-01-15", "end_date": "2025-01-16"}, {1, 2, 3, 4, 5, 6, 7}),
    ({"data_type": "Image|Thesis_or_Dissertation"}, {3, 4, 5}),
    ({"access_type": "Controlled"}, {2, 4}),
    ({"yop": "2021-2024|0001"}, {2, 6}),
    ({"item_id": "10.1234/A"}, {1}),
    ({"item_id": f"demo:{handle(5)}"}, {5}),
    ({"author": "Núñez, Ana", "data_type": "Article"}, {1}),
    ({"author": "Vega, Raúl", "platform": NAME}, {1}),
    ({"access_method": "TDM"}, set()),
    ({"metric_type": "No_License"}, set()),
])
def test_counter_filters(api, filters, numbers):
    report = api.get("/r51/reports/ir", **{**JANUARY, **filters}).json
    assert counter.codes(report) == ([] if numbers else [3030])
    assert counter.json_figures(report) == counter.expected(
        january(where=lambda hit: hit.number in numbers))
    assert {name.lower() for name in report["Report_Header"]["Report_Filters"]} >= set(filters)
    counter.validate(report, "IR")


def test_counter_attributes(api):
    def attributes(hit):
        access = "Controlled" if hit.number in (2, 4) else "Open"
        year = (hit.work.issued or "0001")[:4]
        return hit.item, hit.work.data_type, year, access, "Regular", hit.month

    report = api.get("/r51/reports/ir", **JANUARY, include_parent_details="True",
                     attributes_to_show="YOP|Access_Type|Access_Method|Authors|Publication_Date",
                     metric_type=f"{REQUESTS}|{UNIQUE_REQUESTS}").json
    assert counter.json_figures(report) == counter.expected(january(attributes),
                                                            (REQUESTS, UNIQUE_REQUESTS))
    assert counter.items(report)[0]["Authors"][0] == {"Name": "Núñez, Ana"}
    counter.validate(report, "IR")


def test_counter_granularity_total(api):
    report = api.get("/r51/reports/pr", **{**JANUARY, "end_date": "2025-03"},
                     granularity="Total").json
    assert counter.json_figures(report) == counter.expected(
        count(lambda hit: (hit.work.data_type, "2025-01")))
    counter.validate(report, "PR")


@pytest.mark.parametrize("name, extra, code", [
    ("ir", {"colour": "red"}, 3050),
    ("ir", {"country_code": "PE"}, 3050),
    ("ir_a1", {"data_type": "Image"}, 3050),
    ("pr", {"yop": "2020"}, 3050),
    ("ir", {"data_type": "Image|Book"}, 3060),
    ("ir", {"yop": "2024-2020"}, 3060),
    ("pr", {"attributes_to_show": "YOP"}, 3062),
    ("pr", {"granularity": "Day"}, 3062),
    ("ir", {"include_component_details": "True"}, 3063),
])
def test_counter_ignores_and_notes_what_it_does_not_support(api, name, extra, code):
    report = api.get(f"/r51/reports/{name}", **JANUARY, **extra).json
    assert counter.codes(report) == [code]
    assert report["Report_Items"] == api.get(f"/r51/reports/{name}", **JANUARY).json["Report_Items"]
    counter.validate(report, name.upper())


@pytest.mark.parametrize("change, status, code", [
    ({"customer_id": ""}, 400, 1030),
    ({"end_date": ""}, 400, 1030),
    ({"platform": "other"}, 400, 1030),
    ({"customer_id": "42"}, 403, 2010),
    ({"begin_date": "January"}, 400, 3020),
    ({"begin_date": "2025-02"}, 400, 3020),
    ({"begin_date": "2999-01", "end_date": "2999-01"}, 400, 3020),
    ({"begin_date": "1900-01"}, 400, 3020),
])
def test_counter_refusals(api, change, status, code):
    answer = api.get("/r51/reports/pr", **{**JANUARY, **change})
    assert (answer.status, answer.json["Code"]) == (status, code)
    counter.validate(answer.json, f"Exception_{code}")


def test_counter_ends_the_period_at_the_last_month_that_is_ready(api):
    report = api.get("/r51/reports/pr", **{**JANUARY, "end_date": "9999-12"}).json
    assert 3031 in counter.codes(report)
    assert report["Report_Header"]["Report_Filters"]["End_Date"] < "2999"


def test_wrong_counter_paths(api):
    for path in ("/r51/reports/tr", "/r51/reports/dr", "/r51/reports/pr/x", "/r5/reports/pr"):
        assert api.get(path, **JANUARY).status == 404
    assert api.get("/r5/status").status == 404


def test_several_repositories(network):
    assert network.get(f"/item/{uuid_of(handle(1))}").status == 200
    assert network.get(f"/sur/item/{uuid_of(handle(1))}").status == 404
    assert network.get("/api/items/article/2").status == 400
    assert network.post("/items", items=["article/2"]).status == 400
    assert network.get("/sur/api/items/article/2").json["repository"] == "sur"
    assert network.get("/api/items/article/2", repository="norte").json["repository"] == "norte"
    assert network.get("/sur/items", repository="norte").status == 400
    assert network.get("/este/items").status == 404
    assert len(network.get("/sur/items").json["statistics"]) == len(readership.ARTICLES)
    assert {entry["repository"] for entry in network.get("/items").json["statistics"]} == {
        "demo", "norte", "sur"}


def test_counter_with_several_repositories(network):
    assert network.get("/r51/reports/pr", **JANUARY).json["Code"] == 1030
    assert network.get("/sur/r51/reports/pr", **JANUARY, platform="demo").json["Code"] == 1030
    titles = network.get("/r51/reports/tr", **JANUARY, platform="sur", item_id="sur:mar",
                         attributes_to_show="YOP").json
    assert counter.json_figures(titles)["mar", "Journal", "2024", REQUESTS, "2025-01"] == 4
    articles = network.get("/sur/r51/reports/ir", **JANUARY, include_parent_details="True").json
    assert [parent["Data_Type"] for parent in articles["Report_Items"]] == ["Journal"] * 2
    assert len(titles["Report_Items"]) == 1
    counter.validate(titles, "TR")
    counter.validate(articles, "IR")
