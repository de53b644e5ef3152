"""`quipu robots update`, against a server on loopback."""
import json

import pytest

from support.samples import CHROME
from support.server import Reply


def counter_list(*patterns):
    return json.dumps([{"pattern": pattern} for pattern in patterns])


OLD = counter_list("alpha", "beta", "gamma", "delta")


@pytest.fixture
def replies():
    return {"/counter.json": OLD}


@pytest.fixture
def server(serve, replies):
    return serve(lambda request: replies[request.path])


@pytest.fixture
def site(embedded_site, server):
    embedded_site.settings["robot_list_urls"] = f"{server.url}/counter.json"
    return embedded_site.configure(logs="access.log")


def caught(site, *names):
    """The names that make a browser's agent a robot's."""
    done = site.quipu("robots", "check", stdin="".join(f"{CHROME} {name}/1\n" for name in names))
    return {name for name, row in zip(names, done.stdout.splitlines()) if row.startswith("robot")}


def test_an_updated_list_replaces_only_the_installed_list_of_its_kind(site, replies):
    site.write("no-data/counter-robots.txt", ["stale"])
    site.write("no-data/crawler-user-agents.json", '[{"pattern": "extra", "instances": []}]')
    assert caught(site, "stale", "extra", "alpha") == {"stale", "extra"}
    site.quipu("robots", "update")
    assert caught(site, "stale", "extra", "alpha") == {"extra", "alpha"}

    replies["/counter.json"] = counter_list("beta", "gamma", "delta", "(broken", "omega")
    done = site.quipu("robots", "update")
    assert "5 patterns (2 added, 1 removed)" in done.stdout and "'(broken'" in done.stderr
    assert caught(site, "alpha", "omega") == {"omega"}


@pytest.mark.parametrize("reply, status", [
    (Reply(status=500), 4), (Reply(counter_list(*"uvwxyz"), cut_at=30), 4), (OLD[:40], 3), ("", 3),
    ("[]", 3), ("<html><body>Sign in</body></html>", 3), ('{"message": "Not Found"}', 3),
    ("Rate limit exceeded\n", 3), (counter_list("(", "[", "*", "omega"), 3),
    (counter_list("alpha", "beta", "gamma", "Firefox"), 3),
], ids=range(10))
def test_a_failed_update_keeps_the_old_list(site, replies, reply, status):
    site.quipu("robots", "update")
    replies["/counter.json"] = reply
    assert "the old list is kept" in site.quipu("robots", "update", status=status).stderr
    assert [path.read_text() for path in (site.folder / "state" / "robots").iterdir()] == [OLD]


def test_force_accepts_a_list_that_shrank(site, replies):
    site.quipu("robots", "update")
    replies["/counter.json"] = counter_list("omega")
    assert "--force" in site.quipu("robots", "update", status=3).stderr
    site.quipu("robots", "update", "--force")
    assert caught(site, "alpha", "omega") == {"omega"}


def test_a_list_no_longer_configured_goes_only_when_all_others_have_come(site, server, replies):
    site.quipu("robots", "update")
    replies.update({"/a/list": "omega\nsigma\n", "/b/list": Reply(status=503)})
    secret = server.url.replace("//", "//ana:hunter2@")
    site.settings["robot_list_urls"] = f"{server.url}/a/list, {secret}/b/list"
    done = site.quipu("robots", "update", status=4)
    assert "hunter2" not in done.stdout + done.stderr
    assert caught(site, "alpha", "omega", "kappa") == {"alpha", "omega"}

    replies["/b/list"] = '{"Kappa": {}}'
    site.quipu("robots", "update")
    assert caught(site, "alpha", "omega", "kappa") == {"omega", "kappa"}


def test_it_warns_that_robot_lists_overrides_the_update(site):
    site.settings["robot_lists"] = site.write("own.txt", ["omega"]).name
    assert "robot_lists is set" in site.quipu("robots", "update").stderr
    assert caught(site, "alpha", "omega") == {"omega"}
