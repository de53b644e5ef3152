"""Whatever interrupts a run, the next ends in the figures and the ledger of one clean run."""
import os
import random
import shutil
import signal
import subprocess
import threading
import time
from contextlib import closing

import psycopg2
import pytest

from support import oracle
from support.postgres import Postgres
from support.samples import Record, list_records, oai_response
from support.site import Site

ITEMS = 12


def prepare(site, clicks):
    site.write("oai/0.xml", oracle.catalog(ITEMS))
    site.write("logs/0.log", [click.line() for click in clicks])
    return site.configure(oai="oai/*", logs="logs/*", behaviour="off")


def start(site, *arguments):
    return subprocess.Popen(site.command(*arguments), env=site.environment, text=True,
                            stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)


def item_files(site):
    folder = site.folder / "public/demo/items"
    return {path.relative_to(folder): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


class Killer:
    """Kills commands at random moments, learning how long each takes on this machine."""

    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.spans = {}
        self.kills = 0

    def run(self, site, command):
        span = self.spans.get(command, 0.1)
        process = start(site, command)
        time.sleep(self.rng.uniform(0, span))
        process.kill()
        errors = process.communicate()[1]
        killed = process.returncode == -signal.SIGKILL
        assert killed or process.returncode in (0, 5), errors
        self.kills += killed
        self.spans[command] = span * (1.05 if killed else 0.7)


def test_200_kills(new_site):
    site, clean = new_site(), new_site()
    clicks = oracle.random_clicks(1, 200, ITEMS)
    prepare(site, clicks)
    killer = Killer(seed=2)
    for step in range(1, 1000):
        if killer.kills == 200:
            break
        # Every command has new work, so that the kills land in it.
        arrived = oracle.random_clicks(step + 1, 40, ITEMS)
        clicks += arrived
        with open(site.folder / f"logs/{step // 20}.log", "a") as log:
            log.writelines(f"{click.line()}\n" for click in arrived)
        record = Record(step % ITEMS + 1, {"dc.title": f"Title {step}"}, oracle.FILES,
                        datestamp=f"{2026 + step}-01-01T00:00:00Z")
        site.write(f"oai/{record.number}.xml", list_records([record]))
        killer.run(site, killer.rng.choice(["harvest", "collect", "publish", "run"]))
    assert killer.kills == 200
    site.quipu("run")

    prepare(clean, clicks)
    shutil.copytree(site.folder / "oai", clean.folder / "oai", dirs_exist_ok=True)
    clean.quipu("run")
    assert oracle.actual(site) == oracle.expected(clicks, ITEMS)
    assert site.figures() == clean.figures()
    assert item_files(site) == item_files(clean)
    assert site.value("SELECT count(*) FROM stats.run WHERE status = 'running'") == 0


def test_kills_while_the_private_cluster_is_created_started_and_stopped(embedded_site):
    clicks = oracle.random_clicks(1, 500, ITEMS)
    site = prepare(embedded_site, clicks)
    killer = Killer(seed=3)
    killer.spans["run"] = 0.4
    for _ in range(12):
        killer.run(site, "run")
    site.quipu("run")
    assert killer.kills > 0
    assert sum(site.ledger().values()) == len(clicks)
    assert site.totals() == tuple(map(sum, zip(*oracle.expected(clicks, ITEMS)[1].values())))


@pytest.mark.parametrize("table", ["event_batch", "item_total"])
def test_postgresql_stops_in_the_middle_of_a_run(tmp_path, table):
    clicks = oracle.random_clicks(1, 500, ITEMS)
    with closing(Postgres()) as server:
        site = prepare(Site(tmp_path, server.create_database()), clicks)
        site.quipu("harvest")
        with closing(psycopg2.connect(site.database)) as blocker:
            blocker.cursor().execute(f"LOCK quipu.{table} IN SHARE MODE")
            process = start(site, "run")
            while not site.sql("SELECT 1 FROM pg_locks WHERE NOT granted"):
                assert process.poll() is None
                time.sleep(0.02)
            server.stop()
        assert "PostgreSQL is running" in process.communicate()[1]
        assert process.returncode == 4

        server.start()
        site.quipu("run")
        assert oracle.actual(site) == oracle.expected(clicks, ITEMS)
        oracle.assert_roll_ups_add_up(site)
        assert site.sql("SELECT status FROM stats.run ORDER BY started") == [
            ("ok",), ("interrupted",), ("ok",)]


@pytest.fixture
def small_disk(tmp_path):
    folder = tmp_path / "disk"
    folder.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=150m", "tmpfs", folder],
                      capture_output=True).returncode != 0:
        pytest.skip("mounting a small file system needs root")
    yield folder
    subprocess.run(["umount", "--lazy", folder], check=True)


def test_a_full_disk(small_disk):
    clicks = oracle.random_clicks(1, 20_000, ITEMS)
    site = prepare(Site(small_disk, None), clicks)
    site.quipu("harvest")
    command = site.command("run")
    for spare_kilobytes in (0, 1200, 2500):
        disk = os.statvfs(small_disk)
        filler = site.write("filler", bytes(disk.f_bavail * disk.f_frsize - spare_kilobytes * 1024))
        done = subprocess.run(command, env=site.environment, capture_output=True, text=True)
        assert done.returncode == 4 or (spare_kilobytes and done.returncode == 0), done.stderr
        assert done.returncode == 0 or "space" in done.stderr
        filler.unlink()
    site.quipu("run")
    figures = tuple(map(sum, zip(*oracle.expected(clicks, ITEMS)[1].values())))
    assert sum(site.ledger().values()) == len(clicks) and site.totals() == figures
    assert tuple(site.published("demo/repository.json")["totals"].values()) == figures


def test_a_second_run_at_once_exits_5(site, serve):
    asked, go_on = threading.Event(), threading.Event()

    def answer(request):
        asked.set()
        go_on.wait(60)
        if request.get("verb") == "ListRecords":
            return oracle.catalog(ITEMS)
        return oai_response("<ListMetadataFormats><metadataFormat><metadataPrefix>xoai"
                            "</metadataPrefix></metadataFormat></ListMetadataFormats>")

    clicks = oracle.random_clicks(1, 200, ITEMS)
    prepare(site, clicks).configure(oai=serve(answer).url)
    first = start(site, "run")
    assert asked.wait(60)
    for command in ("run", "collect"):
        assert "another run holds" in site.quipu(command, status=5).stderr
    go_on.set()
    errors = first.communicate()[1]
    assert first.returncode == 0, errors
    assert oracle.actual(site) == oracle.expected(clicks, ITEMS)


@pytest.mark.parametrize("environment", [
    {}, {"LC_ALL": "es_PE.UTF-8", "TZ": "Asia/Tokyo", "PGDATESTYLE": "German"}])
def test_crons_empty_environment_and_a_spanish_locale(embedded_site, environment):
    clicks = oracle.random_clicks(1, 200, ITEMS)
    site = prepare(embedded_site, clicks)
    site.environment = dict(environment)
    if environment:
        subprocess.run(["localedef", "-i", "es_PE", "-f", "UTF-8", site.folder / "es_PE.UTF-8"],
                       check=True)
        site.environment["LOCPATH"] = str(site.folder)
        # glibc's newlocale leaks its own copy of LOCPATH.
        known_leak = site.write("known-leak", "leak:argz_add_sep\n")
        site.environment["LSAN_OPTIONS"] = f"suppressions={known_leak}:print_suppressions=0"
    site.quipu("run")
    assert {(item, day): tuple(figures) for _, item, day, *figures in
            site.sql("SELECT * FROM stats.item_daily")} == {
        (item, day.isoformat()): figures
        for (item, day), figures in oracle.expected(clicks, ITEMS)[1].items()}
