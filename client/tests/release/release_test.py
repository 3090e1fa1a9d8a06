"""Holds today's programs to what version 0.1.0 did.

The folder 0.1.0 is a copy of that release's proto, Python package and C++
examples, and of what its command printed. Never edit it. `buf breaking` checks
the proto, and deploy/packaging/check.sh builds the examples.
"""

import csv
import json
import subprocess
import sys
from pathlib import Path

import pytest
from programs import PATIENCE, ROOT, run

RELEASE = Path(__file__).parent / "0.1.0"
OUTPUTS = RELEASE / "outputs"
COMMANDS = dict(
    line.split(" ", 1)
    for line in (OUTPUTS / "commands.txt").read_text().splitlines()
)
# The commands that exited with 1, for a FAIL or an invalid triple.
NEGATIVE = {"fails", "no-prime", "verify-invalid"}
PROSE = {"advice", "reason"}
PROOFS = {"DETERMINISTIC", "POCKLINGTON", "APRCL", "AKS"}
RELEASED_EVIDENCE = PROOFS | {"MILLER_RABIN", "ROOT_WITNESS"}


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
        assert new == old or evidence not in RELEASED_EVIDENCE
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
    saved = (OUTPUTS / f"{name}.jsonl").read_text().splitlines()
    today = run(f"{COMMANDS[name]} --format jsonl", code=int(name in NEGATIVE))
    for old, new in zip(map(json.loads, saved), today.objects, strict=True):
        assert_kept(old, new)


@pytest.mark.parametrize("name", COMMANDS)
def test_csv_is_reproduced(name):
    saved = (OUTPUTS / f"{name}.csv").read_text()
    today = run(f"{COMMANDS[name]} --format csv", code=int(name in NEGATIVE))
    if COMMANDS[name].startswith("generate"):
        assert today.out == saved
    rows = csv.DictReader(saved.splitlines(keepends=True))
    for old, new in zip(rows, today.rows, strict=True):
        assert_row_kept(old, new)


@pytest.mark.parametrize("form", ["csv", "jsonl"])
@pytest.mark.parametrize(
    "name",
    [
        name
        for name, line in COMMANDS.items()
        if line.startswith("generate") and name != "no-prime"
    ],
)
def test_saved_triples_still_verify(name, form):
    with (OUTPUTS / f"{name}.csv").open() as table:
        saved = [row["q"] for row in csv.DictReader(table)]
    verdicts = run("verify --format csv --file", OUTPUTS / f"{name}.{form}")
    assert [(row["q"], row["valid"]) for row in verdicts.rows] == [
        (q, "true") for q in saved
    ]


@pytest.mark.parametrize(
    "package",
    [RELEASE / "python", ROOT / "client" / "python"],
    ids=["released", "today"],
)
def test_a_python_program_for_the_release_works(package, server):
    subprocess.run(
        [sys.executable, "-B", RELEASE.parent / "old_program.py"],
        env={"PYTHONPATH": package, "PRIMEAP_TARGET": server.address},
        check=True,
        timeout=PATIENCE,
    )
