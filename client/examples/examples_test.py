"""Runs each example as its user would."""

import os
import re
import shutil
import subprocess
import sys
from functools import partial

import primeap
import pytest
import sparse_interpolation as sparse
from programs import BIN, PATIENCE, ROOT, run

EXAMPLES = ROOT / "client" / "examples"


def check_three_triples(*command, **options):
    *triples, bound = subprocess.check_output(
        command, text=True, timeout=PATIENCE, **options
    ).splitlines()
    line = "generate --q-bits 62 --seed job-1 --count 3 --format jsonl"
    head, *results = run(line).objects
    assert triples == [
        "{p} {q} {omega}".format(**result["triple"]) for result in results
    ]
    failure = head["plan"]["failure"]["at_most"]
    assert float(bound.split()[-1]) == pytest.approx(failure, 1e-5, abs=0)


def test_the_client_example_prints_the_triples(server):
    check_three_triples(BIN.parent / "examples/with_client", server.address)


def test_the_core_example_prints_the_triples():
    check_three_triples(BIN.parent / "examples/with_core")


def test_the_c_example_prints_what_the_core_does():
    assert subprocess.check_output(
        BIN.parent / "examples/with_c"
    ) == subprocess.check_output(BIN.parent / "examples/with_core")


def test_the_node_example_prints_the_triples(server, tmp_path):
    for name in ("package.json", "package-lock.json"):
        shutil.copy(EXAMPLES / "node" / name, tmp_path)
    install = "npm ci --prefer-offline --ignore-scripts --no-audit --no-fund"
    npm = subprocess.run(
        install.split() + ["--fetch-retries=1"],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        timeout=PATIENCE,
    )
    # CI cannot pass by this skip: its linters come from the same registry.
    if npm.returncode != 0 and re.search(r"request to \S+ failed", npm.stderr):
        pytest.skip("npm cannot reach its registry")
    assert npm.returncode == 0, npm.stderr
    env = {**os.environ, "NODE_PATH": str(tmp_path / "node_modules")}
    script = EXAMPLES / "node" / "triples.js"
    check_three_triples("node", script, server.address, env=env)


def test_interpolation_outlives_a_replica(start_server, tmp_path):
    doomed, survivor = start_server(), start_server()
    with subprocess.Popen(
        [sys.executable, "-B", EXAMPLES / "sparse_interpolation.py"]
        + ["--target", f"{doomed.address},{survivor.address}"],
        stdout=subprocess.PIPE,
        text=True,
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(ROOT / "client" / "python")},
    ) as job:
        assert job.stdout.readline().startswith("a task found")
        doomed.kill()
        rest = job.stdout.read()
    assert job.returncode == 0
    assert "recovered all 50 terms exactly" in rest


def test_an_image_loses_only_the_terms_that_collide(server):
    client = primeap.Client(server.address)
    p = client.generate(
        seed="s", rule="practical", q_bits=62, d_bits=49 * 60, nu=1 / 4
    ).p
    apart = {0: 1, 7: 1 - 2**100, 2**60: 2**100 - 1}
    f = partial(sparse.evaluate, {**apart, 3: 2**99, 3 + 5 * p: 12345})
    assert sparse.image(client.generate, f, "s", 0) == apart
