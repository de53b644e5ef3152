"""Seeded requests whose verdicts are known, for tests of how logs are read."""
import random
from collections import Counter
from dataclasses import dataclass
from datetime import datetime, timedelta

from . import samples

NAME = "año 2026.pdf"
ACCENTED = samples.FIREFOX + " Español"


@dataclass(frozen=True)
class Visit:
    time: datetime  # in Lima
    address: str
    agent: str
    path: str
    item: int
    kind: str  # view, download, asset or robot

    def line(self, **changes):
        fields = {"time": self.time, "path": self.path, "address": self.address,
                  "agent": self.agent}
        return samples.line(**{**fields, **changes})


def make_visits(count, seed=1):
    """They span midnight, and each has an address of its own, so none is a double click."""
    chance = random.Random(seed)
    time = datetime(2026, 3, 31, 22, 0)
    visits = []
    for number in range(count):
        time += timedelta(seconds=chance.choice([0, 1, 50, 200]) if count < 1000 else number % 2)
        item = chance.randint(1, 5)
        kind = chance.choice(["view", "view", "download", "download", "asset", "robot"])
        path = {"download": samples.download(item, NAME), "asset": "/static/site.css"}
        agent = chance.choice([samples.CHROME, samples.FIREFOX, ACCENTED])
        address = (f"2001:db8:{seed:x}::{number + 1:x}" if number % 7 == 6
                   else f"198.{17 + seed}.{number // 250}.{number % 250 + 1}")
        visits.append(Visit(time, address, samples.GOOGLEBOT if kind == "robot" else agent,
                            path.get(kind, samples.page(item)), item, kind))
    return visits


def text(visits):
    return "".join(visit.line() + "\n" for visit in visits)


def set_up(site, key="demo", **settings):
    return site.configure(key, **{"logs": "logs/*", "behaviour": "off", **settings})


def assert_counted_once(site, visits, key="demo", **other_verdicts):
    """The ledger and each item's days hold these visits, and the other verdicts, and no more."""
    verdicts = {"view": "counted", "download": "counted", "asset": "not_usage",
                "robot": "robot_agent"}
    ledger = Counter(verdicts[visit.kind] for visit in visits) + Counter(other_verdicts)
    assert site.ledger(key) == dict(ledger)
    usage = Counter((samples.handle(visit.item), visit.time.date(), visit.kind)
                    for visit in visits if visit.kind in ("view", "download"))
    found = Counter()
    for item, day, views, downloads in site.sql(
            "SELECT item, day, views, downloads FROM stats.item_daily WHERE repository = %s", key):
        found += Counter({(item, day, "view"): views, (item, day, "download"): downloads})
    assert found == usage
