"""Tries an installed wheel: the package that Python finds, and the programs in
PRIMEAP_TEST_BIN. try.sh runs this, and deploy/other-cpus.sh under QEMU."""

import doctest
import os
import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import primeap
import pytest
from manual_test import outputs_of, transcript
from oracle import cases, flags_of
from programs import BIN, PATIENCE, ROOT, Server, run

README = ROOT / "README.md"
REQUEST = "generate --q-bits 62 --seed 42 --format csv"
KNOWN_Q = 3168699705622322101
STORED = [
    case
    for name in ("stream-format-1", "orders", "classes")
    for case in cases(f"{name}.jsonl")
]


def output_of(*command, **options):
    return subprocess.check_output(
        command, text=True, timeout=PATIENCE, **options
    )


def test_the_readmes_commands_print_what_it_shows(tmp_path):
    commands, shown = zip(*transcript(README))
    assert outputs_of(commands, tmp_path) == list(shown)


def test_the_readmes_python_prints_what_it_shows():
    text = README.read_text().replace("```", "")
    test = doctest.DocTestParser().get_doctest(text, {}, "README", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted > 0 and failed == 0


@pytest.mark.parametrize("case", STORED)
def test_command_and_package_give_the_stored_triples(case):
    results = case["results"]
    stored = [
        (int(each["q"]), int(each["omega"])) for each in results if "q" in each
    ]
    request = {
        **case["parameters"],
        "first_index": results[0]["index"],
        "count": len(results),
    }
    line = f"generate --format csv {flags_of(request)} --seed"
    rows = run(line, case["seed"], code=None).rows
    printed = [(int(row["q"]), int(row["omega"])) for row in rows if row["q"]]
    assert printed == stored

    numbers = {
        k: int(v) if isinstance(v, str) else v for k, v in request.items()
    }
    made = primeap.stream(seed=case["seed"], **numbers)
    triples = [each for each in made if isinstance(each, primeap.Triple)]
    assert [(each.q, each.omega) for each in triples] == stored


def test_a_server_answers_over_tls_and_counts(tmp_path):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    output_of(
        *"openssl req -x509 -newkey ed25519 -nodes".split(),
        *("-subj", "/CN=localhost", "-keyout", key, "-out", certificate),
    )
    flags = "--tls-cert", certificate, "--tls-key", key
    with Server(*flags, "--metrics-listen", "127.0.0.1:0") as server:
        target = server.address.replace("127.0.0.1", "localhost")
        outcome = run(REQUEST, "--target", target, "--tls-ca", certificate)
        assert outcome.column("q") == [KNOWN_Q]
        assert server.triples_made() == 1


def test_a_server_answers_grpcio_and_lists_its_services():
    import grpc

    with Server() as server, grpc.insecure_channel(server.address) as channel:
        with primeap.Client(server.address) as client:
            assert client.generate(q_bits=62, seed="42").q == KNOWN_Q
        reflect = channel.stream_stream(
            "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo"
        )
        list_services = b"\x3a\x00"  # Field 7, empty.
        [answer] = reflect(iter([list_services]), timeout=PATIENCE)
        assert b"primeap.v1." in answer and b"grpc.health.v1." in answer


@pytest.mark.parametrize("program", ["primeap", "primeap-server"])
def test_a_program_is_native_and_loads_only_its_own_libraries(program):
    assert (BIN / program).read_bytes().startswith(b"\x7fELF")
    loader = {**os.environ, "LD_TRACE_LOADED_OBJECTS": "1"}
    paths = re.findall(r"=> (\S+)", output_of(BIN / program, env=loader))
    foreign = {
        Path(path).name.partition(".so")[0]
        for path in paths
        if not Path(path).resolve().is_relative_to(Path(sys.prefix).resolve())
    }
    assert "libc" in foreign
    assert foreign <= {"libc", "libm", "libgcc_s", "libstdc++"}


def test_the_wheel_suits_old_systems_and_has_its_notices():
    installed = metadata.distribution("primeap")
    assert "Root-Is-Purelib: false" in installed.read_text("WHEEL")
    assert "Tag: py3-none-manylinux_2_34_" in installed.read_text("WHEEL")
    for source in "gmp", "mpfr4", "grpc", "openssl", "common-licenses/LGPL-3":
        assert installed.read_text(f"third-party/{source}")


# Each of these has a GMP, an OpenSSL or an Abseil of its own, or a libstdc++.
NEIGHBOURS = {
    "gmpy2": "import gmpy2; assert gmpy2.next_prime(2**200) == 2**200 + 235",
    "flint": "import flint; assert flint.fmpz(2**127 - 1).is_prime()",
    "grpc": "import grpc; grpc.server(None).stop(0)",
    "numpy": "import numpy; assert numpy.linalg.det(numpy.eye(9)) == 1",
}
OWN_WORK = (
    "import primeap; p, q, omega = primeap.generate(seed='42')[0]; "
    "assert pow(omega, p, q) == 1 and primeap.verify(p, q, omega).valid"
)


@pytest.mark.parametrize("first", ["primeap", "others"])
@pytest.mark.parametrize("is_global", [False, True])
def test_the_package_works_beside_others(first, is_global):
    jobs = [OWN_WORK, *NEIGHBOURS.values()]
    if first == "others":
        jobs.reverse()
    # Some programs have Python share every library's symbols with the next.
    share = "import os, sys; sys.setdlopenflags(os.RTLD_NOW | os.RTLD_GLOBAL)"
    script = [share] * is_global + jobs + jobs
    output_of(sys.executable, "-c", "\n".join(script))
