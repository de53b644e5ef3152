"""The config and the command line: what is accepted, and how mistakes are reported."""
import pytest

from support.samples import line, page

CONFIG = """\
; Configuración
[quipu]
database = {database}   ; a comment
geoip =                 ; empty

[repository demo]
name = Universidad de Cañete – Repositorio
url = https://repo.example.edu.pe/
timezone = America/Lima
logs = a.log,
       b.log
"""

SAVED_AS = {
    "plain": lambda text: text.encode(),
    "bom and crlf": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "capitals": lambda text: text.replace("[repository", "[Repository").replace(
        "timezone", "TimeZone").encode(),
    "pasted": lambda text: text.replace(" = America/Lima", "\u00a0=\u00a0“America/Lima”").encode(),
}


@pytest.mark.parametrize("how", SAVED_AS)
def test_a_config_survives_its_editor(site, how):
    site.write("quipu.ini", SAVED_AS[how](CONFIG.format(database=site.database)))
    site.write("a.log", [line("2026-01-15T10:00:00", page(1))])
    site.write("b.log", [line("2026-01-15T11:00:00", page(1))])
    site.quipu("collect")
    assert site.sql("SELECT name, url FROM stats.repository") == [
        ("Universidad de Cañete – Repositorio", "https://repo.example.edu.pe")]
    assert site.totals() == (2, 0, 2, 0)


GOOD = "[repository a]\nurl = https://example.org\ntimezone = America/Lima\nlogs = a.log\n"


@pytest.mark.parametrize("text, message", [
    (GOOD + "lgos = x", 'quipu.ini:5: unknown key "lgos"'),
    (GOOD + "state = x", "move it under [quipu]"),
    (GOOD + "logs = b.log", 'quipu.ini:5: "logs" is already set on line 4'),
    (GOOD + "just words", "quipu.ini:5: this is neither"),
    (GOOD + "prefer = both", '"both" is not one of logs, solr'),
    (GOOD + "behaviour = maybe", "write on or off"),
    (GOOD + "behaviour_nonsense = 3", "quipu.ini:5"),
    (GOOD + "keep_events = -1", "not a whole number"),
    (GOOD + "solr_clock = local-until 2026-02-30", "local-until YYYY-MM-DD"),
    (GOOD + "exclude_networks = 10.0.0.0/8, 10.0.0.0/33", "entry 2 is not a network"),
    (GOOD + "oai = ftp://example.org/oai", "http or https"),
    (GOOD + "profile = alicia-9", "alicia-9"),
    (GOOD + GOOD, "appears twice"),
    (GOOD.replace("America/Lima", "UTC-5"), 'quipu.ini:3: timezone: "UTC-5" is not a time zone'),
    (GOOD.replace("timezone", ";"), "timezone is missing"),
    (GOOD.replace("logs", ";"), "there is no source"),
    (GOOD.replace("y a]", "y ../a]"), "folder's name"),
    (GOOD + "[repository b]\n", "[repository b]: url is missing"),
    ("[quipu]\npublish = .\n" + GOOD, "must lie outside publish"),
    ("[quipu]\n", "no [repository KEY] section"),
    ("url = x", "before any section"),
])
def test_a_mistake_is_named_and_nothing_is_created(embedded_site, text, message):
    embedded_site.write("quipu.ini", text)
    assert message in embedded_site.quipu("run", status=2).stderr
    assert not (embedded_site.folder / "state").exists()


@pytest.mark.parametrize("arguments, message", [
    ([], "name a command"),
    (["frobnicate"], "unknown command"),
    (["run", "--frob"], "unknown option --frob"),
    (["run", "now"], 'does not take "now"'),
    (["run", "--today", "31/01/2026"], "YYYY-MM-DD"),
    (["run", "--repository"], "needs a value"),
    (["run", "--repository=z"], "no [repository z]; it has a"),
    (["run", "--jobs", "0"], "--jobs"),
    (["recount", "--from", "2026-02-01", "--to", "2026-01-01"], "--from is after --to"),
    (["run", "-c", "absent.ini"], "quipu init"),
])
def test_a_wrong_command_line_is_a_usage_error(embedded_site, arguments, message):
    embedded_site.write("quipu.ini", GOOD)
    assert message in embedded_site.quipu(*arguments, status=2).stderr


def test_paths_are_relative_to_a_config_in_an_oddly_named_folder(site):
    site.folder = site.folder / "datos [2026] *"
    site.write("a.log", [line("2026-01-15T10:00:00", page(1))])
    site.configure(logs="*.log, missing/*")
    assert "missing/* matches no file" in site.quipu("collect").stderr
    assert site.totals() == (1, 0, 1, 0)


@pytest.mark.parametrize("uri, status", [
    ("postgresql://quipu:s3cret@/none?host={folder}", 4),
    ("postgresql:///none?host={folder}&password=s3cret", 4),
    ("host={folder} password='a s3cret'", 4),
    ("postgresql://quipu:a@s3cret@/none?host={folder}", None),
    ("postgresql://quipu:s3cret%zz@/none?host={folder}", 2),
])
def test_a_password_never_reaches_a_message(site, uri, status):
    site.settings["database"] = uri.format(folder=site.folder)
    done = site.configure(logs="a.log").quipu("run", status=status)
    assert done.returncode != 0 and "s3cret" not in done.stdout + done.stderr
