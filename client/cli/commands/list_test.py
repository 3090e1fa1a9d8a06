"""What list and root print, and how a list resumes."""

import itertools
import re

import grpc
import pytest
from oracle import is_prime
from programs import run

NTT = "list --order 2^14 --q-bits 20"
NTT_PRIMES = [557057, 638977, 737281, 786433, 1032193]


def numbers(outcome):
    return [int(line) for line in outcome.out.splitlines()]


def test_each_format_has_the_same_primes():
    assert numbers(run(NTT)) == NTT_PRIMES
    assert run(f"{NTT} --format csv").out == "order,q\n" + "".join(
        f"16384,{q}\n" for q in NTT_PRIMES
    )
    assert run(f"{NTT} --format jsonl").objects == [
        {"order": "16384", "q": str(q), "q_evidence": "EVIDENCE_DETERMINISTIC"}
        for q in NTT_PRIMES
    ]


def test_fewer_than_the_count_are_printed_and_exit_with_one():
    outcome = run(f"{NTT} --count 6", code=1)
    assert numbers(outcome) == NTT_PRIMES and "only 5 exist" in outcome.err
    assert numbers(run(f"{NTT} --count 5")) == NTT_PRIMES


def test_no_primes_is_no_error():
    assert run("list --q-min 24 --q-max 28") == (0, "", "")
    assert run("list --q-min 24 --q-max 28 --format csv").out == "order,q\n"
    assert "--q-min is above" in run("list --q-min 9 --q-max 8", code=2).err


def test_a_range_includes_its_ends():
    assert numbers(run("list --q-min 2 --q-max 7")) == [2, 3, 5, 7]
    primes = numbers(run("list --order 2^16 --q-min 2^40-2^24 --q-max 2^40"))
    assert (len(primes), primes[-1]) == (17, 1099510054913)


@pytest.mark.parametrize("power", [64, 128])
def test_primes_on_both_sides_of_a_word(power):
    span = range(2**power - 500, 2**power + 501)
    outcome = run(f"list --q-min {span[0]} --q-max {span[-1]} --format csv")
    assert outcome.column("q") == list(filter(is_prime, span))


def test_each_format_has_the_total():
    line = "list --q-max 10^6 --total --format"
    assert run(f"{line} text").out == "78498\n"
    assert run(f"{line} csv").out == "total\n78498\n"
    assert run(f"{line} jsonl").objects == [{"total": "78498"}]
    assert "--total" in run(f"{line} text --count 3", code=2).err


@pytest.mark.parametrize("form", ["text", "csv", "jsonl"])
@pytest.mark.parametrize("total", ["", "--total"])
def test_probable_primes_come_with_their_bound(form, total):
    line = f"list --format {form} {total} --q-min 2^100 --q-max 2^100+999"
    outcome = run(f"{line} --composite-probability 2^-80")
    [note] = outcome.err.splitlines()
    power = re.fullmatch(r".*probable.* at most 2\^-(\S+)\.", note)[1]
    assert float(power) >= 80
    assert run(f"{line} --primality proven").err == ""
    assert run(f"list --format {form} {total} --q-max 999").err == ""


@pytest.mark.parametrize("form", ["text", "jsonl", "text --root first"])
@pytest.mark.parametrize(
    "flags, is_probable",
    [
        ("--near 2^40 --count 2", False),
        ("--near 2^64 --count 1", True),
        # The last three primes below 2^64, and then one more.
        ("--q-min 2^64-100 --count 3", False),
        ("--q-min 2^64-100 --count 4", True),
        ("--order 2^70 --q-bits 90 --count 1", False),  # By Proth's test.
        ("--safe --q-bits 70 --count 1", True),
    ],
)
def test_only_probable_primes_have_a_bound(flags, is_probable, form):
    outcome = run(f"list {flags} --format {form}")
    assert (outcome.out + outcome.err).count("A composite") == is_probable


def test_paragraphs_end_with_the_bound():
    outcome = run("list --q-min 2^100 --count 1 --root least")
    assert "at most 2^-64" in outcome.out and outcome.err == ""


def test_roots_and_certificates_are_further_columns():
    outcome = run(f"{NTT} --root generator --certificate --format csv")
    assert outcome.out.startswith("order,q,omega,certificate,generator\n")
    assert outcome.column("q") == NTT_PRIMES
    for row in outcome.rows:
        q, g = int(row["q"]), int(row["generator"])
        assert int(row["omega"]) == pow(g, (q - 1) >> 14, q)
        assert row["q"] in row["certificate"]
    text = run(f"{NTT} --root least").out
    assert text.count("  omega = ") == 5 and "the least number" in text


@pytest.mark.parametrize("whole", [False, True], ids=["unpacked", "packed"])
@pytest.mark.parametrize(
    "flags, code",
    [
        ("--q-max 40", 0),
        ("--q-max 40 --descending --count 7", 0),
        ("--near 2^64 --count 9", 0),
        ("--near 15 --q-max 30 --count 99", 1),
    ],
)
def test_a_broken_list_goes_on_after_its_last_prime(
    faulty, whole, flags, code
):
    def break_early(_, responses, context):
        for response in responses:
            if response.packed_q:
                response.packed_q = response.packed_q[: 8 * response.q_words]
                response.ClearField("total")
            yield response
            if response.packed_q or response.primes:
                context.abort(grpc.StatusCode.UNAVAILABLE, "gone")

    replica = faulty(break_early, whole=whole)
    line = f"list {flags} --format csv"
    outcome = run(f"{line} --target {replica.address}", code=code)
    assert outcome == run(line, code=code)
    resumed_after = [int(request.after) for request in replica.requests[1:]]
    assert resumed_after == outcome.column("q")[: len(resumed_after)]
    assert len(resumed_after) >= 6


def test_a_list_that_loses_a_prime_is_an_error(faulty):
    def drop_one(_, responses, context):
        yield from itertools.islice(responses, 2)
        yield from itertools.islice(responses, 1, None)

    line = f"list --q-max 99 --target {faulty(drop_one).address}"
    assert "miscounted" in run(line, code=3).err


def test_a_published_root():
    line = "root 3329 --order 256"
    assert run(line).out.startswith("17\n")
    assert run(f"{line} --format csv").out == "order,q,omega\n256,3329,17\n"
    [printed] = run(f"{line} --format jsonl").objects
    assert "p" not in printed
    assert [printed[x] for x in ("order", "q", "omega")] == [
        "256",
        "3329",
        "17",
    ]


@pytest.mark.parametrize(
    "q, order, omega, generator",
    [
        ("2^64-2^32+1", "2^32", 1753635133440165772, 7),
        ("998244353", "2^23", 15311432, 3),
    ],
)
def test_roots_from_the_generator(q, order, omega, generator):
    line = f"root {q} --order {order} --root generator"
    [row] = run(f"{line} --format csv").rows
    assert list(row.values())[2:] == [str(omega), str(generator)]
    assert f"least primitive root = {generator}\n" in run(line).out


@pytest.mark.parametrize(
    "words, complaint",
    [
        ("383953334664724481 --order 65536", "--order 32768"),
        ("561 --order 40", "composite"),
        ("--order 256", "one prime Q"),
        ("33x9 --order 256", "Q: "),
        ("3329 --order 256 --root random", "--root must be one of least,"),
    ],
)
def test_roots_that_are_refused(words, complaint):
    outcome = run(f"root {words}", code=2)
    assert complaint in outcome.err and outcome.out == ""
