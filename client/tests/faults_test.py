"""Both clients among replicas that die, drain, refuse and lie."""

import itertools
import socket

import grpc
import primeap
import pytest
from drivers import each_client, unbroken
from faulty_replica import Watch
from programs import wait_until

pytestmark = each_client
Code = grpc.StatusCode


def test_two_of_three_replicas_are_killed_in_mid_stream(rows, start_server):
    # Each replica is up only from just before its turn, so that both kills
    # hit the one that serves, with far more left than buffers can hold.
    metrics = ("--metrics-listen", "127.0.0.1:0")
    replicas = [start_server(*metrics) for _ in range(3)]
    addresses = [replica.address for replica in replicas]
    for waiting in replicas[1:]:
        waiting.kill()
    count = 600_000
    stream = rows(",".join(addresses), count, retry_for=60, calls=1)
    serving, got = replicas[0], []
    for address, share in zip(addresses[1:], (1, count * 3 // 5)):
        got += itertools.islice(stream, share)
        successor = start_server("--listen", address, *metrics)
        assert serving.triples_made() > 0
        serving.kill()
        serving = successor
    got += stream
    assert serving.triples_made() > 0
    assert "".join(got) == "".join(unbroken(count))


def test_a_draining_replica_hands_over(rows, start_server):
    first = start_server("--drain-seconds", "0")
    stream = rows(first.address, 150_000, retry_for=60)
    got = [next(stream)]
    first.process.terminate()
    assert first.process.wait() == 0
    start_server("--listen", first.address)
    assert got + list(stream) == unbroken(150_000)


def test_the_last_replicas_death_keeps_what_arrived(rows, start_server):
    only = start_server()
    stream = rows(only.address, 10**12, retry_for=0.1)
    got = [next(stream)]
    only.kill()
    with pytest.raises(primeap.UnavailableError, match=only.address):
        for row in stream:
            got.append(row)
    assert got == unbroken(len(got))


def test_no_replica_is_an_error_that_gives_the_cause(rows, dead_address):
    with pytest.raises(primeap.UnavailableError, match="Connection refused"):
        list(rows(dead_address, retry_for=0))
    with pytest.raises(primeap.DeadlineError, match="Connection refused"):
        list(rows(dead_address, retry_for=600, timeout=3))


def test_a_replica_that_never_answers_runs_out_the_timeout(rows):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        with pytest.raises(primeap.DeadlineError):
            list(rows(f"127.0.0.1:{silent.getsockname()[1]}", timeout=0.2))


@pytest.mark.parametrize(
    "code", [Code.UNAVAILABLE, Code.RESOURCE_EXHAUSTED, Code.CANCELLED, None]
)
def test_resumes_at_the_next_index_with_the_seed_it_drew(rows, faulty, code):
    def break_after_two(_, responses, context):
        yield from itertools.islice(responses, 3)
        if code:
            context.abort(code, "gone")

    replica = faulty(break_after_two)
    got = list(rows(replica.address, seed=None))
    asked = [(each.first_index, each.count) for each in replica.requests]
    assert asked == [(0, 5), (2, 3), (4, 1)]
    [seed] = {each.seed for each in replica.requests}
    assert len(bytes.fromhex(seed)) == 32
    assert got == unbroken(seed=seed)


def busy_for(calls):
    def behave(number, responses, context):
        if number < calls:
            context.abort(Code.RESOURCE_EXHAUSTED, "the queue is full")
        return responses

    return behave


def test_waits_while_busy(rows, faulty):
    replica = faulty(busy_for(7))
    assert list(rows(replica.address)) == unbroken()
    assert len(replica.requests) == 8


def test_grpc_makes_five_attempts_of_its_own(rows, faulty):
    replica = faulty(busy_for(1000))
    with pytest.raises(primeap.BusyError, match="the queue is full"):
        list(rows(replica.address, retry_for=0))
    assert len(replica.requests) == 5


def test_a_busy_replica_is_passed_over(rows, faulty, server):
    replica = faulty(busy_for(1000))
    assert list(rows(f"{replica.address},{server.address}")) == unbroken()


def test_calls_take_the_replicas_in_turn(rows, faulty):
    def one_result_a_call(_, responses, context):
        return itertools.islice(responses, 2)

    replicas = [faulty(one_result_a_call) for _ in range(3)]
    target = ",".join(replica.address for replica in replicas)
    assert list(rows(target, 12)) == unbroken(12)
    assert all(replica.requests for replica in replicas)


def test_a_refusal_is_not_repeated(rows, faulty):
    def refuse(_, responses, context):
        context.abort(Code.INVALID_ARGUMENT, "never")

    replica = faulty(refuse)
    with pytest.raises(primeap.InvalidArgumentError, match="never"):
        list(rows(replica.address))
    assert len(replica.requests) == 1


def test_a_gap_in_the_indexes_is_an_error(rows, faulty):
    def skip_one(_, responses, context):
        return (each for i, each in enumerate(responses) if i != 2)

    with pytest.raises(primeap.Error, match="out of sequence"):
        list(rows(faulty(skip_one).address))


def test_streams_of_two_formats_are_never_joined(rows, faulty):
    def new_format_each_call(number, responses, context):
        head = next(responses)
        head.plan.stream_format += number
        yield from (head, next(responses))

    with pytest.raises(primeap.Error, match="disagree"):
        list(rows(faulty(new_format_each_call).address))


def test_a_reader_that_leaves_cancels_the_call(rows, faulty):
    stream = rows(faulty(watch := Watch()).address, 10**12)
    assert next(stream) == unbroken(1)[0]
    stream.close()
    assert wait_until(lambda: watch.ended)
