"""A program for version 0.2.0 of the Python package, which checks itself."""

import csv
import pickle
from pathlib import Path

import primeap
import pytest


def check(results, name, *columns):
    with (Path(__file__).parent / "outputs" / f"{name}.csv").open() as table:
        for result, row in zip(results, csv.DictReader(table), strict=True):
            for column in columns or row:
                assert str(getattr(result, column)) == row[column], column


for api in primeap, primeap.Client():
    sizes = dict(order=2**16, q_bits=60, seed="a", count=4)
    batch = api.generate(threads=2, **sizes)
    check(pickle.loads(pickle.dumps(batch)), "order")
    assert api.generate_array(**sizes).tolist() == [
        [triple.index, *triple] for triple in batch
    ]
    assert batch.plan == api.plan(order="2^16", q_bits=60)
    assert api.plan(p_bits=58, q_bits=62).warning.field == "q_bits"

    five = dict(order=2**14, q_bits=20)
    stream = api.stream(seed="a", count=6, distinct=True, **five)
    check([next(stream) for _ in range(5)], "order-distinct")
    with pytest.raises(primeap.RangeExhaustedError):
        next(stream)

    moduli = api.moduli(
        order=1, q_bits=62, product_bits=200, avoid=30030, seed="a"
    )
    check(moduli, "moduli")
    assert moduli.product >= 2**200 and moduli.bounds.composite.proven

    primes = api.list_primes(**five)
    assert (primes.order, primes.composite) == (2**14, (0, "proven"))
    assert list(primes) == [557057, 638977, 737281, 786433, 1032193]
    assert api.list_primes(total=True, **five) == 5
    largest = dict(order=2**14, q_bits=60, descending=True, count=3)
    check(api.list_primes(root="least", **largest), "list-descending")
    [prime] = api.list_primes(q_min=2**70, count=1, certificate=True)
    assert api.verify(prime, 1, order=1, certificate=prime.certificate)

    assert api.root(3329, order=256) == 17
    found = api.find_root("2^64-2^32+1", 2**32, root="generator")
    check([found], "root-generator")
    assert api.verify_all([found, *batch], check_extras=True)[0].valid
    assert api.verify(23, 11, 2).hint == "swapped"
    with pytest.raises(primeap.InvalidArgumentError) as refusal:
        api.plan(epsilon=2)
    assert api.plan(**refusal.value.suggestions) == api.plan()
