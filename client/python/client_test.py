"""The Python client against a real server."""

import multiprocessing
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from types import SimpleNamespace

import grpc
import primeap
import pytest
from oracle import cases, is_triple
from primeap import _retrier


@pytest.fixture(scope="module")
def client(server):
    with primeap.Client(server.address) as shared:
        yield shared


def test_plain_ints_and_the_bounds(client):
    one = client.generate(q_bits=62, seed="job-1")
    assert {type(n) for n in one[0]} == {int}
    assert is_triple(one.p, one.q, one.omega) and one.q.bit_length() == 62
    assert one.plan == client.plan(q_bits=62)
    assert one.plan.composite == (0, "proven")
    assert not one.plan.failure.proven and one.plan.q_divides is None
    assert one[0].p_evidence == "deterministic"


@pytest.mark.parametrize("case", cases("stream-format-1.jsonl"))
def test_stream_format(client, case):
    expected = case["results"]
    batch = client.generate(
        seed=case["seed"],
        first_index=expected[0]["index"],
        count=len(expected),
        **case["parameters"],
    )
    assert len(batch) == len(expected)
    for got, want in zip(batch.results, expected):
        assert got.index == want["index"]
        assert list(got.draws) == want["draws_of_last_attempt"]
        if "failed_step" in want:
            assert got.step == want["failed_step"]
        else:
            assert list(got) == [int(want[k]) for k in ("p", "q", "omega")]


@pytest.mark.parametrize("case", cases("plans.jsonl"))
def test_plans(client, case):
    plan = client.plan(**case["parameters"])
    for name in ("p_min", "p_max", "q_min", "q_max"):
        assert getattr(plan, name) == int(case[name])
    assert list(plan.budget) == case["budget"]
    assert plan.failure.proven == case["failure_is_proven"]
    for name in case.keys() & {"failure", "same_q", "q_divides", "p_divides"}:
        expected = pytest.approx(case[name], rel=1e-9, abs=2.3e-308)
        assert getattr(plan, name).at_most == expected


def test_a_drawn_seed_replays(client):
    first = client.generate(q_bits=62, count=3)
    assert client.generate(q_bits=62, count=3, seed=first.seed) == first
    assert client.generate(q_bits=62).seed != first.seed


def test_a_stream_is_lazy(client):
    with client.stream(q_bits=62, count=2**60, seed=7) as stream:
        assert stream.plan.q_max == 2**62 - 1
        head = [next(stream) for _ in range(3)]
    assert head == client.generate(q_bits=62, count=3, seed="7").triples
    assert list(stream) == []


def test_a_fail_cannot_pass_for_a_triple(client):
    batch = client.generate(p=47, q_max=282)
    [failure] = batch.results
    assert failure.step == "q"
    for read in (lambda: batch.q, lambda: list(batch), lambda: [*failure]):
        with pytest.raises(primeap.SearchFailedError, match="q_max"):
            read()


def test_extras(client):
    [t] = client.generate(p=65537, q_bits=62, two_adicity=24, lift_power=3)
    assert t.p == 65537 and pow(t.two_adic_root, 2**23, t.q) == t.q - 1
    assert t.lifted_omega == pow(t.omega, t.q**2, t.q**3)


def test_proofs(client):
    batch = client.generate(p_bits=65, q_bits=150, primality="proven")
    assert batch[0].q_evidence == "aprcl" and batch.plan.composite.at_most == 0
    [t] = client.generate(p_bits=60, q_bits=110, certificate=True)
    assert str(t.q) in t.certificate


def test_verify(client):
    assert client.verify(11, 23, 2).composite == (0, "proven")
    verdict = client.verify(11, 1541, 9)
    assert not verdict
    assert (verdict.defect, verdict.reason) == (
        "q_not_prime",
        "q is composite",
    )
    [big] = client.generate()
    bound = client.verify(*big, composite_probability=2**-200).composite
    assert 0 < bound.at_most <= 2**-200
    assert client.verify(3, 3**10000, 2).defect == "q_not_prime"


def test_verify_all_takes_more_than_one_call_can(client):
    triples = [(11, 23, 2)] * 12000 + [(11, 23, 5)]
    verdicts = client.verify_all(iter(triples))
    assert [v.valid for v in verdicts] == [True] * 12000 + [False]
    with pytest.raises(ValueError, match=r"^triples\[12001\]\.q"):
        client.verify_all(triples + [(11, -23, 2)])


def test_distinct(client):
    sizes = dict(p_bits=10, q_bits=14, seed="s")
    firsts = {}
    for result in client.generate(count=2000, **sizes).results:
        if isinstance(result, primeap.Triple):
            firsts.setdefault(result.q, result)
    distinct = client.generate(count=60, distinct=True, **sizes)
    assert distinct.triples == list(firsts.values())[:60]


def test_more_distinct_primes_than_exist(client):
    found = []
    with pytest.raises(primeap.RangeExhaustedError, match="only 3 of 5"):
        for triple in client.stream(p=11, q_max=100, count=5, distinct=True):
            found.append(triple.q)
    assert sorted(found) == [23, 67, 89]
    with pytest.raises(primeap.RangeExhaustedError, match="last index"):
        client.generate(
            p=3, q_max=7, count=2, first_index=2**63 - 3, distinct=True
        )


@pytest.mark.parametrize("limit", [640, 4300])
def test_numbers_past_pythons_limit_on_digits(client, limit):
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(limit)
    try:
        plan = client.plan(p_bits=64, q_max=3**10000)
        assert plan.q_max == 3**10000 and hex(3**10000) in repr(plan)
        batch = client.generate(q_bits=62, lift_power=300)
        [t] = pickle.loads(pickle.dumps(batch))
        assert pow(t.lifted_omega, t.p, t.q**300) == 1
        assert hex(t.lifted_omega) in repr(batch)
        assert sys.get_int_max_str_digits() == limit
    finally:
        sys.set_int_max_str_digits(before)


def test_other_kinds_of_number(client):
    class SageInteger:
        def __index__(self):
            return 40

    like = client.plan(p_bits=SageInteger(), epsilon=Fraction(1, 4), mu=None)
    assert like == client.plan(lambda_bound="2^39", epsilon=0.25)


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
        dict(seed=""),
        dict(seed="é" * 129),
        dict(seed="\udcff"),
        dict(seed=b"bytes"),
    ],
)
def test_bad_arguments_are_named(client, arguments):
    with pytest.raises(primeap.InvalidArgumentError) as caught:
        client.stream(**arguments)
    assert str(caught.value).startswith(next(iter(arguments)))
    assert pickle.loads(pickle.dumps(caught.value)).args == caught.value.args


def test_a_misspelt_parameter(client):
    with pytest.raises(TypeError, match="'qbits'.*q_bits"):
        client.generate(qbits=62)


def test_the_target_may_be_a_list_or_in_the_environment(server, monkeypatch):
    assert primeap.Client([server.address] * 2).plan(p=3).p_max == 3
    monkeypatch.setenv("PRIMEAP_TARGET", server.address)
    assert primeap.Client().target == server.address


def fetch(client, index):
    return client.generate(q_bits=62, seed="s", first_index=index)[0]


def test_threads_and_processes_share_a_client(client):
    expected = client.generate(q_bits=62, seed="s", count=16).triples
    with ThreadPoolExecutor(8) as threads:
        assert list(threads.map(fetch, [client] * 16, range(16))) == expected
    with multiprocessing.get_context("spawn").Pool(1) as workers:
        assert workers.apply(fetch, (client, 5)) == expected[5]


@pytest.mark.parametrize(
    "method",
    ["Generate", "GenerateStream", "ComputePlan", "Verify", "MeasureDensity"],
)
def test_a_malformed_request_is_the_callers_fault(server, method):
    with grpc.insecure_channel(server.address) as channel:
        call = channel.unary_stream(f"/primeap.v1.TripleService/{method}")
        with pytest.raises(grpc.RpcError, match="not a valid message") as err:
            list(call(b"\xff\xff"))
    assert err.value.code() == grpc.StatusCode.INVALID_ARGUMENT


def test_the_last_pause_ends_with_the_retry_window(monkeypatch):
    pauses = []
    clock = SimpleNamespace(monotonic=lambda: sum(pauses), sleep=pauses.append)
    monkeypatch.setattr(_retrier, "time", clock)
    retrier = _retrier.Retrier(_retrier.Patience(None, 5, 30))
    with pytest.raises(primeap.UnavailableError):
        for _ in range(100):
            retrier.pause_or_raise(primeap.UnavailableError("down"))
    assert sum(pauses) == pytest.approx(5)
