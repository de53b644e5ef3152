"""A real nginx serves real clients, and Quipu reads the logs that it wrote."""
import http.client
import os
import shutil
import subprocess
from contextlib import closing

import pytest

from support import samples
from support.samples import CHROME, FIREFOX, GOOGLEBOT, Record, download, handle, page
from support.waiting import free_port, wait_until_listening

NAME = "año 2026.pdf"
OWN_FORMAT = "$msec $host $status $remote_addr $request_method $request_uri [$http_user_agent]"
CONFIG = """
daemon off; master_process off; pid nginx.pid; events {}
http {
    log_format json escape=json '{"time":"$time_iso8601","remote_addr":"$remote_addr",'
        '"request":"$request","status":$status,"http_user_agent":"$http_user_agent"}';
    log_format own '%(own_format)s';
    access_log combined.log combined; access_log json.log json; access_log own.log own;
    client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp;
    uwsgi_temp_path temp; scgi_temp_path temp;
    server {
        listen 127.0.0.1:%(port)d;
        root site;
        location = /old { return 301 /; }
    }
}
"""


def get(port, reader, agent, path, status=200, method="GET", **headers):
    """Each reader has a loopback address of its own."""
    with closing(http.client.HTTPConnection(
            "127.0.0.1", port, source_address=(f"127.0.{reader}.1", 0))) as client:
        client.request(method, path, headers={"User-Agent": agent, **headers} if agent else headers)
        reply = client.getresponse()
        reply.read()
        assert reply.status == status
        return reply


def browse(port):
    thesis = download(1, NAME)
    get(port, 1, CHROME, page(1))
    get(port, 1, CHROME, "/site.css")
    get(port, 1, CHROME, download(1, f"{NAME}.jpg", 2))
    get(port, 1, CHROME, thesis)
    tag = get(port, 1, CHROME, thesis).headers["ETag"]  # a double click
    get(port, 1, CHROME, thesis, 206, Range="bytes=0-1")
    get(port, 2, FIREFOX, page(1) + "?show=full")
    get(port, 2, FIREFOX, thesis, 304, **{"If-None-Match": tag})
    get(port, 2, FIREFOX, page(2))
    get(port, 3, FIREFOX, download(2))
    get(port, 3, FIREFOX, page(2), method="HEAD")
    get(port, 3, FIREFOX, page(3), 404)
    get(port, 3, FIREFOX, "/old", 301)
    get(port, 4, GOOGLEBOT, thesis)
    get(port, 5, None, page(1))
    subprocess.run(["curl", "--fail", "--silent", "--noproxy", "*", "--output", os.devnull,
                    f"http://127.0.0.1:{port}{thesis}"], check=True)


@pytest.fixture(scope="module")
def logs(tmp_path_factory):
    """The folder with the logs of one visit to nginx."""
    program = shutil.which("nginx", path=os.environ["PATH"] + ":/usr/sbin")
    assert program, "nginx is not installed; tests/run installs it"
    folder = tmp_path_factory.mktemp("nginx")
    files = f"bitstream/handle/{samples.PREFIX}"
    for name in (page(1)[1:], page(2)[1:], "site.css", f"{files}/1/{NAME}",
                 f"{files}/1/{NAME}.jpg", f"{files}/2/tesis.pdf"):
        (folder / "site" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "site" / name).write_text("content")
    port = free_port()
    (folder / "nginx.conf").write_text(CONFIG % {"port": port, "own_format": OWN_FORMAT})
    with subprocess.Popen([program, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as server:
        try:
            wait_until_listening(server, port)
            browse(port)
        finally:
            server.terminate()
    return folder


@pytest.mark.parametrize("name, log_format", [
    ("combined.log", None), ("json.log", None), ("own.log", OWN_FORMAT)])
def test_exact_figures_in_sql_and_json(site, logs, name, log_format):
    site.write("oai.xml", samples.list_records([
        Record(1, files=((NAME, "ORIGINAL"), (f"{NAME}.jpg", "THUMBNAIL"))), Record(2)]))
    site.configure(logs=logs / name, log_format=log_format, oai="oai.xml").quipu("run")

    assert site.ledger() == {"counted": 6, "double_click": 1, "robot_agent": 3, "not_usage": 6}
    assert site.sql("SELECT item, views, downloads FROM stats.item_total ORDER BY item") == [
        (handle(1), 2, 2), (handle(2), 1, 1)]
    item = site.published(f"demo/items/{handle(1)}.json")
    assert (item["totals"]["views"], item["totals"]["downloads"]) == (2, 2)
    assert item["files"] == [{"name": NAME, "downloads": 2}]
    totals = site.published("demo/repository.json")["totals"]
    assert (totals["views"], totals["downloads"]) == (3, 3)
