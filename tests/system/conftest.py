import pytest

from support.postgres import Postgres
from support.server import Server
from support.site import Site


@pytest.fixture(scope="session")
def postgres():
    server = Postgres()
    yield server
    server.close()


@pytest.fixture
def new_site(postgres, tmp_path):
    """Makes sites, each with an empty database of its own."""
    databases = []

    def make():
        databases.append(postgres.create_database())
        return Site(tmp_path / f"site{len(databases) - 1}", databases[-1])

    yield make
    for uri in databases:
        postgres.drop_database(uri)


@pytest.fixture
def site(new_site):
    return new_site()


@pytest.fixture
def embedded_site(tmp_path):
    """A site whose database is the private cluster."""
    return Site(tmp_path / "embedded", None)


@pytest.fixture
def serve():
    """Starts scripted HTTP servers, and stops them when the test ends."""
    servers = []

    def start(answer, tls=None):
        servers.append(Server(answer, tls))
        return servers[-1]

    yield start
    for server in servers:
        server.close()
