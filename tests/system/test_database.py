"""The schema, and the private cluster's life."""
import os
import signal
import stat
import subprocess
from contextlib import suppress
from pathlib import Path

from support.samples import Record, download, line, list_records, page
from support.waiting import wait_until

INTERFACE = {
    "item": "item uuid title type textual access embargo_end issued deleted",
    "item_daily": "item day METRICS",
    "item_monthly": "item month METRICS",
    "item_total": "item METRICS",
    "repository_daily": "day METRICS",
    "repository_monthly": "month METRICS",
    "repository_total": "METRICS",
    "collection_monthly": "collection name kind month METRICS",
    "file_monthly": "item file month downloads",
    "country_monthly": "month country views downloads",
    "item_country": "item country views downloads",
    "referrer_monthly": "month referrer views downloads",
    "traffic_daily": "day source verdict hits",
    "run": "started finished status message",
}


def prepare(site):
    site.write("oai.xml", list_records([Record(1)]))
    site.write("a.log", [line("2026-01-15T10:00:00", page(1)),
                         line("2026-01-15T10:00:09", download(1))])
    return site.configure(oai="oai.xml", logs="*.log")


def pid_file(site):
    return site.folder / "state/postgres/data/postmaster.pid"


def start_a_long_query(site):
    process = subprocess.Popen(site.command("sql", "SELECT pg_sleep(600)"), env=site.environment,
                               stderr=subprocess.DEVNULL)
    wait_until(lambda: pid_file(site).exists() and "ready" in pid_file(site).read_text())
    return process


def test_the_views_keep_their_columns_and_all_are_commented(site):
    prepare(site).quipu("run")
    metrics = "views downloads unique_investigations unique_requests"
    columns = dict(site.sql(
        "SELECT table_name, string_agg(column_name, ' ' ORDER BY ordinal_position) || ' ' "
        "FROM information_schema.columns WHERE table_schema = 'stats' GROUP BY 1"))
    for view, names in INTERFACE.items():
        assert columns[view].startswith(f"repository {names.replace('METRICS', metrics)} ")
    assert site.sql("""
        SELECT relname, attname FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid
        WHERE relnamespace = 'stats'::regnamespace
          AND (obj_description(c.oid) IS NULL OR col_description(c.oid, attnum) IS NULL)""") == []


def test_processes_that_start_together_migrate_once(site):
    command = prepare(site).command("sql", "SELECT 1")
    processes = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for _ in range(4)]
    assert [process.wait() for process in processes] == [0] * 4


def test_a_newer_database_is_refused_untouched(site):
    prepare(site).quipu("harvest")
    site.sql("UPDATE quipu.schema_version SET migration = migration + 1")
    for command in ("run", "publish"):
        assert "newer Quipu" in site.quipu(command, status=2).stderr
    assert site.value("SELECT count(*) FROM stats.run") == 1 and site.ledger() == {}


def test_changed_views_are_replaced_under_an_administrators_own(site):
    prepare(site).quipu("run")
    site.sql("CREATE VIEW public.mine AS SELECT views FROM stats.item_total;"
             "DROP VIEW stats.referrer_monthly CASCADE;"
             "UPDATE quipu.schema_version SET definitions = 1")
    site.quipu("collect")
    assert site.value("SELECT views FROM public.mine") == 1
    assert site.value("SELECT downloads FROM stats.referrer_monthly") == 1


def test_the_private_cluster_runs_only_while_it_is_used(embedded_site):
    site = embedded_site
    site.folder = site.folder / ("a folder too deep for a socket's path " * 3) / "x"
    prepare(site).folder.chmod(0o700)
    site.environment.update(PGPORT="1", PGDATA="/nowhere", PGUSER="nobody", PGOPTIONS="-c bad")
    site.quipu("run")
    assert not pid_file(site).exists()
    assert stat.S_IMODE((site.folder / "state/key").stat().st_mode) == 0o600

    query = start_a_long_query(site)
    assert site.sql("SELECT current_setting('listen_addresses'), current_setting('fsync'), views "
                    "FROM stats.repository_total") == [("", "on", 1)]
    assert pid_file(site).exists() and query.poll() is None

    # A crash leaves the server running, and the next command takes it over and stops it.
    query.kill()
    query.wait()
    assert pid_file(site).exists()
    assert site.totals() == (1, 1, 1, 1)
    assert not pid_file(site).exists()


def test_a_power_cut_leaves_a_stale_lock_that_names_a_living_process(embedded_site):
    site = prepare(embedded_site)
    site.quipu("run")
    query = start_a_long_query(site)
    server, *rest = pid_file(site).read_text().split("\n")
    children = Path(f"/proc/{server}/task/{server}/children").read_text().split()
    query.kill()
    query.wait()
    for process in [server, *children]:
        with suppress(ProcessLookupError):  # a session may have ended by itself
            os.kill(int(process), signal.SIGKILL)

    with subprocess.Popen(["sleep", "600"], user=pid_file(site).stat().st_uid) as bystander:
        pid_file(site).write_text("\n".join([str(bystander.pid), *rest]))
        site.write("b.log", [line("2026-01-16T10:00:00", page(1))])
        site.quipu("run")
        assert bystander.poll() is None
        bystander.kill()
    assert site.totals() == (2, 1, 2, 1)


def test_collectors_on_two_hosts_feed_one_server_and_a_third_publishes(new_site):
    north, south, hub = new_site(), new_site(), new_site()
    processes = []
    for site, key, views in ((north, "north", 300), (south, "south", 200)):
        site.settings["database"] = hub.database
        site.write("oai.xml", list_records([Record(1)]))
        site.write("a.log", [line(f"2026-01-{1 + n % 28:02}T10:00:00", page(1),
                                  address=f"2001:db8:{n}::1") for n in range(views)])
        site.configure(key, oai="oai.xml", logs="a.log")
        processes.append(subprocess.Popen(site.command("run", "--quiet"), env=site.environment))
    assert [process.wait() for process in processes] == [0, 0]
    assert (north.folder / "state/key").read_text() != (south.folder / "state/key").read_text()

    hub.quipu("publish")
    assert hub.published("north/repository.json")["totals"]["views"] == 300
    assert hub.published("south/items/20.500.99999/1.json")["totals"]["views"] == 200
