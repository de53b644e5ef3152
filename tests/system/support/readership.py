"""A small repository with three months of seeded readers, and its figures counted here."""
import json
import random
import uuid
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from .catalogs import dc_record, list_sets, listed
from .samples import PREFIX, Record, download, handle, line, list_records, page
from .site import Site

METRICS = ("views", "downloads", "unique_investigations", "unique_requests")
NAME = "Repositorio Ñandú"
FORMULA = '=HYPERLINK("http://example.org","x")'
MARKUP = '"Año <b>uno</b>, & ../ más'
LOST_DAYS = (date(2025, 2, 10), date(2025, 2, 11), date(2025, 2, 12))
COMMUNITY, THESES, PAPERS = handle(9000), handle(9001), handle(9002)
REFERRERS = {"-": "direct", "https://www.google.com/": "Google",
             "https://scholar.google.com/": "Google Scholar"}
VIEWED_ONLY, UNUSED = 7, 8


@dataclass
class Work:
    title: str
    kind: str  # what follows info:eu-repo/semantics/
    data_type: str
    collection: str
    authors: tuple = ()
    issued: str = "2020-05-06"
    access: str = "openAccess"
    embargo_end: str = None
    doi: str = None

    def fields(self):
        fields = {"dc.title": self.title, "dc.contributor.author": list(self.authors),
                  "dc.type": self.kind and f"info:eu-repo/semantics/{self.kind}",
                  "dc.rights": f"info:eu-repo/semantics/{self.access}",
                  "dc.date.issued": self.issued, "dc.date.embargoEnd": self.embargo_end,
                  "dc.identifier.doi": self.doi and f"https://doi.org/{self.doi}"}
        return {name: value for name, value in fields.items() if value}


WORKS = {
    1: Work("Papa andina", "article", "Article", PAPERS,
            ("Núñez, Ana", "Rojas, Luis", "Núñez, Ana", "Soto, Eva", "Vega, Raúl"),
            doi="10.1234/a"),
    2: Work(FORMULA, "article", "Article", PAPERS, ("Rojas, Luis",), issued="2023-01-02",
            embargo_end="2025-02-15"),
    3: Work(MARKUP, "bachelorThesis", "Thesis_or_Dissertation", THESES, ("Núñez, Ana",)),
    4: Work("Quinua", "masterThesis", "Thesis_or_Dissertation", THESES, ("@Soto",),
            access="restrictedAccess"),
    5: Work("Mapa del valle", "image", "Image", PAPERS),
    6: Work("Sin tipo", None, "Unspecified", PAPERS, issued=None),
    VIEWED_ONLY: Work("Solo visto", "article", "Article", PAPERS),
    UNUSED: Work("Nunca leído", "article", "Article", PAPERS),
}


def uuid_of(identifier):
    return str(uuid.uuid5(uuid.NAMESPACE_URL, identifier))


@dataclass
class Hit:
    time: datetime
    number: int
    is_download: bool
    address: str
    referrer: str

    @property
    def month(self):
        return f"{self.time:%Y-%m}"

    @property
    def item(self):
        return handle(self.number)

    @property
    def work(self):
        return WORKS[self.number]


def days():
    every = (date(2025, 1, 1) + timedelta(n) for n in range(90))
    return [day for day in every if day not in LOST_DAYS]


def make_hits():
    """Minutes apart, so that none is a double click; few readers, so that sessions repeat."""
    rng = random.Random(6)
    hits = []
    for day in days():
        for minute in sorted(rng.sample(range(600, 720), 12)):
            number = rng.choice([1, 1, 1, 2, 2, 3, 4, 5, 6, VIEWED_ONLY])
            hits.append(Hit(datetime(day.year, day.month, day.day, *divmod(minute, 60)), number,
                            number != VIEWED_ONLY and rng.random() < 0.5,
                            f"198.51.100.{rng.randrange(1, 3)}", rng.choice(list(REFERRERS))))
    return hits


HITS = make_hits()


def count(key, first="2025-01-01", last="2025-03-31", where=lambda hit: True):
    """{key(hit): {metric: n}} over the days from `first` to `last`."""
    figures, sessions = defaultdict(Counter), set()
    for hit in HITS:
        if not (first <= f"{hit.time:%Y-%m-%d}" <= last and where(hit)):
            continue
        figures[key(hit)]["downloads" if hit.is_download else "views"] += 1
        for metric in METRICS[2:] if hit.is_download else METRICS[2:3]:
            session = (metric, hit.number, hit.address, hit.time.date(), hit.time.hour)
            figures[key(hit)][metric] += session not in sessions
            sessions.add(session)
    return {name: {metric: counts[metric] for metric in METRICS}
            for name, counts in figures.items()}


def rest_response():
    def named(identifier, kind, **embedded):
        return {"uuid": uuid_of(identifier), "handle": identifier, "type": kind,
                "name": f"{kind} {identifier}", "_embedded": embedded}

    def item(number, work):
        collection = named(work.collection, "collection",
                           parentCommunity=named(COMMUNITY, "community"))
        metadata = {name: [{"value": value} for value in ([v] if isinstance(v, str) else v)]
                    for name, v in work.fields().items()}
        return {**named(handle(number), "item", owningCollection=collection), "name": work.title,
                "metadata": metadata}

    objects = [{"_embedded": {"indexableObject": item(*entry)}} for entry in WORKS.items()]
    paging = {"number": 0, "size": 100, "totalPages": 1, "totalElements": len(objects)}
    return json.dumps({"_embedded": {"searchResult": {"_embedded": {"objects": objects},
                                                      "page": paging}}})


def add_repository(site, key="demo"):
    records = [Record(number, work.fields(),
                      sets=(f"com_{PREFIX}_9000", "col_" + work.collection.replace("/", "_")))
               for number, work in WORKS.items()]
    site.write(f"{key}.xml", list_records(records))
    site.write(f"{key}.json", rest_response())
    site.write(f"{key}.log", [
        line(hit.time, download(hit.number) if hit.is_download else page(hit.number),
             address=hit.address, referrer=hit.referrer) for hit in HITS])
    return site.configure(key, name=NAME, oai=f"{key}.xml", rest=f"{key}.json", logs=f"{key}.log",
                          behaviour="off")


JOURNALS = {"agro": "Revista Agraria", "mar": "Revista del Mar"}
# Article: its journal, and its views and downloads in January 2025, each in an hour of its own.
ARTICLES = {1: ("agro", 3, 2), 2: ("mar", 1, 4), 3: ("agro", 5, 1)}


def add_journals(site, key):
    site.write(f"{key}-records.xml", listed(*(
        dc_record(f"oai:ojs.example.edu.pe:article/{number}", [f"{article[0]}:ART"],
                  title=f"Artículo {number}", date="2024-06-01")
        for number, article in ARTICLES.items())))
    site.write(f"{key}-sets.xml", list_sets(JOURNALS))
    lines = []
    for number, (journal, views, downloads) in ARTICLES.items():
        paths = [f"view/{number}"] * views + [f"download/{number}/7"] * downloads
        lines += [line(datetime(2025, 1, number, hour), f"/index.php/{journal}/article/{path}")
                  for hour, path in enumerate(paths)]
    site.write(f"{key}.log", lines)
    return site.configure(key, platform="ojs", oai=f"{key}-*.xml", logs=f"{key}.log",
                          behaviour="off")


def collected_site(folder, postgres, journals=()):
    """The repository as "demo", and an OJS site under each key of `journals`."""
    site = add_repository(Site(folder, postgres.create_database()))
    for key in journals:
        add_journals(site, key)
    site.quipu("harvest")
    site.quipu("collect")
    return site
