"""Whatever happens to log files between runs, each line is counted once."""
import gzip
import os
import random
import shutil
from dataclasses import replace
from datetime import timedelta

import pytest

from support import samples
from support.visits import assert_counted_once, make_visits, set_up, text

VISITS = make_visits(120)
OTHER_SERVER = make_visits(60, seed=2)
HEALTH_CHECK = samples.line("2026-03-31T21:59:00", "/health", "10.0.0.2", "kube-probe/1.30") + "\n"


@pytest.fixture
def site(site):
    return set_up(site)


def collect(site, files, **options):
    """Makes the folder hold just these files, touching only those that differ, and collects."""
    for path in (site.folder / "logs").glob("*"):
        if path.name not in files:
            path.unlink()
    for name, content in files.items():
        content = content.encode() if isinstance(content, str) else content
        path = site.folder / "logs" / name
        if not path.exists() or path.read_bytes() != content:
            site.write(f"logs/{name}", content)
    return site.quipu("collect", **options)


def part(start, end):
    return text(VISITS[start:end])


def packed(content):
    return gzip.compress(content.encode(), mtime=0)


# The folder's content at each run. By the last, every visit has been in some file.
HISTORIES = {
    "rerun": [{"a": part(0, 120)}] * 2,
    "growth from one line": [{"a": part(0, end)} for end in (0, 1, 2, 3, 60, 61, 120)],
    "copytruncate": [{"a": part(0, 100)}, {"a": part(110, 120), "a.1": part(0, 110)}],
    "copytruncate leaving a hole": [
        {"a": part(0, 100)}, {"a": "\0" * 300000 + part(110, 120), "a.1": part(0, 110)}],
    "compressed after reading": [
        {"a": part(0, 100)}, {"a": part(110, 120), "a.1.gz": packed(part(0, 110))}],
    "old file late": [{"a": part(60, 120)}, {"a": part(60, 120), "a.9": part(0, 60)}],
    "old file deleted, then restored": [
        {"a.1": part(0, 60), "a": part(60, 90)}, {"a": part(60, 120)},
        {"a.1": part(0, 60), "a": part(60, 120)}],
    "copy beside it": [{"a": part(0, 120), "a.bak": part(0, 120)}],
    "shorter copies, first and last": [
        {"0": part(0, 50), "a": part(0, 100), "b": part(0, 70), "c": part(0, 1)},
        {"0": part(0, 50), "a": part(0, 120), "d": part(0, 102)}],
    "copy cut within a line": [{"a": part(0, 120), "b": part(0, 50)[:-30]}],
    "concatenated": [
        {"a": part(0, 60), "b": part(60, 118)}, {"all": part(60, 118) + part(0, 60)},
        {"all": part(60, 118) + part(0, 60) + part(118, 120)}],
    "concatenated with a log of one line": [
        {"a": part(0, 119), "b": part(119, 120)}, {"all": part(0, 120)}],
    "concatenated with unread lines": [
        {"a": part(40, 42), "b": part(80, 100)}, {"all": part(0, 120)}],
    "split": [{"a": part(0, 120)}, {"x1": part(0, 77), "x2": part(77, 119), "x3": part(119, 120)}],
    "sorted": [{"a": part(0, 120)}, {"a": "".join(sorted(part(0, 120).splitlines(True)))}],
    "saved on Windows": [
        {"a": part(0, 100)}, {"a": "\ufeff" + part(0, 105).replace("\n", "\r\n")},
        {"a": part(0, 110).encode("utf-16")}, {"a": part(0, 120).encode("latin-1")}],
}


@pytest.mark.parametrize("history", HISTORIES)
def test_history_ends_as_one_clean_run(site, history):
    for files in HISTORIES[history]:
        assert "overlaps" not in collect(site, files).stderr
    assert_counted_once(site, VISITS)


def test_rename_with_an_unread_tail(site):
    live = site.write("logs/access.log", part(0, 100))
    site.quipu("collect")
    with live.open("a") as log:
        log.write(part(100, 110))
    live.rename(live.with_suffix(".log.1"))
    site.write("logs/access.log", part(110, 120))
    site.quipu("collect")
    assert_counted_once(site, VISITS)


@pytest.mark.parametrize("cut_after", ["198.18", "200 5", "200 512", '"-"', '"Mozil'])
@pytest.mark.parametrize("whole_lines", [0, 100])
def test_a_half_written_line_waits(site, whole_lines, cut_after):
    line = VISITS[whole_lines].line()
    half = {"a": part(0, whole_lines) + line[:line.index(cut_after) + len(cut_after)]}
    for _ in range(2):
        assert "waits for its other half" in collect(site, half).stdout
    assert_counted_once(site, VISITS[:whole_lines])
    assert "waits" not in collect(site, {"a": part(0, 120)}).stdout
    assert_counted_once(site, VISITS)


@pytest.mark.parametrize("extra", ["", " 385 782"])
def test_a_whole_line_without_its_newline_is_read_once(site, extra):
    content = part(0, 120).replace("\n", f"{extra}\n")
    hundred = len("".join(content.splitlines(True)[:100]))
    collect(site, {"a": content[:hundred - (3 if extra else 1)]})
    assert_counted_once(site, VISITS[:100])
    for end in (hundred, len(content) - 1, len(content)):
        collect(site, {"a": content[:end]})
    assert_counted_once(site, VISITS)


def test_rejected_lines_are_counted_once_too(site):
    collect(site, {"a": "junk\n" + part(0, 60) + "junk\n"})
    collect(site, {"a": "junk\n" + part(0, 60) + "junk\njunk\n"})
    collect(site, {"a.gz": packed("junk\n" + part(0, 60) + "junk\njunk\n"),
                   "a": "junk\n" + part(60, 120) + "junk\n"})
    assert_counted_once(site, VISITS, rejected=5)


@pytest.mark.parametrize("checks", [0, 1, 300])
def test_two_servers_that_start_alike(site, checks):
    start = "".join(HEALTH_CHECK.replace(":59:00", f":{n // 60:02}:{n % 60:02}")
                    for n in range(checks))
    collect(site, {"one": start, "two": start})
    for end in (30, 120):
        collect(site, {"one": start + part(0, end), "two": start + text(OTHER_SERVER[:end])})
    assert_counted_once(site, VISITS + OTHER_SERVER, not_usage=2 * checks)


def test_a_second_server_grows_by_a_line_that_the_first_has(site):
    files = {"one": part(0, 60) + HEALTH_CHECK + part(60, 120), "two": text(OTHER_SERVER[:30])}
    collect(site, files)
    collect(site, {**files, "two": files["two"] + HEALTH_CHECK + text(OTHER_SERVER[30:])})
    assert_counted_once(site, VISITS + OTHER_SERVER, not_usage=2)


def test_identical_lines_across_a_rotation_are_a_double_click(site):
    view = next(n for n in range(50, 120) if VISITS[n].kind == "view")
    twice = VISITS[view].line() + "\n"
    collect(site, {"a.1": part(0, view + 1)})
    collect(site, {"a.1": part(0, view + 1) + twice, "a": part(view, 120)})
    assert_counted_once(site, VISITS, double_click=2)


def test_an_overlap_is_skipped_and_reported(site):
    collect(site, {"a": part(0, 80)})
    done = collect(site, {"a": part(30, 120)})
    assert "50 lines are skipped as read and 40 are taken as new" in done.stderr
    assert_counted_once(site, VISITS)


def test_a_merge_with_an_unread_log_is_reported_and_moves_no_figure(site):
    collect(site, {"a": part(0, 60)})
    merged = [visit for pair in zip(OTHER_SERVER, VISITS) for visit in pair]
    assert "merge of other logs" in collect(site, {"all": text(merged)}).stderr
    kinds = [visit.kind for visit in VISITS[:60]]
    assert_counted_once(site, merged, double_click=kinds.count("view") + kinds.count("download"),
                        not_usage=kinds.count("asset"), robot_agent=kinds.count("robot"))


def test_a_truncated_archive_is_read_once_it_is_whole(site):
    many = make_visits(20000)
    archive = packed(text(many))
    done = collect(site, {"a.gz": archive[:-2000], "b": text(OTHER_SERVER)}, status=3)
    assert "a.gz: the gzip archive is truncated" in done.stderr
    assert_counted_once(site, OTHER_SERVER)
    collect(site, {"a.gz": archive, "b": text(OTHER_SERVER)})
    collect(site, {"a": text(many)})
    assert_counted_once(site, many + OTHER_SERVER)


def test_a_log_of_months_in_any_order(site):
    spread = [replace(visit, time=visit.time - timedelta(days=number % 7 * 30))
              for number, visit in enumerate(VISITS)]
    collect(site, {"a": text(spread[:100])})
    collect(site, {"a": text(spread), "b": text(sorted(spread, key=lambda visit: visit.time))})
    assert_counted_once(site, spread)


def test_standard_input(site):
    site.configure(logs="-")
    for content in (part(50, 100), part(50, 100), part(100, 110), part(0, 50), part(0, 120)):
        site.quipu("collect", stdin=content)
    assert "standard input is empty" in site.quipu("collect").stderr
    assert_counted_once(site, VISITS)


def test_an_unchanged_file_is_not_read(site):
    path = site.write("logs/a", part(0, 120))
    site.quipu("collect")
    before = path.stat()
    # Nothing but reading the file could reveal this change.
    path.write_text(part(0, 60) + part(60, 61).replace("Mozilla", "Mozillo") + part(61, 120))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    path.rename(path.with_name("a.1"))
    assert "nothing new in 1 of 1 files" in site.quipu("collect").stdout
    assert_counted_once(site, VISITS)


def test_a_changed_timezone_does_not_make_old_lines_new(site):
    collect(site, {"a": part(0, 100).replace(" -0500", "")})
    site.configure(timezone="Asia/Tokyo")
    collect(site, {"a": part(0, 120).replace(" -0500", "")})
    assert_counted_once(site, VISITS)


def test_each_repository_reads_a_shared_log(site):
    collect(site, {"a": part(0, 100)})
    set_up(site, "second")
    collect(site, {"a": part(0, 120)})
    assert_counted_once(site, VISITS)
    assert_counted_once(site, VISITS, "second")


@pytest.mark.parametrize("seed", range(3))
def test_random_rotation(site, seed):
    """A server writes a random number of bytes between runs, and the log is rotated at times."""
    chance = random.Random(seed)
    content = part(0, 120).encode()
    live = site.write("logs/access.log", b"")
    written = 0
    while written < len(content):
        end = min(written + chance.randint(1, 5000), len(content))
        rotates = chance.random() < 0.5
        end = content.index(b"\n", end - 1) + 1 if rotates else end
        with live.open("ab") as log:
            log.write(content[written:end])
        written = end
        if chance.random() < 0.3:
            shutil.copy(live, live.with_name(f"backup.{written}"))
        if rotates:
            site.write(f"logs/old.{written}.gz", gzip.compress(live.read_bytes()))
            live.write_bytes(b"")
        site.quipu("collect")
    assert_counted_once(site, VISITS)
