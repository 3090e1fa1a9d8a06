"""Generating and verifying, by a Client and by the plain functions alike."""

import pickle
import sys
from fractions import Fraction

import numpy
import primeap
import pytest
from oracle import cases, is_triple


def test_plain_ints_and_the_bounds(api):
    one = api.generate(q_bits=62, seed="job-1")
    assert {type(n) for n in one[0]} == {int}
    assert is_triple(one.p, one.q, one.omega) and one.q.bit_length() == 62
    assert one.plan == api.plan(q_bits=62)
    assert one.plan.composite == (0, "proven")
    assert not one.plan.failure.proven and one.plan.q_divides is None
    assert one[0].p_evidence == "deterministic"


@pytest.mark.parametrize(
    "case", cases("stream-format-1.jsonl") + cases("orders.jsonl")
)
def test_stored_seeds_give_their_triples(api, case):
    expected = case["results"]
    batch = api.generate(
        seed=case["seed"],
        first_index=expected[0]["index"],
        count=len(expected),
        **case["parameters"],
    )
    assert len(batch) == len(expected)
    for got, want in zip(batch.results, expected):
        assert got.index == want["index"]
        if "draws_of_last_attempt" in want:
            assert list(got.draws) == want["draws_of_last_attempt"]
        if "q" not in want:
            assert got.step == want.get("failed_step", got.step)
            assert isinstance(got, primeap.Failure)
        else:
            want = {"p": case["parameters"].get("order"), **want}
            assert list(got) == [int(want[k]) for k in ("p", "q", "omega")]


@pytest.mark.parametrize("case", cases("plans.jsonl"))
def test_stored_plans_are_reproduced(api, case):
    plan = api.plan(**case["parameters"])
    for name in ("p_min", "p_max", "q_min", "q_max"):
        assert getattr(plan, name) == int(case[name])
    assert list(plan.budget) == case["budget"]
    assert plan.failure.proven == case["failure_is_proven"]
    for name in case.keys() & {"failure", "same_q", "q_divides", "p_divides"}:
        expected = pytest.approx(case[name], rel=1e-9, abs=2.3e-308)
        assert getattr(plan, name).at_most == expected


def test_a_drawn_seed_replays(api):
    first = api.generate(q_bits=62, count=3)
    assert api.generate(q_bits=62, count=3, seed=first.seed) == first
    assert api.generate(q_bits=62).seed != first.seed


def test_a_stream_is_lazy(api):
    with api.stream(q_bits=62, count=2**60, seed=7) as stream:
        assert stream.plan.q_max == 2**62 - 1
        head = [next(stream) for _ in range(3)]
    assert head == api.generate(q_bits=62, count=3, seed="7").triples
    assert list(stream) == []


def test_a_fail_cannot_pass_for_a_triple(api):
    batch = api.generate(p=47, q_max=282)
    [failure] = batch.results
    assert failure.step == "q"
    for read in (lambda: batch.q, lambda: list(batch), lambda: [*failure]):
        with pytest.raises(primeap.SearchFailedError, match="q_max"):
            read()


def test_extras_are_right(api):
    [t] = api.generate(p=65537, q_bits=62, two_adicity=24, lift_power=3)
    assert t.p == 65537 and pow(t.two_adic_root, 2**23, t.q) == t.q - 1
    assert t.lifted_omega == pow(t.omega, t.q**2, t.q**3)


def test_proven_triples_have_no_doubt(api):
    batch = api.generate(p_bits=65, q_bits=150, primality="proven")
    assert batch[0].q_evidence in ("aprcl", "ecpp", "cube_root")
    assert batch.plan.composite.at_most == 0
    [t] = api.generate(p_bits=60, q_bits=110, certificate=True)
    assert str(t.q) in t.certificate


def test_verify(api):
    assert api.verify(11, 23, 2).composite == (0, "proven")
    verdict = api.verify(11, 1541, 9)
    assert not verdict
    assert (verdict.defect, verdict.reason) == (
        "q_not_prime",
        "q is composite",
    )
    [big] = api.generate()
    bound = api.verify(*big, composite_probability=2**-200).composite
    assert 0 < bound.at_most <= 2**-200
    assert api.verify(3, 3**10000, 2).defect == "q_not_prime"


def test_verify_all_takes_more_than_one_call_can(api):
    triples = [(11, 23, 2)] * 12000 + [(11, 23, 5)]
    verdicts = api.verify_all(iter(triples))
    assert [v.valid for v in verdicts] == [True] * 12000 + [False]
    with pytest.raises(ValueError, match=r"^triples\[12001\]\.q"):
        api.verify_all(triples + [(11, -23, 2)])


def test_distinct_keeps_each_q_once(api):
    sizes = dict(p_bits=10, q_bits=14, seed="s")
    firsts = {}
    for result in api.generate(count=2000, **sizes).results:
        if isinstance(result, primeap.Triple):
            firsts.setdefault(result.q, result)
    distinct = api.generate(count=60, distinct=True, **sizes)
    assert distinct.triples == list(firsts.values())[:60]


def test_more_distinct_primes_than_exist(api):
    found = []
    with pytest.raises(primeap.RangeExhaustedError, match="only 3 of 5"):
        for triple in api.stream(p=11, q_max=100, count=5, distinct=True):
            found.append(triple.q)
    assert sorted(found) == [23, 67, 89]
    with pytest.raises(primeap.RangeExhaustedError, match="last index"):
        api.generate(
            p=3,
            q_max=13,
            seed="0",
            count=2,
            first_index=2**63 - 2,
            distinct=True,
        )


@pytest.mark.parametrize("limit", [640, 4300])
def test_numbers_past_pythons_limit_on_digits(api, limit):
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(limit)
    try:
        plan = api.plan(p_bits=64, q_max=3**10000)
        assert plan.q_max == 3**10000 and hex(3**10000) in repr(plan)
        batch = api.generate(q_bits=62, lift_power=300)
        [t] = pickle.loads(pickle.dumps(batch))
        assert pow(t.lifted_omega, t.p, t.q**300) == 1
        assert hex(t.lifted_omega) in repr(batch)
        assert sys.get_int_max_str_digits() == limit
    finally:
        sys.set_int_max_str_digits(before)


def test_other_kinds_of_number(api):
    class SageInteger:
        def __index__(self):
            return 40

    like = api.plan(p_bits=SageInteger(), epsilon=Fraction(1, 4), mu=None)
    assert like == api.plan(lambda_bound="2^39", epsilon=0.25)


@pytest.mark.parametrize(
    "arguments",
    [
        dict(q_bits=40, p_bits=40),
        dict(p=561),
        dict(p=-7),
        dict(lambda_bound=1e12),
        dict(q_bits=62.5),
        dict(q_bits=-1),
        dict(q_bits=2**32 + 62),
        dict(p_bits=0),
        dict(p_bits=9, rule="tight"),
        dict(rule="best"),
        dict(epsilon=0),
        dict(epsilon="small"),
        dict(max_attempts=0),
        dict(count=0),
        dict(first_index=2**63),
        dict(count=2, first_index=2**63 - 1),
        dict(threads=0),
        dict(p=""),
        dict(p="7\0"),
        dict(seed=""),
        dict(seed="é" * 129),
        dict(seed="\udcff"),
        dict(seed=b"bytes"),
    ],
)
def test_bad_arguments_are_named(api, arguments):
    with pytest.raises(primeap.InvalidArgumentError) as caught:
        api.stream(**arguments)
    assert str(caught.value).startswith(next(iter(arguments)))
    assert pickle.loads(pickle.dumps(caught.value)).args == caught.value.args


def test_a_misspelt_parameter(api):
    for call in api.generate, api.plan, api.moduli, api.list_primes:
        with pytest.raises(TypeError, match="'qbits'.*q_bits") as caught:
            call(qbits=62)
        assert isinstance(caught.value, primeap.Error)
    with pytest.raises(primeap.UnknownParameterError, match="primality"):
        api.verify(11, 23, 2, primalty="proven")


@pytest.mark.parametrize(
    "field, arguments",
    [
        ("epsilon", dict(epsilon=2)),
        ("p", dict(p=561)),
        ("mu", dict(mu=0.5)),
        ("p_bits", dict(p_bits=9, rule="tight")),
    ],
)
def test_an_errors_suggestions_work(api, field, arguments):
    with pytest.raises(primeap.InvalidArgumentError) as caught:
        api.plan(**arguments)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.field == field
    api.plan(**{**arguments, **error.suggestions})


@pytest.mark.parametrize(
    "arguments",
    [
        dict(q_bits=62, count=9000, first_index=2**63 - 9000),
        dict(p_bits=10, q_bits=12, count=300),  # With many FAILs.
        dict(p_bits=10, q_bits=14, count=30, distinct=True),
        dict(order=12, q_max=2**64, count=20),
        dict(q_bits=62, two_adicity=9, count=20),
    ],
)
def test_an_array_has_the_triples(api, arguments):
    array = api.generate_array(seed="a", **arguments)
    assert array.dtype == numpy.uint64
    assert array.tolist() == [
        [each.index, *each]
        for each in api.generate(seed="a", **arguments).results
        if isinstance(each, primeap.Triple)
    ]


def test_an_array_refuses_what_it_cannot_hold(api):
    with pytest.raises(primeap.InvalidArgumentError, match="^q_bits"):
        api.generate_array(q_bits=65)
    with pytest.raises(primeap.InvalidArgumentError, match="^count"):
        api.generate_array(q_bits=62, count=2**62)


def test_results_print_briefly(api):
    batch = api.generate(q_bits=62, seed="a", count=1000)
    assert "<994 more>" in repr(batch) and len(repr(batch)) < 2000
    assert eval(repr(batch[0]), vars(primeap)) == batch[0]
