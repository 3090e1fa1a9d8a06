"""Recovers a hidden sparse polynomial from modular evaluations, on Dask.

    python3 sparse_interpolation.py --target 127.0.0.1:50051,127.0.0.1:50052
    python3 sparse_interpolation.py --no-server

Each task fetches the triple of one index. Evaluating f at powers of omega
gives f modulo x^p - 1, where most terms keep apart. Modulo Q^2, with Q = q^k,
(1 + Q)^e = 1 + eQ, so evaluating at (1 + Q) times the same points gives each
coefficient times its exponent. The tasks then vote on the terms.
"""

import argparse
import itertools
import random
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

import distributed
import primeap

TERMS, DEGREE_BITS, COEFFICIENT_BITS = 50, 60, 100
Q_BITS = 62
# Q must exceed twice any sum of coefficients times exponents.
K = (COEFFICIENT_BITS + DEGREE_BITS + TERMS.bit_length()) // (Q_BITS - 1) + 1
TASKS_A_ROUND = 9

Polynomial = dict[int, int]  # From exponents to coefficients.
BlackBox = Callable[[int, int], int]  # From x and m to f(x) mod m.
Generate = Callable[..., primeap.Batch]  # A Client's, or the plain function.


def evaluate(f: Polynomial, x: int, modulus: int) -> int:
    return sum(c * pow(x, e, modulus) for e, c in f.items()) % modulus


def horner(coefficients: Sequence[int], x: int, modulus: int) -> int:
    value = 0
    for coefficient in coefficients:
        value = (value * x + coefficient) % modulus
    return value


def recurrence(values: Sequence[int], q: int) -> list[int]:
    """Their minimal polynomial, leading term first (Berlekamp and Massey)."""
    current, before, miss_before, length = [1], [1], 1, 0
    for n in range(len(values)):
        before = [0] + before
        miss = sum(c * v for c, v in zip(current, values[n::-1])) % q
        if miss:
            scale = miss * pow(miss_before, -1, q)
            pairs = itertools.zip_longest(current, before, fillvalue=0)
            mended = [(c - scale * b) % q for c, b in pairs]
            if 2 * length <= n:
                before, miss_before, length = current, miss, n + 1 - length
            current = mended
    return current + [0] * (length + 1 - len(current))


def weights(nodes: Sequence[int], values: Sequence[int], m: int) -> list[int]:
    """The w with sum(w[j] * nodes[j]**i) = values[i] mod m, nearest to 0."""
    product = [1]
    for node in nodes:
        pairs = zip(product + [0], [0] + product)
        product = [(a - node * b) % m for a, b in pairs]
    found = []
    for node in nodes:
        # The product without x - node vanishes at every other node.
        rest = list(
            itertools.accumulate(product[:-1], lambda a, b: (a * node + b) % m)
        )
        total = sum(c * v for c, v in zip(reversed(rest), values))
        weight = total * pow(horner(rest, node, m), -1, m)
        found.append((weight + m // 2) % m - m // 2)
    return found


def image(generate: Generate, f: BlackBox, seed: str, i: int) -> Polynomial:
    """The terms of f that triple number i reveals, and rarely a false one."""
    [triple] = generate(
        seed=seed,
        first_index=i,
        rule="practical",
        q_bits=Q_BITS,
        # A term is lost if q divides its coefficient, or if p divides the
        # product of the differences between its exponent and the others.
        k_bits=COEFFICIENT_BITS,
        mu=2**-10,
        d_bits=(TERMS - 1) * DEGREE_BITS,
        nu=1 / 4,
        lift_power=2 * K,
    )
    p, q, omega = triple
    assert triple.lifted_omega is not None
    big = q**K
    points = [pow(triple.lifted_omega, j, big**2) for j in range(2 * TERMS)]
    plain = [f(x, big**2) for x in points]
    shifted = [f(x * (1 + big), big**2) for x in points[:TERMS]]
    slopes = [(s - v) % big**2 // big for s, v in zip(shifted, plain)]

    # The roots of the recurrence are the omega^e, which give each e modulo p.
    locator = recurrence([value % q for value in plain], q)
    residues, power = [], 1
    for residue in range(p):
        if horner(locator, power, q) == 0:
            residues.append(residue)
        power = power * omega % q

    nodes = [pow(triple.lifted_omega, residue, big) for residue in residues]
    terms = zip(weights(nodes, plain, big), weights(nodes, slopes, big))
    return {
        ce // c: c
        for c, ce in terms
        if c != 0 and ce % c == 0 and 0 <= ce // c <= 2**DEGREE_BITS
    }


def interpolate(
    dask: distributed.Client, generate: Generate, f: BlackBox, seed: str
) -> Polynomial:
    votes: Counter[tuple[int, int]] = Counter()
    for end in range(TASKS_A_ROUND, 10 * TASKS_A_ROUND, TASKS_A_ROUND):
        indexes = range(end - TASKS_A_ROUND, end)
        tasks = dask.map(partial(image, generate, f, seed), indexes)
        for task in distributed.as_completed(tasks):
            votes.update(task.result().items())
            print(f"a task found {len(task.result())} terms", flush=True)
        guess = {e: c for (e, c), n in votes.items() if 2 * n > end}
        # Two such polynomials hardly ever agree at a large root of unity.
        [(_, q, x)] = generate(q_bits=512, seed=seed, first_index=end)
        if evaluate(guess, x, q) == f(x, q):
            return guess
    raise ValueError("f exceeds the bounds on its terms, degree or height")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    source = parser.add_mutually_exclusive_group()
    source.add_argument("--target", help="the replicas, with commas")
    source.add_argument(
        "--no-server", action="store_true", help="each worker makes its own"
    )
    parser.add_argument("--seed", default="job-1", help="of the triples")
    options = parser.parse_args()

    draw = random.Random()
    hidden = {
        e: draw.choice((-1, 1)) * draw.randrange(1, 2**COEFFICIENT_BITS)
        for e in draw.sample(range(2**DEGREE_BITS + 1), TERMS)
    }
    generate = primeap.generate
    if not options.no_server:
        generate = primeap.Client(options.target).generate
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        worker_dashboard_address="127.0.0.1:0",
    ) as cluster, distributed.Client(cluster) as dask:
        black_box = partial(evaluate, hidden)
        f = interpolate(dask, generate, black_box, options.seed)
    if f != hidden:
        raise SystemExit("the result is wrong")
    print(f"recovered all {len(f)} terms exactly; the first is", end=" ")
    print(f"{f[max(f)]} x^{max(f)}")


if __name__ == "__main__":
    main()
