"""`quipu serve` as a server: its files, its limits and its life cycle."""
import os
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import psycopg2
import pytest

from support import readership
from support.counter import WORLD
from support.postgres import Postgres
from support.samples import Record, handle, line, list_records, page
from support.serving import Serving
from support.site import Site
from support.waiting import wait_until

ITEM = f"/item/{handle(1)}"
REPORT = f"/r51/reports/ir?customer_id={WORLD}&begin_date=2025-01&end_date=2025-03"
VIEWS = readership.count(lambda hit: hit.number)[1]["views"]
FILES = {"index.html": "text/html", "demo/index.html": "text/html", "widget.js": "text/javascript",
         "demo/items/doi:10.1/a b.json": "application/json", "style.css": "text/css",
         "badge.svg": "image/svg+xml", "unknown.bin": "application/octet-stream"}


@pytest.fixture(scope="module")
def folder_server(postgres, tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("serve"), postgres.create_database())
    site.configure(logs="none.log")
    for name in FILES:
        site.write(f"public/{name}", name)
    for name in ("secret.txt", "outside/index.html", "public-old/secret.txt", "public/.hidden"):
        site.write(name, "secret")
    (site.folder / "public/link.txt").symlink_to("../secret.txt")
    (site.folder / "public/linked").symlink_to(site.folder / "outside")
    os.mkfifo(site.folder / "public/pipe")
    with Serving(site) as serving:
        serving.site = site
        yield serving


@pytest.mark.parametrize("name", FILES)
def test_files_have_their_media_type_and_are_open_to_other_origins(folder_server, name):
    answer = folder_server.get("/" + name.replace(" ", "%20") + "?v=%")
    assert (answer.status, answer.body.decode()) == (200, name)
    assert answer.headers.get_content_type() == FILES[name]
    assert answer.headers["Access-Control-Allow-Origin"] == "*"


def test_folders_have_an_index(folder_server):
    assert folder_server.get("/").body == b"index.html"
    assert folder_server.get("/demo/").body == b"demo/index.html"
    moved = folder_server.get("/demo?lang=en")
    assert (moved.status, moved.headers["Location"]) == (301, "demo/?lang=en")


def test_a_cached_file_is_sent_again_only_when_it_changes(folder_server):
    folder_server.site.write("public/changing.json", "1")
    first = folder_server.request("HEAD", "/changing.json")
    assert (first.body, first.headers["Content-Length"]) == (b"", "1")
    cached = {"If-None-Match": first.headers["ETag"]}
    assert folder_server.request("GET", "/changing.json", headers=cached).status == 304
    folder_server.site.write("public/changing.json", "22")
    assert folder_server.request("GET", "/changing.json", headers=cached).body == b"22"


def test_nothing_outside_the_folder_is_reachable(folder_server):
    for target in ("/../secret.txt", "/%2e%2e/secret.txt", "/demo/..%2f..%2fsecret.txt",
                   "/%252e%252e/secret.txt", "/..%5csecret.txt", "/../public-old/secret.txt",
                   f"/{folder_server.site.folder}/secret.txt", "/link.txt", "/linked", "/linked/",
                   "/linked/index.html", "/.hidden", "/pipe", "/demo/items/doi:10.1/",
                   "/index.html/", "/" + "a" * 5000):
        answer = folder_server.get(target)
        assert answer.status == 404 and answer.body != b"secret", target


def test_methods(folder_server):
    for method, target in [("PUT", "/index.html"), ("DELETE", "/items"), ("POST", "/index.html"),
                           ("POST", "/r51/status")]:
        answer = folder_server.request(method, target)
        assert answer.status == 405 and "GET" in answer.headers["Allow"]
    preflight = folder_server.request("OPTIONS", "/items")
    assert preflight.status == 204 and "POST" in preflight.headers["Access-Control-Allow-Methods"]
    assert preflight.headers["Access-Control-Allow-Headers"] == "Content-Type"


def raw(target, headers="", method="GET"):
    return f"{method} {target} HTTP/1.1\r\nHost: localhost\r\n{headers}\r\n".encode("latin-1")


@pytest.mark.parametrize("request_bytes, status", [
    pytest.param(raw("/index.html%00.txt"), 400, id="NUL"),
    pytest.param(raw("/%zz"), 400, id="bad escape"),
    pytest.param(raw("/item/\xff"), 400, id="not UTF-8"),
    pytest.param(raw("index.html"), 400, id="no slash"),
    pytest.param(raw("/items?" + "&".join(f"p{n}=1" for n in range(51))), 400, id="parameters"),
    pytest.param(raw("/items?" + "a&" * 4000), 400, id="thousands of parameters"),
    pytest.param(raw("/" + "a" * 9000), 414, id="long target"),
    pytest.param(raw("/" + "a" * 40_000), 414, id="huge target"),
    pytest.param(raw("/", f"X-Long: {'a' * 40_000}\r\n"), 431, id="huge header"),
    pytest.param(raw("/items", "Content-Length: 1048577\r\n", "POST"), 413, id="huge body"),
    pytest.param(raw("/items", "Content-Length: x\r\n", "POST"), 400, id="bad length"),
    pytest.param(raw("/items", "Transfer-Encoding: chunked\r\n", "POST"), 411, id="no length"),
])
def test_bad_requests_are_refused_without_waiting_for_more(folder_server, request_bytes, status):
    assert folder_server.status_of_raw(request_bytes) == status
    assert folder_server.get("/status").status == 200


def test_bad_options(folder_server):
    site = folder_server.site
    assert "--port" in site.quipu("serve", "--port", "65536", status=2).stderr
    assert "--listen" in site.quipu("serve", "--listen", "", status=2).stderr
    assert "other" in site.quipu("serve", "--repository", "other", status=2).stderr
    assert "in use" in site.quipu("serve", "--port", folder_server.port, status=4).stderr


def test_it_answers_many_clients_through_a_nightly_run(postgres, tmp_path):
    site = readership.collected_site(tmp_path, postgres)
    with open(site.folder / "demo.log", "a") as log:
        print(line("2025-04-01T10:00:00", page(1)), file=log)
    with Serving(site) as serving, ThreadPoolExecutor(12) as clients:
        with subprocess.Popen(site.command("run", "--quiet"), env=site.environment) as nightly:
            while True:
                answers = list(clients.map(serving.get, [ITEM, REPORT, "/items"] * 8))
                assert {answer.status for answer in answers} == {200}
                assert {answer.json["views"] for answer in answers[::3]} <= {VIEWS, VIEWS + 1}
                if nightly.poll() is not None:
                    break
                time.sleep(0.1)
        assert nightly.returncode == 0
        assert serving.get(ITEM).json["views"] == VIEWS + 1
        assert serving.get(f"/demo/items/{handle(1)}.json").json["totals"]["views"] == VIEWS + 1


def test_a_deleted_item_keeps_only_its_past_figures(site):
    site.configure(oai="oai.xml", logs="web.log", behaviour="off")
    site.write("oai.xml", list_records([Record(1, {"dc.title": "Retirado"})]))
    site.write("web.log", [line("2025-01-05T10:00:00", page(1))])
    site.quipu("harvest")
    site.quipu("collect")
    site.write("oai.xml", list_records([Record(1, deleted=True, datestamp="2026-01-02T00:00:00Z")]))
    site.quipu("harvest")
    with Serving(site) as serving:
        assert serving.get(f"/api/items/{handle(1)}").status == 404
        assert serving.get(ITEM).json["views"] == 1
        report = serving.get(REPORT).body.decode()
        assert handle(1) in report and "Retirado" not in report


def test_it_outlives_a_database_restart(tmp_path):
    with closing(Postgres()) as postgres:
        site = readership.collected_site(tmp_path, postgres)
        site.write("public/index.html", "home")
        with Serving(site) as serving:
            assert serving.get(ITEM).status == serving.get(REPORT).status == 200
            postgres.stop()
            refused, exception = serving.get(ITEM), serving.get(REPORT)
            assert (refused.status, exception.status, exception.json["Code"]) == (503, 503, 1000)
            assert postgres.folder.encode() not in refused.body + exception.body
            assert not serving.get("/r51/status").json[0]["Service_Active"]
            assert serving.get("/").body == b"home"
            postgres.start()
            assert serving.get(ITEM).json["views"] == VIEWS
            postgres.stop()
            postgres.start()
            assert serving.get(ITEM).status == serving.get(REPORT).status == 200
        assert serving.log.count("warning") == 1


def test_it_restarts_and_then_stops_the_private_cluster(embedded_site):
    site = readership.add_repository(embedded_site)
    with Serving(site, "--repository", "demo", stop_with=signal.SIGINT) as serving:
        site.quipu("harvest")
        site.quipu("collect")
        assert serving.get(ITEM).json["views"] == VIEWS
        (pid_file,) = site.folder.rglob("postmaster.pid")
        os.kill(int(pid_file.read_text().split()[0]), signal.SIGINT)
        wait_until(lambda: not pid_file.exists())
        wait_until(lambda: serving.get(ITEM).status == 200)
    assert not pid_file.exists()


def test_it_stops_while_a_client_is_silent_and_a_query_waits(postgres, tmp_path):
    site = readership.collected_site(tmp_path, postgres)
    with closing(psycopg2.connect(site.database)) as holder, Serving(site) as serving:
        holder.cursor().execute("LOCK quipu.item_month")
        with serving.connect() as silent, serving.connect() as waiting:
            silent.sendall(b"GET /sta")
            waiting.sendall(raw(REPORT))
            wait_until(lambda: site.value(
                "SELECT count(*) FROM pg_locks WHERE relation = 'quipu.item_month'::regclass "
                "AND NOT granted"))
            assert serving.get(ITEM).status == 200
            serving.process.terminate()
            serving.process.wait(timeout=60)
