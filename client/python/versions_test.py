"""Among servers of earlier releases, and with what their packages pickled."""

import contextlib
import itertools
import os
import pickle
import subprocess
import sys

import grpc
import primeap
import pytest
from old_replica import OldReplica
from programs import PATIENCE, ROOT

# Each needs a later server. That of 0.1.0 answers some, and refuses others.
LATER_CALLS = {
    "order": lambda c: c.generate(order=8, q_bits=62, seed="a"),
    "q_min": lambda c: c.plan(q_min=2**61, q_max=2**62),
    "root": lambda c: c.generate(p=7, q_bits=20, root="least", seed="a"),
    "order$": lambda c: c.verify(3329, 17, order=256),
    "check_extras": lambda c: c.verify(11, 23, 2, generator=2),
    "certificate": lambda c: c.verify(11, 23, 2, certificate=True),
    "claims": lambda c: c.verify(29, safe=True),
    "ListPrimes": lambda c: list(c.list_primes(q_max=30)),
    "FindRoot": lambda c: c.root(3329, order=256),
    "GenerateModuli": lambda c: c.moduli(q_bits=62, product_bits=9, seed="a"),
}


@pytest.fixture(scope="module")
def old(server):
    with contextlib.closing(OldReplica(server.address)) as replica:
        yield replica.address


@pytest.mark.parametrize("name", LATER_CALLS)
def test_an_old_server_alone_is_a_clear_error(old, name):
    client = primeap.Client(old, retry_unreachable_for=0)
    with pytest.raises(primeap.OutdatedServerError, match=name.rstrip("$")):
        LATER_CALLS[name](client)


def test_old_replicas_are_passed_over(old, server, client):
    mixed = primeap.Client([old, server.address])
    for call in list(LATER_CALLS.values()) * 2:
        assert call(mixed) == call(client)
    large = dict(order=8, q_bits=62, seed="a", count=200_000)
    array = mixed.generate_array(**large)
    assert (array == client.generate_array(**large)).all()


@pytest.mark.parametrize("version", ["0.1.0", "0.2.0"])
@pytest.mark.parametrize(
    "name, call",
    [
        ("safe", lambda c: c.generate(safe=True, q_bits=40, seed="a")),
        ("q_residue", lambda c: c.plan(q_residue=-1, q_modulus=4, q_bits=40)),
        ("safe", lambda c: list(c.list_primes(safe=True, q_max=99))),
    ],
)
def test_a_class_needs_version_three(server, client, version, name, call):
    replica = OldReplica(server.address, version=version)
    with contextlib.closing(replica):
        alone = primeap.Client(replica.address, retry_unreachable_for=0)
        with pytest.raises(
            primeap.OutdatedServerError, match=f"{name}: .* 0.3.0 or later"
        ):
            call(alone)
        assert alone.plan(safe=False, p=3) == client.plan(p=3)
        mixed = primeap.Client([replica.address, server.address])
        assert call(mixed) == call(mixed) == call(client)


def test_a_stream_never_resumes_on_an_old_replica(faulty):
    def downgrade(number, responses, context):
        head = next(responses)
        head.strict = number == 0
        yield from (head, *itertools.islice(responses, 2))
        context.abort(grpc.StatusCode.UNAVAILABLE, "gone")

    client = primeap.Client(
        faulty(downgrade).address, retry_unreachable_for=0.1
    )
    stream = client.stream(q_bits=62, root="first", count=9)
    assert [next(stream).index, next(stream).index] == [0, 1]
    with pytest.raises(primeap.OutdatedServerError, match="root"):
        next(stream)


def test_old_requests_work_with_an_old_server(old, client):
    older = primeap.Client(old)
    sizes = dict(p_bits=10, q_bits=12, seed="a", count=40)
    assert older.generate(**sizes).results == client.generate(**sizes).results
    assert (
        older.generate_array(**sizes) == client.generate_array(**sizes)
    ).all()
    assert older.verify(11, 23, 2) and older.plan(p=3).p_max == 3
    with pytest.raises(primeap.RangeExhaustedError, match="after 1032 "):
        older.generate(p=3, q_max=7, count=2, distinct=True)
    with pytest.raises(primeap.InvalidArgumentError, match="^epsilon"):
        older.plan(epsilon=2)


def test_pickles_of_the_release_load(server, client):
    job = f"""if True:
        import pickle, primeap, sys
        client = primeap.Client("{server.address}")
        secure = primeap.Client(tls=primeap.Tls(server_name="a"), timeout=5)
        batch = client.generate(p_bits=10, q_bits=12, seed="a", count=20)
        things = client, secure, batch, client.verify(11, 23, 2)
        pickle.dump((*things, primeap.BusyError("x")), sys.stdout.buffer)
    """
    released = ROOT / "client/tests/release/0.1.0/python"
    pickled = subprocess.check_output(
        [sys.executable, "-Bc", job],
        env={**os.environ, "PYTHONPATH": released},
        cwd=released,
        timeout=PATIENCE,
    )
    older, secure, batch, verdict, error = pickle.loads(pickled)
    again = older.generate(p_bits=10, q_bits=12, seed="a", count=20)
    triples = [r for r in batch.results if isinstance(r, primeap.Triple)]
    assert triples and all(
        each == again.results[each.index] for each in triples
    )
    assert batch.plan.warning is None and "Failure(" in repr(batch.results)
    assert verdict == client.verify(11, 23, 2) and error.suggestions == {}
    assert secure.__getstate__()[1].server_name == "a"
