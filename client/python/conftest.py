import primeap
import pytest


@pytest.fixture(scope="module")
def client(server):
    with primeap.Client(server.address) as shared:
        yield shared


@pytest.fixture(scope="module", params=["client", "functions"])
def api(request):
    """A Client, and then the module, whose functions are the same."""
    if request.param == "functions":
        return primeap
    return request.getfixturevalue("client")
