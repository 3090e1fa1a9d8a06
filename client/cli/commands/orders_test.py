"""generate with any order, a lower end for q, and a chosen root."""

import os
import shlex
from collections import Counter

import pytest
from oracle import cases, flags_of
from programs import run

NTT_PRIMES = [557057, 638977, 737281, 786433, 1032193]


def generate(flags, code=0):
    return run(f"generate --seed a --format csv {flags}", code=code)


def suggested_command(outcome):
    [line] = [x for x in outcome.err.splitlines() if x.startswith("  primeap")]
    return shlex.split(line)[1:]


@pytest.mark.parametrize("case", cases("orders.jsonl"))
def test_known_answers(case):
    expected = case["results"]
    head, *results = run(
        f"generate --format jsonl {flags_of(case['parameters'])} "
        f"--first-index {expected[0]['index']} --count {len(expected)} --seed",
        case["seed"],
        code=int(any("q" not in result for result in expected)),
    ).objects
    for step, draws in case.get("budget", {}).items():
        assert head["plan"]["budget"][step] == draws
    for got, want in zip(results, expected, strict=True):
        assert int(got["index"]) == want["index"]
        assert ("triple" in got) == ("q" in want)
        if "q" in want:
            assert ("p" in got["triple"]) != ("order" in got["triple"])
            for name in want.keys() - {"index"}:
                assert got["triple"][name] == want[name]


def test_a_fermat_prime():
    outcome = generate("--order 2^16 --q-bits 17")
    assert outcome.out.startswith("index,order,q,omega\n0,65536,65537,")


def test_a_size_with_no_prime_names_one_that_has():
    message = generate("--order 2^16 --q-bits 19", code=2).err
    advice = message.partition("; try ")[2]
    assert advice.startswith("--q-bits ")
    assert generate(f"--order 2^16 {advice}").rows


def test_a_composite_order():
    outcome = generate("--order 9 --q-max 19 --root least")
    assert outcome.out == "index,order,q,omega\n0,9,19,4\n"


def test_both_ends_and_two_are_drawn():
    outcome = generate("--order 1 --q-min 2 --q-max 7 --count 400")
    counts = Counter(outcome.column("q"))
    assert counts.keys() == {2, 3, 5, 7}
    assert all(70 < count < 130 for count in counts.values())


def test_more_are_asked_for_than_exist():
    outcome = generate("--order 2^14 --q-bits 20 --count 6 --distinct", code=1)
    assert sorted(outcome.column("q")) == NTT_PRIMES
    assert "only 5 exist" in outcome.err


def test_the_generator_is_the_last_column():
    flags = "--order 2^23 --q-min 998244353 --q-max 998244353 --root generator"
    outcome = generate(f"{flags} --lift 1 --certificate")
    header = "index,order,q,omega,lifted_omega,certificate,generator\n"
    assert outcome.out.startswith(header)
    assert outcome.column("omega") + outcome.column("generator") == [
        15311432,
        3,
    ]


@pytest.mark.parametrize(
    "root, words",
    [
        ("random", "a random one of the numbers of order 256"),
        ("least", "the least number of order 256"),
        ("generator", "g^((q - 1) / 256)"),
        ("first", "z^((q - 1) / 256)"),
    ],
)
def test_text_names_the_order_and_explains_the_root(root, words):
    text = run(f"generate --order 256 --q-bits 40 --root {root}").out
    assert "  order = 256\n" in text and words in text
    assert "p is prime" not in text


@pytest.mark.parametrize(
    "flags, order, bits",
    [
        ("--p 1024 --q-bits 40", 1024, 40),
        ("--p 2 --q-bits 40", 2, 40),
        ("--two-adicity 23 --q-bits 30", 2**23, 30),
        ("--two-adicity 17 --q-bits 40", 2**17, 40),
        ("--order 3 --two-adicity 5 --q-bits 40", 96, 40),
    ],
)
def test_messages_give_the_command_that_was_meant(flags, order, bits):
    meant = run("", *suggested_command(generate(flags, code=None)))
    assert meant.column("order") == [order]
    assert meant.column("q")[0].bit_length() == bits


def test_a_likely_fail_is_announced_before_any_result():
    outcome = generate("--q-bits 40 --two-adicity 17 --count 20", code=1)
    assert (
        0
        < outcome.err.index("primeap: warning: ")
        < outcome.err.index("index")
    )
    assert "`" not in outcome.err and "_" not in outcome.err
    assert generate("--q-bits 62").err == "seed: a\n"


def test_giving_up_is_not_called_exhaustion():
    outcome = generate("--p-bits 63 --q-bits 64 --count 3 --distinct")
    assert len(outcome.rows) == 3
    # Index 1345 has the first triple. Under a sanitizer that takes minutes.
    first = 1340 if "ASAN_OPTIONS" in os.environ else 0
    outcome = generate(
        f"--p-bits 1023 --q-bits 1024 --distinct --first-index {first}"
    )
    assert outcome.column("index") == [1345]


def test_advice_can_be_followed():
    outcome = generate("--p-bits 255 --q-bits 256 --max-attempts 255", code=1)
    [advice] = [x for x in outcome.err.splitlines() if x.startswith("index 0")]
    assert "--max-attempts" not in advice and "--q-bits" in advice


@pytest.mark.parametrize("flag", ["--p-bits", "--two-adicity"])
def test_a_flag_has_one_limit(flag):
    message = run(f"plan {flag} 16385", code=2).err
    limit = int(message.partition(" to ")[2].partition(",")[0])
    assert f"to {limit}," in run(f"plan {flag} {limit + 1}", code=2).err
    assert f"to {limit - 1}" not in run(f"plan {flag} {limit}", code=None).err
