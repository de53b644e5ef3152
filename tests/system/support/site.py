"""A folder with a config, as a user has one, and the binary run in it."""
import json
import os
import subprocess

from . import postgres
from .paths import QUIPU

REPOSITORY = {"url": "https://repo.example.edu.pe", "timezone": "America/Lima"}


class Site:
    """`database` is a URI, or None for the private cluster."""

    def __init__(self, folder, database):
        self.folder = folder
        self.database = database
        self.settings = {"database": database or "", "http_retries": "0"}
        self.repositories = {}
        # No installed lists or countries, so that figures are the same on every machine.
        self.environment = {**os.environ, "QUIPU_DATA": str(folder / "no-data")}
        folder.mkdir(parents=True, exist_ok=True)

    def configure(self, key="demo", **settings):
        """Adds to a [repository] section; None removes a key. `self.settings` is [quipu]."""
        self.repositories.setdefault(key, dict(REPOSITORY)).update(settings)
        return self

    def write(self, name, content):
        """Writes bytes, text, or a list of lines."""
        if isinstance(content, list):
            content = "".join(f"{line}\n" for line in content)
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def command(self, *args):
        """Saves the config, if one was set up here, and gives the command line."""
        sections = {"quipu": self.settings}
        sections.update({f"repository {key}": keys for key, keys in self.repositories.items()})
        lines = []
        for name, keys in sections.items():
            lines.append(f"[{name}]")
            lines += [f"{key} = {value}" for key, value in keys.items() if value is not None]
        if self.repositories or not (self.folder / "quipu.ini").exists():
            self.write("quipu.ini", lines)
        return [str(QUIPU), "-c", str(self.folder / "quipu.ini"), *map(str, args)]

    def quipu(self, *args, status=0, stdin=""):
        """Runs a command and checks its exit status, unless `status` is None."""
        done = subprocess.run(self.command(*args), input=stdin, capture_output=True, text=True,
                              errors="replace", env=self.environment, cwd=self.folder)
        assert "Sanitizer" not in done.stderr and "runtime error" not in done.stderr, done.stderr
        assert status is None or done.returncode == status, done.stdout + done.stderr
        return done

    def sql(self, sql, *args):
        """The rows of a query, as tuples."""
        if self.database:
            return postgres.query(self.database, sql, *args)
        assert not args
        rows = json.loads(self.quipu("sql", sql, "--format", "json").stdout)
        return [tuple(row.values()) for row in rows]

    def value(self, sql, *args):
        (row,) = self.sql(sql, *args)
        return row[0]

    def totals(self, key="demo"):
        """(views, downloads, unique_investigations, unique_requests)."""
        (row,) = self.sql("SELECT views, downloads, unique_investigations, unique_requests "
                          f"FROM stats.repository_total WHERE repository = '{key}'")
        return row

    def ledger(self, key="demo"):
        """{verdict: hits} over all days and sources."""
        return dict(self.sql("SELECT verdict, sum(hits)::bigint FROM stats.traffic_daily "
                             f"WHERE repository = '{key}' GROUP BY 1"))

    def figures(self):
        """Every usage view, whole: for comparing two ways to the same result."""
        views = ("item_daily", "item_monthly", "item_total", "repository_daily", "file_monthly",
                 "collection_monthly", "country_monthly", "item_country", "referrer_monthly",
                 "traffic_daily")
        return {view: sorted(self.sql(f"SELECT * FROM stats.{view}"), key=repr) for view in views}

    def published(self, name):
        return json.loads((self.folder / "public" / name).read_text())
