"""`quipu sql`, and through it the five table formats."""
import csv
import io
import json
import os
import resource
import stat
import subprocess

import openpyxl
import pytest

from support.site import Site

MIXED = """SELECT * FROM (VALUES (1, 'año, "uno"', true, 0.50), (-20, NULL, false, NULL),
           (300, E'a\\nb\\tc', NULL, 'NaN')) AS t (n, text, flag, share)"""
MANY = "SELECT n, md5(n::text) FROM generate_series(1, 20000) n"
FORMATS = ("table", "csv", "tsv", "json", "xlsx")


@pytest.fixture(scope="module")
def database(postgres):
    return postgres.create_database()


@pytest.fixture
def site(database, tmp_path):
    return Site(tmp_path / "site", database).configure(logs="none.log")


def printed(site, query, form):
    return site.quipu("sql", query, "--format", form).stdout


def test_csv_has_a_header_empty_nulls_and_letters_for_booleans(site):
    assert printed(site, MIXED, "csv") == (
        'n,text,flag,share\n1,"año, ""uno""",t,0.50\n-20,,f,\n300,"a\nb\tc",,NaN\n')


def test_csv_is_verbatim(site):
    assert printed(site, "SELECT '=1+1' AS a, '-x' AS b", "csv") == "a,b\n=1+1,-x\n"


def test_tsv_keeps_each_row_on_one_line(site):
    text = printed(site, """SELECT '"open' AS a, E'x\\ty\\r\\nz' AS b, 'a "b"' AS c""", "tsv")
    assert text.count("\n") == 2
    assert list(csv.reader(io.StringIO(text), delimiter="\t"))[1] == ['"open', "x y  z", 'a "b"']


def test_json_has_real_types(site):
    assert json.loads(printed(site, MIXED, "json")) == [
        {"n": 1, "text": 'año, "uno"', "flag": True, "share": 0.5},
        {"n": -20, "text": None, "flag": False, "share": None},
        {"n": 300, "text": "a\nb\tc", "flag": None, "share": "NaN"}]


def test_json_loses_no_digit_and_no_column(site):
    query = f"""SELECT {10**30 + 1} AS a, '007' AS a, '{{"k": [1]}}'::jsonb AS a"""
    assert json.loads(printed(site, query, "json")) == [
        {"a": 10**30 + 1, "a_2": "007", "a_3": {"k": [1]}}]


def test_no_rows(site):
    query = "SELECT 1 AS n WHERE false"
    assert (printed(site, query, "csv"), json.loads(printed(site, query, "json"))) == ("n\n", [])


def test_the_table_aligns_by_width_and_drops_control_characters(site):
    query = "VALUES ('ñandú', 5, E'\\x1b[2J'), ('日本語の', 1000000000, NULL)"
    assert site.quipu("sql", query).stdout.splitlines() == [
        "column1      column2  column3",
        "--------  ----------  -------",
        "ñandú              5   [2J",
        "日本語の  1000000000"]


def test_a_workbook_keeps_types_and_text(site):
    site.quipu("sql", """SELECT 7 AS n, '=1+1' AS formula, '007' AS code, true AS flag, NULL AS no,
        '<r><t>x</t></r>' AS rich, U&'a\\0001\\FFFFb' AS odd, repeat('x', 40000) AS long""",
               "-o", "out.xlsx")
    sheet = openpyxl.load_workbook(site.folder / "out.xlsx").active
    assert [cell.value for cell in sheet[2]] == [
        7, "=1+1", "007", True, None, "<r><t>x</t></r>", "a  b", "x" * 32767]
    assert sheet["B2"].data_type != "f"
    assert sheet["A1"].font.bold and sheet.freeze_panes == "A2" and sheet.auto_filter.ref == "A1:H2"
    assert sheet.column_dimensions["A"].width < sheet.column_dimensions["H"].width < 70


def test_more_rows_than_a_sheet_holds_are_refused(site):
    done = site.quipu("sql", "SELECT NULL FROM generate_series(1, 1048576)", "-o", "out.xlsx",
                      status=2)
    assert "--format tsv" in done.stderr and not (site.folder / "out.xlsx").exists()


@pytest.mark.parametrize("arguments, message", [
    (["SELECT nothing"], 'column "nothing" does not exist'),
    (["SELEC 1"], "syntax error"),
    ([" "], "empty"),
    (["COPY (SELECT 1) TO STDOUT"], "--format csv"),
    (["SELECT", "1"], "quotes"),
    (["SELECT 1", "--format", "xml"], "xml"),
    (["SELECT 1", "-o", "absent/out.csv"], "absent/out.csv"),
    (["--format", "csv"], "query"),
])
def test_mistakes_are_usage_errors(site, arguments, message):
    done = site.quipu("sql", *arguments, status=2)
    assert message in done.stderr and done.stdout == ""


@pytest.mark.parametrize("form", FORMATS)
def test_a_full_device_is_a_failure(site, form):
    with open("/dev/full", "w") as full:
        done = subprocess.run(site.command("sql", MANY, "--format", form), stdout=full,
                              stderr=subprocess.PIPE, text=True)
    assert done.returncode == 4 and "standard output" in done.stderr


@pytest.mark.parametrize("form", FORMATS)
def test_a_failed_write_leaves_the_old_file(site, form):
    old = site.write("out/report", "old")
    done = subprocess.run(
        site.command("sql", MANY, "--format", form, "-o", old), capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (600_000, 600_000)))
    assert done.returncode == 4, done.stderr
    assert old.read_text() == "old" and os.listdir(old.parent) == ["report"]


def test_output_follows_a_link_and_keeps_permissions(site):
    target = site.write("real.csv", "old")
    target.chmod(0o600)
    (site.folder / "link.CSV").symlink_to(target)
    site.quipu("sql", "SELECT 1 AS n", "-o", "link.CSV")
    assert target.read_text() == "n\n1\n" and stat.S_IMODE(target.stat().st_mode) == 0o600


def test_a_reader_that_leaves_early_is_no_failure(site):
    with subprocess.Popen(site.command("sql", MANY), stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_psql_gets_the_password_through_its_environment(site):
    site.settings["database"] += "&password=s3cret"
    script = "SELECT 6 * 7;\n\\! echo \"password $PGPASSWORD\"; cat /proc/$PPID/cmdline\n"
    result, command_line = site.quipu("sql", stdin=script).stdout.split("password s3cret")
    assert "42" in result and "psql" in command_line and "s3cret" not in command_line


def test_psql_reaches_the_private_cluster_which_then_stops(embedded_site):
    embedded_site.configure(logs="none.log")
    assert "42" in embedded_site.quipu("sql", stdin="SELECT 42 + count(*) FROM stats.item;").stdout
    assert not list(embedded_site.folder.rglob("postmaster.pid"))


def test_a_script_stops_at_its_first_mistake(site):
    done = site.quipu("sql", stdin="SELECT nothing;\nSELECT 6 * 7;\n", status=2)
    assert "nothing" in done.stderr and "42" not in done.stdout
