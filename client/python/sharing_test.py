"""One large call over several replicas, some of which misbehave."""

import itertools
import signal
import threading
import zlib

import grpc
import primeap
import pytest
from faulty_replica import Race, Watch, costly, hang, pass_on, without_cost
from programs import PATIENCE, wait_until

LARGE = dict(q_bits=62, seed="s", count=700_000, first_index=5)


@pytest.fixture(scope="module")
def expected(server):
    whole = primeap.Client(server.address, parallel_calls=1)
    return zlib.crc32(whole.generate_array(**LARGE))


def fetch(*replicas, **options):
    target = [replica.address for replica in replicas]
    with primeap.Client(target, timeout=PATIENCE, **options) as client:
        return zlib.crc32(client.generate_array(**LARGE))


def freeze(responses, context):
    """Sends the header and one chunk, and then nothing, with no error."""
    yield from itertools.islice(responses, 2)
    hang(context)


def test_every_replica_has_a_share(faulty, expected):
    replicas = [faulty(pass_on, whole=True) for _ in range(3)]
    assert fetch(*replicas) == expected
    assert all(len(replica.requests) >= 2 for replica in replicas)


def test_a_small_call_stays_one_call(faulty):
    replica = faulty(pass_on, whole=True)
    primeap.Client(replica.address).generate_array(q_bits=62, count=100_000)
    primeap.Client(replica.address).generate(count=100)
    fetch(replica, parallel_calls=1)
    assert [request.packed for request in replica.requests] == [True] * 3


def test_a_frozen_replica_costs_only_its_share(faulty, server, expected):
    frozen = faulty(lambda _, *call: freeze(*call), whole=True)
    assert fetch(frozen, server) == expected
    assert frozen.requests


def test_frozen_calls_behind_a_proxy_cost_only_their_shares(faulty, expected):
    def proxy(number, responses, context):
        return freeze(responses, context) if number % 3 == 1 else responses

    assert fetch(faulty(proxy, whole=True)) == expected


def test_a_slow_replica_does_little(faulty, expected):
    race = Race()
    # The slow one sends one result at a time.
    assert fetch(faulty(race.slow), faulty(race.quick, whole=True)) == expected
    assert 0 < len(race.sent) < LARGE["count"] / 100


def test_servers_that_state_no_cost_get_shares_too(faulty, expected):
    replicas = [faulty(without_cost, whole=True) for _ in range(2)]
    assert fetch(*replicas) == expected
    assert all(len(replica.requests) > 2 for replica in replicas)


def test_the_plans_cost_decides_on_shares(faulty):
    replica = faulty(costly, whole=True)
    sizes = dict(q_bits=62, seed="s", count=12)
    shared = primeap.Client(replica.address).generate(**sizes)
    assert shared == primeap.generate(**sizes)
    assert [each.count for each in replica.requests] == [12] + [2] * 6


@pytest.mark.parametrize("fate", [signal.SIGKILL, signal.SIGSTOP])
def test_a_dead_or_stopped_server_loses_no_result(start_server, server, fate):
    doomed = start_server()
    client = primeap.Client([doomed.address, server.address])
    sizes = dict(q_bits=256, seed="s", count=40_000)
    stream = client.stream(**sizes)
    results = [next(stream)]
    doomed.process.send_signal(fate)
    results += stream
    assert results == list(primeap.stream(**sizes))


def test_a_server_that_takes_one_call_is_enough(faulty, expected):
    def refuse_shares(number, responses, context):
        if replica.requests[number].count < LARGE["count"] // 2:
            context.abort(grpc.StatusCode.RESOURCE_EXHAUSTED, "full")
        return responses

    replica = faulty(refuse_shares, whole=True)
    assert fetch(replica, retry_busy_for=0) == expected


def test_an_error_comes_after_the_results_before_it(faulty):
    def refuse_one_index(_, responses, context):
        for response in responses:
            if 0 <= 5000 - response.packed.first_index < response.packed.count:
                refused.append(response.packed.first_index)
                context.abort(grpc.StatusCode.INVALID_ARGUMENT, "too hard")
            yield response

    refused, indexes = [], []
    client = primeap.Client(faulty(refuse_one_index, whole=True).address)
    with pytest.raises(primeap.InvalidArgumentError, match="too hard"):
        for triple in client.stream(q_bits=256, count=10**9):
            indexes.append(triple.index)
    assert indexes == list(range(refused[-1]))


def test_little_is_fetched_ahead_and_leaving_ends_it(faulty):
    replica = faulty(watch := Watch(), whole=True)
    threads = set(threading.enumerate())
    with primeap.Client(replica.address).stream(q_bits=62, count=2**60) as s:
        for _ in range(200_000):
            next(s)
        ahead = sum(each.count for each in replica.requests[1:]) - 200_000
        assert 0 < 40 * ahead < 40 << 20
    assert wait_until(lambda: len(watch.ended) == len(replica.requests))
    assert wait_until(
        lambda: not any(
            "_receive" in each.name
            for each in {*threading.enumerate()} - threads
        )
    )
