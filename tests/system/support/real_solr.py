"""A real Solr on loopback, from the jars that tests/solr/prepare fetches, and traffic for it."""
import json
import random
import shutil
import subprocess
import urllib.request
from datetime import datetime, timedelta
from urllib.parse import urlencode

from .paths import ROOT
from .samples import CHROME, FIREFOX, GOOGLEBOT, Record, download, file_uuid, item_uuid, line, page
from .solr import stamp

SOURCES = ROOT / "tests" / "solr"
BUILD = ROOT / "build" / "solr"
FIRST_YEAR, LAST_YEAR = 2023, 2025
CORES = ("statistics", *(f"statistics-{year}" for year in range(FIRST_YEAR, LAST_YEAR)))
ITEMS = range(1, 501)
DOCUMENTS_PER_POST = 20_000
LOOPBACK = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def missing_tools():
    return [tool for tool in ("mvn", "java", "javac") if not shutil.which(tool)]


def path_of(request):
    """For passing a scripted server's request on with RealSolr.get."""
    return f"{request.path.removeprefix('/solr')}?{urlencode(request.query, doseq=True)}"


class RealSolr:
    """The statistics core, two yearly shards and the oai core, kept in `home`."""

    def __init__(self, home):
        subprocess.run([SOURCES / "prepare", BUILD], check=True)
        self.home = home
        self.port = 0
        for name in (*CORES, "oai"):
            (home / name / "conf").mkdir(parents=True)
            (home / name / "core.properties").touch()
            shutil.copy(SOURCES / "conf" / "solrconfig.xml", home / name / "conf")
            shutil.copy(SOURCES / "conf" / f"{name.split('-')[0]}.xml",
                        home / name / "conf" / "schema.xml")
        (home / "solr.xml").write_text("<solr/>")
        self.start()

    def start(self):
        """Starts on the port that it had before, if any."""
        command = ["java", "-Xmx1g", "-XX:+UseSerialGC", f"-Dsolr.install.dir={self.home}",
                   "-cp", (BUILD / "classpath").read_text().strip(), "Launcher",
                   self.home, str(self.port)]
        with open(self.home / "errors.log", "w") as errors:
            self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                            stderr=errors, text=True, cwd=self.home)
        ready = next((text for text in self.process.stdout if text.startswith("listening ")), None)
        assert ready, "Solr did not start:\n" + (self.home / "errors.log").read_text()
        self.port = int(ready.split()[1])
        self.url = f"http://127.0.0.1:{self.port}/solr"

    def kill(self):
        if self.process.returncode is None:
            self.process.kill()
            self.process.communicate()

    def get(self, path):
        with LOOPBACK.open(self.url + path) as reply:
            return reply.read()

    def post(self, core, body, commit=True):
        request = urllib.request.Request(
            f"{self.url}/{core}/update?commit={json.dumps(commit)}", json.dumps(body).encode(),
            {"Content-Type": "application/json"})
        LOOPBACK.open(request).close()

    def load(self, documents):
        """Files each document under its year, as `stats-util -s` leaves them."""
        waiting = {core: [] for core in CORES}
        for document in documents:
            shard = f"statistics-{document['time'][:4]}"
            core = shard if shard in CORES else "statistics"
            waiting[core].append(document)
            if len(waiting[core]) == DOCUMENTS_PER_POST:
                self.post(core, waiting[core], commit=False)
                waiting[core] = []
        for core, rest in waiting.items():
            self.post(core, rest)


def traffic(count, days_per_year=365):
    """Yields (document, log line) for `count` requests over three years, in time order."""
    chance = random.Random(1)
    seconds_per_year = days_per_year * 86_400
    items = {number: item_uuid(number) for number in ITEMS}
    files = {(number, file): file_uuid(number, file) for number in ITEMS for file in (1, 2)}
    time = datetime(FIRST_YEAR, 1, 1)
    for number in range(count):
        if number == 0 or chance.random() < 0.5:
            years, seconds = divmod(seconds_per_year * len(CORES) * number // count,
                                    seconds_per_year)
            time = max(time, datetime(FIRST_YEAR + years, 1, 1) + timedelta(seconds=seconds))
            address = f"198.{chance.randrange(18, 20)}.{chance.randrange(256)}." \
                      f"{chance.randrange(1, 255)}"
            agent = chance.choice((CHROME, CHROME, FIREFOX, GOOGLEBOT))
            referrer = chance.choice(("", "https://www.google.com/", "https://scholar.google.com/"))
            item = chance.choice(ITEMS)
        time += timedelta(seconds=chance.choice((1, 10, 30, 31)))
        file = chance.choice((0, 0, 0, 1, 1, 2))
        document = {"uid": f"{chance.getrandbits(128):032x}", "time": stamp(time), "ip": address,
                    "dns": address, "userAgent": agent, "isBot": False, "statistics_type": "view",
                    "type": 2, "id": items[item], "owningColl": [items[1]], "city": "Lima"}
        if referrer:
            document["referrer"] = referrer
        path = page(item)
        if file:
            name, bundle = Record.files[file - 1]
            document.update(type=0, id=files[item, file], owningItem=[items[item]],
                            bundleName=[bundle])
            path = download(item, name, file)
        yield document, line(time, path, address, agent, referrer=referrer or "-", offset="+0000")
