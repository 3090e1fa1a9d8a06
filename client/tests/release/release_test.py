"""Holds today's programs to what each release did.

A release's folder has its proto, what its command printed, and programs that
were written for it. Never edit those. `buf breaking` checks the protos, and
deploy/packaging/check.sh builds the C++ examples, which both releases share,
against an installation.
"""

import csv
import json
import subprocess
import sys
from pathlib import Path

import primeap
import pytest
from programs import BIN, LIBRARY, PATIENCE, ROOT, run

HERE = Path(__file__).parent
# By release and name, such as "0.2.0/list".
COMMANDS = {
    f"{listing.parents[1].name}/{name}": line
    for listing in sorted(HERE.glob("*/outputs/commands.txt"))
    for name, line in (
        each.split(" ", 1) for each in listing.read_text().splitlines()
    )
}
# The commands that exited with 1: a FAIL, too few primes, an invalid triple.
NEGATIVE = {"fails", "no-prime", "list-short", "verify-invalid"}
PROSE = {"advice", "reason"}
PROOFS = {"DETERMINISTIC", "POCKLINGTON", "APRCL", "AKS"}
FIRST_EVIDENCE = PROOFS | {"MILLER_RABIN", "ROOT_WITNESS"}


def saved(name, form):
    return HERE / f"{name.replace('/', '/outputs/')}.{form}"


def rerun(name, form):
    code = int(name.partition("/")[2] in NEGATIVE)
    return run(f"{COMMANDS[name]} --format {form}", code=code)


def rows_of(text):
    return list(csv.DictReader(text.splitlines(keepends=True)))


def assert_no_weaker(old, old_basis, new, new_basis):
    """A proven bound may only fall. An estimate may give way to a theorem."""
    old_basis, new_basis = (
        basis.lower().removeprefix("basis_")
        for basis in (old_basis, new_basis)
    )
    assert old_basis != "proven" or new_basis == "proven"
    if old_basis == new_basis:
        assert float(new) <= float(old)


def assert_kept(old, new, name=""):
    """`new` has all of the JSON value `old`, but for what may improve."""
    if isinstance(old, dict) and "at_most" in old:
        assert_no_weaker(
            old["at_most"], old["basis"], new["at_most"], new["basis"]
        )
    elif isinstance(old, dict):
        for key, value in old.items():
            assert_kept(value, new[key], key)
    elif name.endswith("_evidence"):
        evidence = new.removeprefix("EVIDENCE_")
        assert new == old or evidence not in FIRST_EVIDENCE
    elif name == "certificate" and "Type ECPP" in old:
        # Other curves may do, for the same number.
        assert new.partition("Type")[0] == old.partition("Type")[0]
    elif name in PROSE:
        assert bool(new) == bool(old)
    else:
        assert (type(new), new) == (type(old), old), name


def assert_row_kept(old, new):
    assert list(new)[: len(old)] == list(old), "new columns go last"
    for name, cell in old.items():
        basis = f"{name}_basis"
        if old.get(basis):
            assert_no_weaker(cell, old[basis], new[name], new[basis])
        elif not (name.endswith("_basis") and cell):
            assert_kept(cell, new[name], name)


@pytest.mark.parametrize("name", COMMANDS)
def test_json_lines_are_reproduced(name):
    lines = saved(name, "jsonl").read_text().splitlines()
    today = rerun(name, "jsonl").objects
    for old, new in zip(map(json.loads, lines), today, strict=True):
        assert_kept(old, new)


@pytest.mark.parametrize("name", COMMANDS)
def test_csv_is_reproduced(name):
    text, today = saved(name, "csv").read_text(), rerun(name, "csv")
    has_bounds = COMMANDS[name].startswith(("plan", "verify", "density"))
    if not has_bounds and "Type ECPP" not in text:
        assert today.out == text
    for old, new in zip(rows_of(text), today.rows, strict=True):
        assert_row_kept(old, new)


def test_the_plan_of_an_old_request_gains_no_field():
    name = "0.2.0/plan"
    [old] = rows_of(saved(name, "csv").read_text())
    assert list(rerun(name, "csv").rows[0]) == list(old)
    old = json.loads(saved(name, "jsonl").read_text())
    assert set(rerun(name, "jsonl").objects[0]) == set(old)
    name = "0.2.0/order"
    old = json.loads(saved(name, "jsonl").read_text().splitlines()[0])
    assert set(rerun(name, "jsonl").objects[0]["plan"]) == set(old["plan"])


@pytest.mark.parametrize("form", ["csv", "jsonl"])
@pytest.mark.parametrize(
    "name",
    [
        name
        for name, line in COMMANDS.items()
        if line.startswith(("generate", "moduli", "root")) or "--root" in line
        if not name.endswith("no-prime")
    ],
)
def test_saved_triples_still_verify(name, form):
    moduli = [row["q"] for row in rows_of(saved(name, "csv").read_text())]
    verdicts = run("verify --format csv --file", saved(name, form))
    assert [(row["q"], row["valid"]) for row in verdicts.rows] == [
        (q, "true") for q in moduli
    ]


@pytest.mark.parametrize(
    "name", [name for name in COMMANDS if "--certificate" in COMMANDS[name]]
)
def test_saved_and_new_certificates_prove_their_primes(name, server):
    client = primeap.Client(server.address)
    for text in saved(name, "csv").read_text(), rerun(name, "csv").out:
        for row in rows_of(text):
            verdict = client.verify(
                order=row.get("order") or row["p"],
                q=row["q"],
                omega=row["omega"],
                certificate=row["certificate"],
            )
            assert verdict and verdict.composite == (0, "proven")


@pytest.mark.parametrize(
    "release, package",
    [
        ("0.1.0", HERE / "0.1.0" / "python"),
        ("0.1.0", ROOT / "client" / "python"),
        ("0.2.0", ROOT / "client" / "python"),
    ],
    ids=["0.1.0-with-its-package", "0.1.0", "0.2.0"],
)
def test_a_python_program_for_a_release_works(release, package, server):
    subprocess.run(
        [sys.executable, "-B", HERE / release / "program.py"],
        env={
            "PYTHONPATH": package,
            "PRIMEAP_TARGET": server.address,
            "PRIMEAP_LIBRARY": LIBRARY,
        },
        check=True,
        timeout=PATIENCE,
    )


@pytest.mark.parametrize("program", ["released_c", "released_cpp"])
def test_a_compiled_program_for_a_release_works(program, server):
    subprocess.run(
        [BIN.parent / "tests" / program, server.address],
        check=True,
        timeout=PATIENCE,
    )
