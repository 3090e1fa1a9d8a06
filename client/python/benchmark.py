"""Measures the Python package against the core, gmpy2 and one replica.

    PYTHONPATH=client/python python3 client/python/benchmark.py build

Each figure is a ratio of two contenders that take turns: the median over the
turns, with the least and the greatest. It needs two idle cores.
"""

import argparse
import contextlib
import ctypes
import os
import random
import statistics
import sys
import time
from pathlib import Path

import gmpy2

WORD_SIZE = dict(q_bits=62, seed="a", count=10**6)


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def compare(title, ours, peer, count, turns):
    ours(), peer()  # Fills caches, and opens connections.
    times = [(seconds(ours), seconds(peer)) for _ in range(turns)]
    ratios = [theirs / own for own, theirs in times]
    own, theirs = (1e6 * statistics.median(t) / count for t in zip(*times))
    print(
        f"{title}: {statistics.median(ratios):.2f} times the speed "
        f"({min(ratios):.2f} to {max(ratios):.2f}); "
        f"{own:.3g} against {theirs:.3g} microseconds each",
        flush=True,
    )


def core_alone():
    """The search, in calls of the C interface whose results are not read."""
    from primeap import _library

    c = _library.library()
    parameters = _library.texts(["q_bits", "62"])
    plan = _library.make(c.plan_free, c.plan_new, 1, parameters)
    context, table, size = c.context_new(), ctypes.c_void_p(), 4000
    for first in range(0, WORD_SIZE["count"], size):
        c.generate(context, plan, b"a", 0, first, size, ctypes.byref(table))
        c.table_free(table)
    c.context_free(context)


def gmpy2_triple():
    """The loop that a user would write, with the cheapest sure test."""
    while not gmpy2.is_prime(p := random.getrandbits(30) | 2**30 | 1, 1):
        pass
    least, end = 2**61 // (2 * p) + 1, 2**62 // (2 * p)
    while not gmpy2.is_prime(q := 2 * p * random.randrange(least, end) + 1, 1):
        pass
    while (omega := gmpy2.powmod(random.randrange(1, q), q // p, q)) == 1:
        pass
    return p, q, omega


def repeat(count, work):
    return lambda: all(work() for _ in range(count))


def one_number(primeap, turns):
    import numpy

    def each(function, numbers):
        return lambda: [function(n) for n in numbers]

    draw = random.Random(1).getrandbits
    words = [draw(61) | 2**61 | 1 for _ in range(10**5)]
    primes = [n for n in words if gmpy2.is_prime(n)]
    for title, name, numbers in [
        ("The next prime, at 62 bits", "next_prime", words[:5000]),
        ("At 1,024 bits", "next_prime", [draw(1024) for _ in range(20)]),
        ("Testing one prime of 62 bits", "is_prime", primes),
    ]:
        ours, peer = getattr(primeap, name), getattr(gmpy2, name)
        contenders = each(ours, numbers), each(peer, numbers)
        compare(f"{title}, against gmpy2", *contenders, len(numbers), turns)
    array = numpy.array(words, numpy.uint64)
    compare(
        "An array of odd numbers, against a gmpy2 loop",
        lambda: primeap.is_prime(array),
        each(gmpy2.is_prime, words),
        len(words),
        turns,
    )
    triples = list(primeap.generate(q_bits=62, seed="a", count=10**4))
    compare(
        "verify_all, against a gmpy2 loop",
        lambda: primeap.verify_all(triples),
        each(gmpy2_verify, triples),
        len(triples),
        turns,
    )


def gmpy2_verify(triple):
    p, q, omega = triple
    are_prime = gmpy2.is_prime(p) and gmpy2.is_prime(q)
    return are_prime and omega != 1 and gmpy2.powmod(omega, p, q) == 1


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("build", type=Path, help="a folder with bin and lib")
    parser.add_argument("--turns", type=int, default=7)
    options = parser.parse_args()
    os.environ["PRIMEAP_TEST_BIN"] = str(options.build / "bin")
    os.environ["PRIMEAP_LIBRARY"] = str(options.build / "lib/libprimeap.so")
    sys.path.append(str(Path(__file__).resolve().parents[1] / "testing"))
    import primeap
    from programs import Server

    turns, million = options.turns, WORD_SIZE["count"]
    one_number(primeap, turns)
    compare(
        "generate_array, against the core",
        lambda: primeap.generate_array(**WORD_SIZE),
        core_alone,
        million,
        turns,
    )
    compare(
        "generate(q_bits=62), against a gmpy2 loop",
        repeat(5000, lambda: primeap.generate(q_bits=62)),
        repeat(5000, gmpy2_triple),
        5000,
        turns,
    )
    compare(
        "generate at the default size on two threads, against one",
        lambda: primeap.generate(seed="a", count=1000, threads=2),
        lambda: primeap.generate(seed="a", count=1000),
        1000,
        turns,
    )
    with contextlib.ExitStack() as stack:
        addresses = [
            stack.enter_context(Server("--threads", "1")).address
            for _ in range(2)
        ]
        two = primeap.Client(addresses)
        one = primeap.Client(
            stack.enter_context(Server("--threads", "2")).address
        )
        compare(
            "Client.generate_array on two cores, against the core",
            lambda: one.generate_array(**WORD_SIZE),
            core_alone,
            million,
            turns,
        )
        whole = primeap.Client(addresses[0], parallel_calls=1)
        compare(
            "One call at the default size on two replicas, against one",
            lambda: two.generate(seed="a", count=2000),
            lambda: whole.generate(seed="a", count=2000),
            2000,
            turns,
        )


if __name__ == "__main__":
    main()
