"""What only a Client has. api_test.py has what it shares."""

import itertools
import multiprocessing
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import grpc
import primeap
import pytest
from primeap import _retrier
from primeap.v1 import primeap_pb2 as pb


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


def test_a_busy_servers_pushback_lengthens_the_pause(monkeypatch, faulty):
    def busy_at_first(number, responses, context):
        if number < 5:  # gRPC makes the first five tries by itself.
            pushback = "20000" if number == 4 else "1"
            context.set_trailing_metadata(
                [("grpc-retry-pushback-ms", pushback)]
            )
            context.abort(grpc.StatusCode.RESOURCE_EXHAUSTED, "busy")
        return responses

    pauses = []
    clock = SimpleNamespace(monotonic=lambda: sum(pauses), sleep=pauses.append)
    monkeypatch.setattr(_retrier, "time", clock)
    primeap.Client(faulty(busy_at_first).address).generate(q_bits=62)
    assert pauses == [20]


@pytest.mark.parametrize(
    "arguments",
    [
        dict(order=16, q_max=5000),
        dict(order=16, near=2**64, count=9, root="least"),
        dict(q_max=2**70, descending=True, count=8),
    ],
)
def test_a_broken_list_resumes(client, faulty, arguments):
    def break_after_four(_, responses, context):
        yield from itertools.islice(responses, 5)
        context.abort(grpc.StatusCode.UNAVAILABLE, "gone")

    replica = faulty(break_after_four)
    primes = list(primeap.Client(replica.address).list_primes(**arguments))
    assert primes == list(client.list_primes(**arguments))
    assert len(replica.requests) >= len(primes) / 4 >= 2


def test_a_broken_total_starts_again(faulty):
    def end_early_once(number, responses, context):
        return responses if number else itertools.islice(responses, 1)

    client = primeap.Client(faulty(end_early_once).address)
    assert client.list_primes(q_max=1000, total=True) == 168


def test_distinct_obeys_the_servers_rule(faulty):
    def impatient(_, responses, context):
        head = next(responses)
        head.distinct_rule.CopyFrom(
            pb.DistinctRule(patience=5, patience_per_q=2, advice="Try `p`.")
        )
        return itertools.chain([head], responses)

    client = primeap.Client(faulty(impatient).address)
    with pytest.raises(primeap.RangeExhaustedError, match="after 7 .* Try p."):
        client.generate(p=3, q_max=7, count=2, distinct=True)
