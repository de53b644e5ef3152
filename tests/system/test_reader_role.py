"""`quipu grant`: a role that reads every stats view and no table."""
import itertools

import psycopg2
import pytest

from support.postgres import query
from support.samples import Record, download, line, list_records, page

numbers = itertools.count()


def relations(site, schema):
    return [f"{schema}.{name}" for (name,) in site.sql(
        "SELECT relname FROM pg_class "
        "WHERE relnamespace = %s::regnamespace AND relkind IN ('r', 'v', 'S')", schema)]


@pytest.fixture
def reader(site, postgres):
    """The URI of a role that was granted reading, on a site with figures."""
    site.write("access.log", [line("2026-01-10T10:00:00", path) for path in (page(1), download(1))])
    fields = {"dc.type": "article", "dc.rights": "embargoedAccess",
              "dc.date.embargoEnd": "2026-01-05"}
    site.write("oai.xml", list_records([Record(1, fields)]))
    site.configure(logs="access.log", oai="oai.xml").quipu("run", "--today", "2026-02-01")
    role = f"Lector-{next(numbers)}"
    postgres.admin(f'CREATE ROLE "{role}" LOGIN')
    site.quipu("grant", role)
    return site.database.replace("//quipu@", f"//{role}@")


def reads_every_view(site, reader):
    views = relations(site, "stats")
    assert "stats.item_total" in views
    for view in views:
        everything = f"SELECT v::text FROM {view} AS v ORDER BY 1"
        assert query(reader, everything) == site.sql(everything), view


def test_it_reads_every_view_and_nothing_else(site, reader):
    reads_every_view(site, reader)
    forbidden = [f"SELECT * FROM {table}" for table in relations(site, "quipu")]
    assert len(forbidden) > 10
    for statement in forbidden + ["DELETE FROM stats.run", "CREATE TABLE stats.mine ()"]:
        with pytest.raises(psycopg2.errors.InsufficientPrivilege):
            query(reader, statement)


def test_it_survives_an_upgrade_that_replaces_and_adds_views(site, reader):
    site.sql("DROP VIEW stats.status; UPDATE quipu.schema_version SET definitions = 0")
    site.quipu("sql", "SELECT 1")
    assert "stats.status" in relations(site, "stats")
    reads_every_view(site, reader)


def test_it_can_run_reports(reader, new_site):
    analyst = new_site()
    analyst.settings["database"] = reader
    assert "Item 1" in analyst.quipu("report", "items", "--from=2026-01", "--to=2026-01").stdout


@pytest.mark.parametrize("role, cause", [("nobody; --", "createuser"), ("quipu", "new role")])
def test_an_unsuitable_role(site, role, cause):
    assert cause in site.quipu("grant", role, status=2).stderr


def test_the_private_database_has_no_other_users(embedded_site):
    assert "move to a server" in embedded_site.quipu("grant", "reader", status=2).stderr
