"""The man page, the completion and docs/commands.md keep up with `quipu --help`."""
import re
import subprocess

import pytest

from support.paths import QUIPU, ROOT


def output(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def options(*command):
    return set(re.findall(r"^ +(?:-\w, )?(--[a-z-]+)", output(QUIPU, *command, "--help"), re.M))


@pytest.fixture(scope="module")
def commands():
    """Each command's own options."""
    listing = output(QUIPU, "--help").split("Commands:\n")[1].split("\n\n")[0]
    found = {name: options(name) - options() for name in re.findall(r"^  (\w+)", listing, re.M)}
    assert found["status"] == {"--format"} and "--quiet" in options()
    return found


def named_options(text):
    return set(re.findall(r"--[a-z][a-z-]*", text))


def complete(*words):
    script = ('source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1));'
              '_quipu "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}"')
    return set(output("bash", "-c", script, ROOT / "packaging/quipu.bash", QUIPU, *words).split())


def test_the_man_page(commands):
    page = (ROOT / "packaging" / "quipu.1").read_text().replace("\\-", "-")
    general, *sections = page.split(".SH EXIT STATUS")[0].split("\n.SS ")
    described = {}
    for section in sections:
        described.setdefault(section.split()[0], set()).update(named_options(section) - options())
    assert described == commands
    assert named_options(general) == options()


def test_the_commands_page(commands):
    page = (ROOT / "docs" / "commands.md").read_text()
    assert [name for name in commands if not re.search(rf"`(quipu )?{name}\b", page)] == []
    assert options().union(*commands.values()) - named_options(page) == set()


def test_the_completion(commands):
    assert complete("") == set(commands)
    for name, own in commands.items():
        assert complete("-c", "my.ini", name, "-") == own | options()
    assert complete("robots", "u") == {"update"}
    assert complete("report", "counter-i") >= {"counter-ir", "counter-ir-a1"}
    assert complete("status", "--format", "p") == {"prometheus"}
    assert complete("-c", "") == set()


def test_the_commands_in_the_docs_and_schedules_exist(commands):
    pages = [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("cron/*")]
    calls = [(page.name, *call) for page in pages for call in re.findall(
        r"(?:sudo |`|=|^    |nice )quipu (?:-c \S+ )?([a-z]+)([^`|;\n]*)", page.read_text(), re.M)]
    assert len(calls) > 50
    for page, name, rest in calls:
        assert name in commands, page
        assert named_options(rest) <= commands[name] | options(), (page, name)
