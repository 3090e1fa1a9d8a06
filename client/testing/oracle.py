"""Right answers that owe nothing to primeap's code."""

import json
import random

from programs import ROOT


def cases(name):
    lines = (ROOT / "core" / "testdata" / name).read_text("utf-8").splitlines()
    return [json.loads(line) for line in lines]


def flags_of(parameters):
    return " ".join(
        f"--{name.removesuffix('_bound').replace('_', '-')}"
        + ("" if value is True else f" {value}")
        for name, value in parameters.items()
    )


def is_prime(n):
    """Miller-Rabin, with 20 bases."""
    if n < 4 or n % 2 == 0:
        return n in (2, 3)
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    bases = random.Random(1)
    for _ in range(20):
        x = pow(bases.randrange(2, n - 1), (n - 1) >> twos, n)
        if x != 1 and all(pow(x, 2**i, n) != n - 1 for i in range(twos)):
            return False
    return True


def is_triple(p, q, omega):
    has_order_p = 1 < omega < q and pow(omega, p, q) == 1
    return has_order_p and is_prime(p) and is_prime(q)


def triples_of(outcome):
    """The rows of a CSV, each of them checked."""
    triples = list(zip(*map(outcome.column, ("p", "q", "omega"))))
    assert all(is_triple(*triple) for triple in set(triples))
    return triples
