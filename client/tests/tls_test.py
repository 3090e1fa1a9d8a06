"""Both clients over TLS and mutual TLS."""

import dataclasses
import subprocess

import primeap
import pytest
from drivers import each_client
from programs import Server, run


def make_certificate(folder, name, *more):
    subprocess.run(
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes"
        f" -days 2 -subj /CN={name} -keyout {name}.key -out {name}.pem".split()
        + list(more),
        cwd=folder,
        check=True,
        capture_output=True,
    )


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tls")
    make_certificate(folder, "ca")
    make_certificate(folder, "other-ca")
    issuers = {"server": "ca", "client": "ca", "stranger": "other-ca"}
    for name, ca in issuers.items():
        make_certificate(
            folder,
            name,
            *f"-CA {ca}.pem -CAkey {ca}.key -addext".split(),
            "subjectAltName=DNS:replica.test,IP:127.0.0.1",
        )
    return folder


def serving_flags(files):
    return (
        "--tls-cert",
        files / "server.pem",
        "--tls-key",
        files / "server.key",
    )


@pytest.fixture(scope="module")
def plain_tls(files):
    with Server(*serving_flags(files)) as server:
        yield server.address


@pytest.fixture(scope="module")
def mutual_tls(files):
    flags = *serving_flags(files), "--tls-client-ca", files / "ca.pem"
    with Server(*flags) as server:
        yield server.address


def identity(files, name):
    return primeap.Tls(
        files / "ca.pem", files / f"{name}.pem", files / f"{name}.key"
    )


@each_client
def test_tls_gives_the_same_triples(
    rows, files, server, plain_tls, mutual_tls
):
    expected = list(rows(server.address))
    trusting = primeap.Tls(files / "ca.pem")
    named = dataclasses.replace(trusting, server_name="replica.test")
    client = identity(files, "client")
    assert list(rows(plain_tls, tls=trusting)) == expected
    assert list(rows(plain_tls, tls=named)) == expected
    assert list(rows(mutual_tls, tls=client)) == expected
    assert list(rows(f"{plain_tls},{mutual_tls}", tls=client)) == expected


@each_client
def test_strangers_are_refused(rows, files, server, plain_tls, mutual_tls):
    trusting = primeap.Tls(files / "ca.pem")
    for address, tls in [
        (mutual_tls, trusting),
        (mutual_tls, identity(files, "stranger")),
        (plain_tls, None),
        (plain_tls, primeap.Tls()),
        (plain_tls, primeap.Tls(files / "other-ca.pem")),
        (plain_tls, dataclasses.replace(trusting, server_name="other.test")),
        (server.address, trusting),
    ]:
        with pytest.raises(primeap.UnavailableError):
            list(rows(address, tls=tls, retry_for=0))


@each_client
@pytest.mark.parametrize(
    "names, culprit",
    [
        (["missing.pem"], "missing.pem"),
        (["ca.key"], "ca.key"),
        (["ca.pem", "client.pem"], "go together"),
        (["ca.pem", "client.key", "client.key"], "client.key"),
        (["ca.pem", "client.pem", "client.pem"], "client.pem"),
        (["ca.pem", "client.pem", "server.key"], "server.key"),
    ],
)
def test_bad_files_are_named(rows, files, plain_tls, names, culprit):
    tls = primeap.Tls(*(files / name for name in names))
    with pytest.raises(primeap.InvalidArgumentError, match=culprit):
        list(rows(plain_tls, tls=tls))


def test_the_cli_reads_its_identity_from_the_environment(files, mutual_tls):
    env = {
        "PRIMEAP_TARGET": mutual_tls,
        "PRIMEAP_CLIENT_TLS_CA": files / "ca.pem",
        "PRIMEAP_CLIENT_TLS_CERT": files / "client.pem",
        "PRIMEAP_CLIENT_TLS_KEY": files / "client.key",
    }
    assert run("health", env=env).out == f"{mutual_tls}: SERVING\n"
    assert "cannot reach" in run("health --target", mutual_tls, code=3).err
