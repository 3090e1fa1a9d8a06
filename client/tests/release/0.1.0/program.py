"""A program for version 0.1.0 of the Python package, which checks itself."""

import csv
import pickle
from pathlib import Path

import primeap
import pytest
from primeap.channel import Tls
from primeap.errors import InvalidArgumentError
from primeap.results import Failure, Triple
from primeap.stream import Stream


def saved(name):
    path = Path(__file__).parent / "outputs" / f"{name}.csv"
    with path.open() as table:
        return list(csv.DictReader(table))


def check(results, name):
    for triple, row in zip(results, saved(name), strict=True):
        assert isinstance(triple, Triple)
        assert {key: str(getattr(triple, key)) for key in row} == row


client = pickle.loads(pickle.dumps(primeap.Client()))
assert Tls is primeap.Tls
check(client.generate(seed="a", count=2), "default")
check(
    client.generate(p=5, q_max=200, seed="a", count=6, distinct=True),
    "distinct",
)
extras = {"two_adicity": 17, "lift_power": 3, "certificate": True}
check(
    client.generate(p_bits=20, q_bits=62, seed="a", count=4, **extras),
    "extras",
)
with client.stream(q_bits=62, seed="job-1", count=20) as stream:
    assert isinstance(stream, Stream)
    assert stream.plan == client.plan(q_bits=62)
    check(stream, "word")

mixed = client.generate(
    p_bits=10, q_bits=12, seed="a", count=20, max_attempts=2
)
check([r for r in mixed.results if not isinstance(r, Failure)], "fails")
with pytest.raises(primeap.SearchFailedError):
    list(mixed)
with pytest.raises(primeap.RangeExhaustedError):
    client.generate(p=5, q_max=20, count=2, distinct=True)

assert client.plan().failure.proven
assert client.verify(11, 23, 2).composite == (0, "proven")
assert client.verify_all([(11, 23, 5)])[0].defect == "wrong_order"
with pytest.raises(InvalidArgumentError, match="^epsilon"):
    client.plan(epsilon=2)
with pytest.raises(TypeError):
    client.plan(qbits=62)
