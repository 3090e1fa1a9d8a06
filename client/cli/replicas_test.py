"""One large call, shared out over replicas that lag, freeze, die or refuse."""

import contextlib
import fcntl
import itertools
import mmap
import subprocess
import sys
import termios
import threading

import grpc
import pytest
from faulty_replica import Race, Watch, costly, hang, pass_on, without_cost
from old_replica import OldReplica
from programs import PATIENCE, command, run, wait_until

COUNT = 600_000
LARGE = f"generate --q-bits 62 --seed s --format csv --count {COUNT}"


@pytest.fixture(scope="module")
def whole():
    return run(LARGE).out


def target_of(*replicas):
    return "--target " + ",".join(replica.address for replica in replicas)


def assert_whole(line, whole):
    is_same = run(f"{LARGE} {line}").out == whole  # Too long for a diff.
    assert is_same


def test_every_replica_gets_shares(faulty, whole):
    replicas = [faulty(pass_on, whole=True) for _ in range(3)]
    assert_whole(target_of(*replicas), whole)
    for replica in replicas:
        shares = [r for r in replica.requests if r.count < COUNT]
        assert len(shares) >= 2 and all(share.packed for share in shares)


def test_calls_to_a_proxy_overlap(faulty, whole):
    all_there = threading.Barrier(4, timeout=PATIENCE)

    def meet(number, responses, context):
        if 1 <= number <= 4:
            all_there.wait()
        return responses

    assert_whole(target_of(faulty(meet, whole=True)), whole)


@pytest.mark.parametrize(
    "line",
    [
        "generate --q-bits 62 --count 50000 --format csv",
        "generate --count 20",
        f"{LARGE} --parallel-calls 1",
    ],
)
def test_a_small_call_is_not_shared(faulty, line):
    replicas = [faulty(pass_on, whole=True) for _ in range(2)]
    run(f"{line} {target_of(*replicas)}")
    assert sum(len(replica.requests) for replica in replicas) == 1


def test_a_replica_that_freezes_holds_nothing_up(faulty, server, whole):
    def freeze(_, responses, context):
        yield from itertools.islice(responses, 2)
        hang(context)

    frozen = faulty(freeze, whole=True)
    assert_whole(target_of(frozen, server), whole)
    assert len(frozen.requests) >= 2


def test_calls_that_freeze_behind_a_proxy_hold_nothing_up(faulty, whole):
    def freeze_four_in_a_row(number, responses, context):
        if 5 <= number < 9:
            hang(context)
        return responses

    assert_whole(target_of(faulty(freeze_four_in_a_row, whole=True)), whole)


def test_a_slow_replica_does_little_of_the_work(faulty, whole):
    race = Race()
    # The slow one sends one result at a time, and none of them packed.
    replicas = faulty(race.slow), faulty(race.quick, whole=True)
    assert_whole(target_of(*replicas), whole)
    assert 0 < len(race.sent) < COUNT / 100


def test_servers_that_state_no_cost_get_shares_too(faulty, whole):
    replicas = [faulty(without_cost, whole=True) for _ in range(2)]
    assert_whole(target_of(*replicas), whole)
    assert all(len(replica.requests) > 2 for replica in replicas)


def test_the_plans_cost_decides_on_shares(faulty):
    replica = faulty(costly, whole=True)
    line = "generate --q-bits 62 --seed s --count 12"
    assert run(f"{line} {target_of(replica)}") == run(line)
    assert [each.count for each in replica.requests] == [12] + [2] * 6


def test_shares_pass_over_dead_and_old_replicas(server, dead_address):
    with contextlib.closing(OldReplica(server.address)) as old:
        target = f"{target_of(old, server)},{dead_address}"
        line = "generate --order 256 --q-bits 900 --count 200 --seed s"
        assert run(f"{line} {target}") == run(line)
        assert len(old.calls) >= 2


def test_a_killed_replica_loses_no_result(start_server, server, whole):
    doomed = start_server()
    line = command(f"{LARGE} {target_of(doomed, server)}")
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as process:
        start = process.stdout.read(100_000)
        doomed.kill()
        is_same = start + process.stdout.read() == whole
    assert is_same and process.returncode == 0


def is_full(pipe):
    """Its first and last pages may be part empty."""
    held = fcntl.ioctl(pipe, termios.FIONREAD, bytes(4))
    room = fcntl.fcntl(pipe, fcntl.F_GETPIPE_SZ)
    return int.from_bytes(held, sys.byteorder) >= room - 2 * mmap.PAGESIZE


def test_a_reader_that_stalls_stops_the_asking(faulty):
    proxy = faulty(watch := Watch(), whole=True)
    line = command(f"{LARGE}000 {target_of(proxy)}")
    with subprocess.Popen(line, stdout=subprocess.PIPE) as process:
        process.stdout.read(2_000_000)
        wait_until(
            lambda: is_full(process.stdout)
            and len(watch.ended) == len(proxy.requests)
        )
        process.kill()
    ends = [share.first_index + share.count for share in proxy.requests[1:]]
    assert 50_000 < max(ends) < 500_000


def test_an_error_comes_after_all_the_results_before_it(faulty, whole):
    def refuse_from_the_middle(number, responses, context):
        for response in responses:
            if response.packed.first_index >= COUNT // 2:
                context.abort(grpc.StatusCode.INVALID_ARGUMENT, "too hard")
            yield response

    proxy = faulty(refuse_from_the_middle, whole=True)
    outcome = run(f"{LARGE} {target_of(proxy)}", code=2)
    assert "too hard" in outcome.err and whole.startswith(outcome.out)
    assert outcome.out.count("\n") > COUNT // 2


def test_a_server_with_room_for_one_call_is_enough(faulty, whole):
    def refuse_shares(number, responses, context):
        if proxy.requests[number].count < COUNT // 2:
            context.abort(grpc.StatusCode.RESOURCE_EXHAUSTED, "full")
        return responses

    proxy = faulty(refuse_shares, whole=True)
    assert_whole(f"--retry-for 0 {target_of(proxy)}", whole)


@pytest.mark.parametrize("form", ["text", "csv", "jsonl"])
@pytest.mark.parametrize(
    "flags",
    [
        "--p-bits 10 --q-bits 14",
        "--p-bits 10 --q-bits 14 --distinct",
        "--p-bits 70 --q-max 2^130",
        "--order 2^70 --q-bits 200",
    ],
)
def test_packed_results_print_as_unpacked_ones_do(faulty, flags, form):
    line = f"generate {flags} --count 60 --seed s --format {form}"
    unpacked = run(f"{line} {target_of(faulty(pass_on))}", code=None)
    assert unpacked.code < 2 and unpacked == run(line, code=None)


@pytest.mark.parametrize("column", ["p", "q", "omega", "outcomes"])
def test_a_short_column_is_an_error(faulty, column):
    def shorten(_, responses, context):
        for response in responses:
            cells = getattr(response.packed, column)
            setattr(response.packed, column, cells[:-8])
            yield response

    line = f"generate --q-bits 62 {target_of(faulty(shorten, whole=True))}"
    assert "do not fit together" in run(line, code=3).err
