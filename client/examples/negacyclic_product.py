"""Multiplies two polynomials with large coefficients modulo x^n + 1, exactly.

    python3 negacyclic_product.py [--target 127.0.0.1:50051]

A root psi of order 2n modulo a prime q has psi^n = -1, so its odd powers are
the n roots of x^n + 1. The product is taken at those points, by a transform,
modulo each of several primes. The Chinese remainder theorem joins the results.
"""

import argparse
import math
import random
from typing import Any

import primeap

N, COEFFICIENT_BITS, Q_BITS = 256, 500, 60


def transform(f: list[int], omega: int, q: int) -> list[int]:
    """The values of f at the powers of omega, whose order is len(f)."""
    if len(f) == 1:
        return f
    even, odd = (transform(f[i::2], omega * omega % q, q) for i in (0, 1))
    twisted = [pow(omega, i, q) * value for i, value in enumerate(odd)]
    return [
        (e + sign * t) % q for sign in (1, -1) for e, t in zip(even, twisted)
    ]


def product_modulo(f: list[int], g: list[int], q: int, psi: int) -> list[int]:
    def values(h: list[int]) -> list[int]:
        scaled = [c * pow(psi, i, q) % q for i, c in enumerate(h)]
        return transform(scaled, psi * psi % q, q)

    pointwise = [a * b % q for a, b in zip(values(f), values(g))]
    scaled = transform(pointwise, pow(psi, -2, q), q)
    return [
        c * pow(len(f) * psi**i, -1, q) % q for i, c in enumerate(scaled)
    ]


def product(f: list[int], g: list[int], source: Any = primeap) -> list[int]:
    """f and g have the same length, a power of two."""
    n = len(f)
    # The moduli must tell apart all coefficients up to this, of either sign.
    height = n * max(abs(c) for c in f) * max(abs(c) for c in g)
    triples = list(
        source.list_primes(
            order=2 * n,
            q_bits=Q_BITS,
            descending=True,
            count=(2 * height).bit_length() // (Q_BITS - 1) + 1,
            root="least",
        )
    )
    modulus = math.prod(triple.q for triple in triples)
    h = [0] * n
    for _, q, psi in triples:
        unit = (
            modulus // q * pow(modulus // q, -1, q)
        )  # 1 mod q, 0 mod the rest
        h = [c + unit * r for c, r in zip(h, product_modulo(f, g, q, psi))]
    return [(c + modulus // 2) % modulus - modulus // 2 for c in h]


def schoolbook(f: list[int], g: list[int]) -> list[int]:
    return [
        sum(a * g[k - i] * (1 if i <= k else -1) for i, a in enumerate(f))
        for k in range(len(f))
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--target", help="servers; by default, none is used")
    target = parser.parse_args().target

    bound = 2**COEFFICIENT_BITS
    f, g = ([random.randint(-bound, bound) for _ in range(N)] for _ in "fg")
    h = product(f, g, primeap.Client(target) if target else primeap)
    if h != schoolbook(f, g):
        raise SystemExit("the result is wrong")
    print(f"all {N} coefficients agree with the schoolbook product")


if __name__ == "__main__":
    main()
