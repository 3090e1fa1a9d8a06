"""What moduli prints."""

import math
import re

import pytest
from oracle import triples_of
from programs import run

SMALL = "--p-bits 10 --q-bits 14 --seed s --format csv"


def test_the_rows_are_those_of_generate_up_to_the_product():
    walk = run(f"generate {SMALL} --count 40 --distinct").rows
    shunned = [int(walk[i]["q"]) for i in (0, 3)]
    avoid = f"--avoid {shunned[0] * 2**20000 :#x} --avoid {shunned[1]}"
    outcome = run(f"moduli {SMALL} --product-bits 300 {avoid}")
    allowed = [row for row in walk if int(row["q"]) not in shunned]
    assert outcome.rows == allowed[: len(outcome.rows)]
    moduli = outcome.column("q")
    assert math.prod(moduli[:-1]) < 2**300 <= math.prod(moduli)
    assert outcome.err == "seed: s\n"


def test_a_set_of_over_four_megabytes():
    line = "moduli --q-bits 62 --lift 200 --product-bits 80000 --format csv"
    assert len(run(line).out) > 4 << 20


def test_a_shared_p():
    line = "moduli --q-bits 62 --product-bits 300 --shared-p --format csv"
    triples = triples_of(run(line))
    assert len(triples) == 5 and len({p for p, _, _ in triples}) == 1


def test_the_bounds_are_for_the_set():
    line = "moduli --order 1 --q-bits 62 --product-bits 200 --k-bits 1000"
    head, *results = run(f"{line} --format jsonl").objects
    assert list(head) == ["seed", "plan", "bounds"]
    assert [result["triple"]["order"] for result in results] == ["1"] * 4
    text = run(line).out
    assert "for the whole set" in text and "for each index" not in text
    power = re.search(r"some q divides K +\D+2\^(\S+)", text)[1]
    bound = head["bounds"]["q_divides"]["at_most"]
    assert 0 <= float(power) - math.log2(bound) < 0.1


@pytest.mark.parametrize(
    "flags, complaint",
    [
        ("--q-bits 62", "--product-bits"),
        ("--product-bits 99 --avoid 5 --avoid 0", "--avoid"),
        ("--product-bits 99 --avoid x --avoid 5", "--avoid"),
        ("--product-bits 99 --count 2", "--count"),
        ("--product-bits 99 --first-index 2", "--first-index"),
        ("--product-bits 99 --distinct", "--distinct"),
        ("--product-bits 200 --order 2^14 --q-bits 20", "--product-bits"),
    ],
)
def test_refusals_print_no_row(flags, complaint):
    outcome = run(f"moduli --format csv {flags}", code=2)
    assert complaint in outcome.err and outcome.out == ""
