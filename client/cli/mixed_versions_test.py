"""The command among replicas that are too old for some of its requests."""

import contextlib
import itertools

import pytest
from faulty_replica import FaultyReplica
from old_replica import OldReplica
from programs import run

NEW = {
    "generate --order 256 --q-bits 40 --seed s --count 3": "--order",
    "generate --q-bits 40 --root least --seed s --distinct": "--root",
    "plan --p 5 --q-min 2^30 --q-max 2^40": "--q-min",
    # Without its order, an old replica refuses this range.
    "generate --order 1 --q-bits 2 --seed s": "--order",
    "list --q-max 100": "ListPrimes",
    "root 3329 --order 256": "FindRoot",
    "moduli --q-bits 62 --product-bits 99 --seed s": "GenerateModuli",
}
# What version 0.2.0 lacks too.
NEWER = {
    "generate --safe --q-bits 40 --root least --seed s": "--safe",
    "plan --order 4 --q-residue 2 --q-modulus 3 --q-bits 40": "--q-residue",
    "list --safe --q-max 100": "--safe",
    "list --q-residue -1 --q-modulus 4 --q-max 99 --total": "--q-residue",
    "moduli --safe --q-bits 62 --product-bits 99 --seed s": "--safe",
}


@pytest.fixture
def old(server):
    with contextlib.ExitStack() as stack:
        yield lambda **version: stack.enter_context(
            contextlib.closing(OldReplica(server.address, **version))
        )


@pytest.mark.parametrize("line, feature", NEW.items())
def test_an_old_answer_to_a_new_request_is_never_used(old, line, feature):
    target = old().address
    outcome = run(f"{line} --target {target} --retry-for 0", code=3)
    assert outcome.out == ""
    assert outcome.err == (
        f"primeap: {feature} needs a server of version 0.2.0 or later, "
        f"but {target} is older\n"
    )


@pytest.mark.parametrize("line", NEW)
def test_the_one_new_replica_is_found(old, server, line):
    target = ",".join([old().address, old().address, server.address])
    assert run(f"{line} --target {target}") == run(line)


@pytest.mark.parametrize("version", ["0.1.0", "0.2.0"])
@pytest.mark.parametrize("line, feature", NEWER.items())
def test_a_class_needs_version_three(old, server, line, feature, version):
    target = old(version=version).address
    assert run(f"{line} --target {target} --retry-for 0", code=3)[1:] == (
        "",
        f"primeap: {feature} needs a server of version 0.3.0 or later, "
        f"but {target} is older\n",
    )
    assert run(f"{line} --target {target},{server.address}") == run(line)


def test_version_two_serves_and_refuses_what_it_knows(old, server):
    replica = old(version="0.2.0")
    for line in NEW:
        assert run(f"{line} --target {replica.address}") == run(line)
    line = "plan --order 0 --target"
    refusal = run(line, server.address, code=2)
    assert run(line, replica.address, code=2) == refusal
    assert len(replica.calls) == len(NEW) + 1


def test_a_new_replica_has_the_last_word_on_a_refusal(old, server):
    line = "generate --order 0 --q-bits 2"
    target = f"{old().address},{server.address}"
    refusal = run(f"{line} --target {server.address}", code=2)
    assert run(f"{line} --target {target}", code=2) == refusal


@pytest.mark.parametrize(
    "line, code",
    [
        ("generate --q-bits 62 --seed s --count 2000 --format csv", 0),
        ("generate --p 11 --q-max 99 --seed s --count 4 --distinct", 1),
        ("generate --p-bits 40 --q-bits 40", 2),
        ("plan --rule tight", 0),
        ("verify 11 23 2", 0),
    ],
)
def test_old_requests_work_on_an_old_replica(old, line, code):
    replica = old()
    outcome = run(f"{line} --target {replica.address}", code=code)
    assert outcome.out == run(line, code=code).out
    assert code != 2 or len(replica.calls) == 1


def test_a_stream_never_resumes_on_an_old_replica(server):
    def turn_old_after_two(number, responses, context):
        head = next(responses)
        head.strict = number == 0
        yield head
        yield from itertools.islice(responses, 2)

    line = "generate --q-bits 62 --root least --p 5 --seed s --format csv"
    replica = FaultyReplica(server.address, turn_old_after_two)
    with contextlib.closing(replica):
        outcome = run(
            f"{line} --count 5 --retry-for 0.2 --target {replica.address}",
            code=3,
        )
    assert outcome.out == run(f"{line} --count 2").out
    assert "--root needs a server of version 0.2.0" in outcome.err
