"""What is kept and for how long: closed days, the key, and privacy."""
import ipaddress
import subprocess

from support.samples import Record, download, file_uuid, line, list_records, page


def prepare(site, **settings):
    site.write("oai.xml", list_records([Record(1)]))
    site.write("a.log", [line("2025-01-15T10:00:00", page(1)),
                         line("2025-01-15T23:59:50", download(1))])
    site.configure(oai="oai.xml", logs="*.log", **settings).quipu("run")
    return site


def let_days_pass(site, days):
    site.sql("UPDATE quipu.day SET received = received - %s", days)


def stored_events(site):
    return site.value("SELECT coalesce(sum(events), 0) FROM quipu.event_batch")


def test_a_day_closes_keep_events_after_it_last_received_events(site):
    prepare(site)
    let_days_pass(site, 398)
    site.quipu("run", "--today", "2099-01-01")
    assert stored_events(site) == 2
    let_days_pass(site, 2)
    assert "closed 1 days" in site.quipu("run").stdout
    assert stored_events(site) == 0
    assert site.totals() == (1, 1, 2, 1)


def test_a_closed_day_is_final(site):
    before = prepare(site, keep_events=0).figures()
    site.write("late.log", [line("2025-01-15T12:00:00", page(1))])
    assert "1 lines came for days that are closed (2025-01-15" in site.quipu("run").stderr
    assert "closed and keep their figures" in site.quipu("recount").stderr
    site.configure(strict_counter="yes").quipu("run")
    assert site.figures() == before


def test_a_closed_day_still_ends_the_double_clicks_of_an_open_one(site):
    site.write("b.log", [line("2025-01-16T00:00:05", download(1)),
                         line("2025-01-16T09:00:00", page(1))])
    prepare(site)
    let_days_pass(site, 400)
    site.write("c.log", [line("2025-01-15T12:00:00", page(1))])
    site.quipu("run")
    site.quipu("recount")
    assert site.ledger() == {"counted": 4, "double_click": 1}
    assert stored_events(site) == 4

    let_days_pass(site, 400)
    site.quipu("run")
    assert stored_events(site) == 0


def test_a_lost_or_different_key_is_refused(site):
    prepare(site)
    key = site.folder / "state/key"
    right = key.read_text()
    site.write("b.log", [line("2025-01-15T10:00:10", page(1))])

    key.unlink()
    assert "is missing" in site.quipu("run", status=2).stderr
    assert not key.exists()
    for content, cause in (("ab" * 16, "not the key"), ("ab", "damaged")):
        key.write_text(content)
        assert cause in site.quipu("collect", status=2).stderr
    assert site.ledger() == {"counted": 2}

    key.write_text(right.replace("\n", "\r\n"))
    site.quipu("collect")
    assert site.ledger() == {"counted": 2, "double_click": 1}


def test_a_new_key_closes_the_stored_days_so_that_nothing_doubles(site):
    prepare(site)
    site.quipu("collect", "--new-key")
    assert stored_events(site) == 2
    (site.folder / "state/key").unlink()
    site.write("b.log", [line("2025-01-17T10:00:00", page(1))])
    site.quipu("collect", "--new-key")
    site.quipu("run")
    assert site.ledger() == {"counted": 3}


def test_a_changed_network_setting_holds_from_now_on(site):
    prepare(site)
    site.write("b.log", [line("2025-01-17T10:00:00", page(1))])
    site.configure(exclude_networks="198.51.100.0/24")
    assert "exclude_networks has changed, and holds from now on" in site.quipu("run").stderr
    assert "from now on" not in site.quipu("run").stderr
    assert site.ledger() == {"counted": 2, "excluded": 1}


def test_no_address_login_or_token_is_stored_or_shown(site):
    address, login, token = "198.51.100.77", "rquispe", "t0kenS3cret"
    content = f"/server/api/core/bitstreams/{file_uuid(1)}/content?authentication-token={token}"
    site.write("b.log", [
        line("2025-01-17T10:00:00", path, address, login=login, referrer=f"//{address}/{token}")
        for path in (content, f"{page(1)};jsessionid={token}", f"/login?key={token}")
    ] + [f"{address} - {login} [broken {token}"])
    site.write("oai.xml", list_records([Record(1)]))
    done = site.configure(oai="oai.xml", logs="b.log", shared_networks=address).quipu("run")
    assert site.ledger() == {"counted": 2, "not_usage": 1, "rejected": 1}

    everything = (done.stdout + done.stderr).encode()
    everything += subprocess.check_output(["pg_dump", site.database])
    for (payload,) in site.sql("SELECT payload FROM quipu.event_batch"):
        everything += subprocess.check_output(["zstd", "-d"], input=bytes(payload))
    for folder in ("state", "public", "private"):
        everything += b"".join(path.read_bytes() for path in (site.folder / folder).rglob("*")
                               if path.is_file())
    for secret in (address.encode(), login.encode(), token.encode(),
                   b"\xff\xff" + ipaddress.ip_address(address).packed):
        assert secret not in everything
