"""Both clients with each form of target."""

import socket

import primeap
import pytest
from drivers import each_client, unbroken
from name_server import NameServer

pytestmark = each_client


@pytest.mark.parametrize(
    "form",
    [
        "localhost:{port}",
        "dns:///localhost:{port}",
        "ipv4:{dead},127.0.0.1:{port}",
        "{dead}, localhost:{port}",
        "[::1]:{port},127.0.0.1:{port}",
        "127.0.0.1:{port}",
    ],
)
def test_forms_of_target_ignore_the_proxy(
    rows, form, server, dead_address, monkeypatch
):
    if "localhost" in form:
        try:
            socket.gethostbyname("localhost")
        except socket.gaierror:
            pytest.skip("this system's /etc/hosts has no localhost")
    for variable in ("http_proxy", "https_proxy", "grpc_proxy"):
        monkeypatch.setenv(variable, f"http://{dead_address}")
    port = server.address.rpartition(":")[2]
    target = form.format(port=port, dead=dead_address)
    assert list(rows(target)) == unbroken()


@pytest.mark.parametrize(
    "target",
    ["http://localhost:1", "localhost:99999", ":1", "50051", "[::1", ",", " "],
)
def test_a_malformed_target_is_refused(rows, target):
    with pytest.raises(primeap.InvalidArgumentError, match="127.0.0.1:50051"):
        list(rows(target))


def test_a_unix_socket(rows, start_server, tmp_path):
    target = f"unix:{tmp_path}/socket"
    start_server("--listen", target)
    assert list(rows(target)) == unbroken()


def test_a_name_leads_to_a_replica_that_joined_later(rows, start_server):
    first = start_server("--listen", "127.0.0.2:0")
    port = first.address.rpartition(":")[2]
    with NameServer() as names:
        names.hosts = ["127.0.0.2"]
        stream = rows(names.target(port), 150_000, retry_for=60)
        got = [next(stream)]
        start_server("--listen", f"127.0.0.3:{port}")
        names.hosts = ["127.0.0.2", "127.0.0.3"]
        first.kill()
        assert got + list(stream) == unbroken(150_000)


def test_a_name_with_no_address(rows):
    with NameServer() as names:
        with pytest.raises(primeap.UnavailableError, match="replicas.test"):
            list(rows(names.target(50051), retry_for=0))
