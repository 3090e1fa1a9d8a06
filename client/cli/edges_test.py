"""Known answers, and inputs on which prime generators tend to go wrong.

Each search runs on every kernel, with one thread and with several.
"""

from collections import Counter

import pytest
from oracle import cases, flags_of, triples_of
from programs import run


@pytest.fixture
def generate(engine):
    return lambda flags, code=0: run(
        f"generate --seed edge --format csv {engine} {flags}", code=code
    )


@pytest.mark.parametrize("case", cases("stream-format-1.jsonl"))
def test_stored_seeds_give_their_triples(engine, case):
    expected = case["results"]
    outcome = run(
        f"generate --format jsonl {engine} {flags_of(case['parameters'])} "
        f"--first-index {expected[0]['index']} --count {len(expected)} --seed",
        case["seed"],
        code=int(any("failed_step" in result for result in expected)),
    )
    head, *results = outcome.objects
    assert head["seed"] == case["seed"]
    assert len(results) == len(expected)
    for got, want in zip(results, expected):
        assert int(got["index"]) == want["index"]
        assert list(got["draws"].values()) == want["draws_of_last_attempt"]
        if "failed_step" in want:
            step = "STEP_" + want["failed_step"].upper()
            assert got["failure"]["step"] == step
        else:
            for name in want.keys() - {"index", "draws_of_last_attempt"}:
                assert got["triple"][name] == want[name]


@pytest.mark.parametrize("case", cases("plans.jsonl"))
def test_stored_plans_are_reproduced(case):
    [plan] = run(f"plan --format jsonl {flags_of(case['parameters'])}").objects
    for name in ("p_min", "p_max", "q_min", "q_max"):
        assert plan[name] == case[name]
    assert list(plan["budget"].values()) == case["budget"]
    proven = plan["failure"]["basis"] == "BASIS_PROVEN"
    assert proven == case["failure_is_proven"]
    for name in case.keys() & {"failure", "same_q", "q_divides", "p_divides"}:
        expected = pytest.approx(case[name], rel=1e-9, abs=2.3e-308)
        assert plan[name]["at_most"] == expected


@pytest.mark.parametrize(
    "flags, advice",
    [
        ("--p 47 --q-max 282", "--q-max"),
        ("--p 5 --two-adicity 16 --q-bits 20", "--q-bits"),
    ],
)
def test_a_range_with_no_prime_is_a_fail(generate, flags, advice):
    outcome = generate(flags, code=1)
    assert outcome.rows == []
    assert "index 0: FAIL at step q" in outcome.err
    assert advice in outcome.err


@pytest.mark.parametrize(
    "flags, q",
    [
        ("--p 47 --q-max 283", 283),
        ("--p 5 --q-bits 4", 11),
        ("--p 3 --q-max 7", 7),
    ],
)
def test_the_only_prime_is_found(generate, flags, q):
    assert [triple[1] for triple in triples_of(generate(flags))] == [q]


@pytest.mark.parametrize(
    "flags, column, values",
    [("--p 11 --q-max 67", "q", {23, 67}), ("--p-bits 4", "p", {11, 13})],
)
def test_draws_are_uniform(generate, flags, column, values):
    counts = Counter(generate(f"{flags} --count 2000").column(column))
    assert counts.keys() == values
    assert all(900 < count < 1100 for count in counts.values())


def test_the_range_of_p_is_open(generate):
    assert set(generate("--lambda 7 --count 200").column("p")) == {11, 13}


def test_no_candidate_at_all(generate):
    message = generate("--p-bits 40 --q-bits 40", code=2).err
    assert message.startswith("primeap: --q-bits")
    assert "41 bits" in message


def test_more_distinct_primes_than_exist(generate):
    outcome = generate("--p 11 --q-max 100 --count 5 --distinct", code=1)
    assert sorted(outcome.column("q")) == [23, 67, 89]
    assert "only 3 of 5 distinct q" in outcome.err
    assert "only 3 exist" in outcome.err


@pytest.mark.parametrize(
    "bits", [32, 33, 52, 53, 63, 64, 65, 104, 105, 128, 129]
)
def test_sizes_around_words_agree(generate, bits, answers={}):
    triples = triples_of(generate(f"--q-bits {bits} --count 20"))
    assert [q.bit_length() for _, q, _ in triples] == [bits] * 20
    assert answers.setdefault(bits, triples) == triples


@pytest.mark.parametrize("prime", [407521, 299210837])
def test_a_prime_that_divides_a_test_base(generate, prime):
    assert triples_of(generate(f"--p {prime} --q-bits 62"))[0][0] == prime


def test_a_composite_fixed_p(generate):
    assert "--p must be an odd prime" in generate("--p 561", code=2).err


@pytest.mark.parametrize(
    "text, value",
    [
        ("2^40", 2**40),
        ("2**40", 2**40),
        ("10^12", 10**12),
        ("1e12", 10**12),
        ("0x10000000000", 2**40),
        ("1_000_000", 10**6),
        ("0100", 100),
    ],
)
def test_whole_numbers_as_people_type_them(text, value):
    outcome = run(f"plan --format csv --lambda {text}")
    assert outcome.column("p_min") == [value + 1]


@pytest.mark.parametrize(
    "text, value", [("1e-9", 1e-9), ("2^-40", 2**-40), ("0.001", 0.001)]
)
def test_chances_as_people_type_them(text, value):
    [plan] = run(f"plan --format csv --epsilon {text}").rows
    assert float(plan["epsilon"]) == value


@pytest.mark.parametrize(
    "flag, text, rule",
    [("--epsilon", text, "(0, 1/2]") for text in ("0", "1", "-1", "nan")]
    + [("--lambda", text, " 2") for text in "1 -5 12x 2^99999999999".split()],
)
def test_what_is_no_number_is_refused(flag, text, rule):
    message = run("generate", flag, text, code=2).err
    assert message.startswith(f"primeap: {flag}")
    assert rule in message.partition("; try")[0]
