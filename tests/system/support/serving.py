"""`quipu serve` on a free loopback port."""
import http.client
import json
import re
import signal
import socket
import subprocess
import tempfile
from contextlib import closing
from dataclasses import dataclass
from urllib.parse import urlencode


@dataclass
class Answer:
    status: int
    headers: object
    body: bytes

    @property
    def json(self):
        assert self.headers["Content-Type"] == "application/json"
        return json.loads(self.body)


class Serving:
    """A context manager. Leaving it checks that the server stops cleanly, and sets `log`."""

    def __init__(self, site, *options, stop_with=signal.SIGTERM):
        self.stop_with = stop_with
        self.errors = tempfile.TemporaryFile("w+")
        self.process = subprocess.Popen(site.command("serve", "--port", 0, *options), text=True,
                                        stdout=subprocess.PIPE, stderr=self.errors,
                                        env=site.environment)

    def __enter__(self):
        found = re.search(r"http://127\.0\.0\.1:(\d+)/", self.process.stdout.readline())
        if not found:
            self.__exit__()
        self.port = int(found[1])
        return self

    def __exit__(self, *exception):
        self.process.send_signal(self.stop_with)
        try:
            self.process.communicate(timeout=60)
        finally:
            self.process.kill()
        with self.errors:
            self.errors.seek(0)
            self.log = self.errors.read()
        assert self.process.returncode == 0 and "Sanitizer" not in self.log, self.log

    def request(self, method, target, body=None, headers=()):
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)) as client:
            client.request(method, target, body, dict(headers))
            response = client.getresponse()
            return Answer(response.status, response.headers, response.read())

    def get(self, path, **parameters):
        return self.request("GET", f"{path}?{urlencode(parameters)}" if parameters else path)

    def post(self, path, **members):
        return self.request("POST", path, json.dumps(members))

    def connect(self):
        return socket.create_connection(("127.0.0.1", self.port), timeout=60)

    def status_of_raw(self, request):
        """For what an HTTP client would refuse to send."""
        with self.connect() as client, client.makefile("rb") as reply:
            client.sendall(request)
            return int(reply.readline().split()[1])
