"""A scripted HTTP server on loopback."""
import threading
import time
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit


@dataclass
class Request:
    path: str
    query: dict  # name: list of values
    headers: dict

    def get(self, name):
        return self.query.get(name, [None])[0]


@dataclass
class Reply:
    body: object = ""
    status: int = 200
    headers: dict = field(default_factory=dict)
    stall: float = 0  # seconds of silence first
    cut_at: int = None  # close the connection after this many bytes of the body


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        url = urlsplit(self.path)
        request = Request(url.path, parse_qs(url.query), dict(self.headers))
        self.server.requests.append(request)
        reply = self.server.answer(request)
        if not isinstance(reply, Reply):
            reply = Reply(reply)
        body = reply.body.encode() if isinstance(reply.body, str) else reply.body
        time.sleep(reply.stall)
        self.send_response(reply.status)
        for name, value in {"Content-Length": len(body), **reply.headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body[:reply.cut_at])
        self.close_connection = reply.cut_at is not None

    def log_message(self, *args):
        pass


class Server(ThreadingHTTPServer):
    """`answer` takes a Request and gives a Reply or a body. `tls` is an ssl.SSLContext."""

    def __init__(self, answer, tls=None):
        super().__init__(("127.0.0.1", 0), Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.answer = answer
        self.requests = []
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def handle_error(self, request, client_address):
        """A client that hangs up is part of many scripts."""

    def close(self):
        self.shutdown()
        self.server_close()
