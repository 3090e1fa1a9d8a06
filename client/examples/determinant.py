"""Finds the determinant of an integer matrix from its images modulo primes.

    python3 determinant.py [--target 127.0.0.1:50051]

By Hadamard's inequality, it is at most the product of the rows' lengths. So
moduli whose product is more than twice that determine it, sign and all.
"""

import argparse
import math
import random
from typing import Any

import primeap

SIZE, ENTRY_BITS = 24, 100

Matrix = list[list[int]]


def determinant_modulo(matrix: Matrix, q: int) -> int:
    rows, result = [[entry % q for entry in row] for row in matrix], 1
    while rows:
        place = next((i for i, row in enumerate(rows) if row[0]), None)
        if place is None:
            return 0
        pivot, *rest = rows.pop(place)
        result = result * pivot * (-1 if place % 2 else 1) % q
        rest = [entry * pow(pivot, -1, q) % q for entry in rest]
        rows = [
            [(a - r[0] * b) % q for a, b in zip(r[1:], rest)] for r in rows
        ]
    return result


def determinant(matrix: Matrix, source: Any = primeap) -> int:
    squared_bound = math.prod(sum(a * a for a in row) for row in matrix)
    bits = (squared_bound.bit_length() + 1) // 2 + 1
    moduli = source.moduli(order=1, q_bits=62, product_bits=bits)
    value, modulus = 0, 1
    for _, q, _ in moduli:
        gap = determinant_modulo(matrix, q) - value
        value += modulus * (gap * pow(modulus, -1, q) % q)
        modulus *= q
    return value - modulus if 2 * value > modulus else value


def by_elimination(matrix: Matrix) -> int:
    """Bareiss's method, whose divisions are all exact."""
    rows, sign, last_pivot = list(matrix), 1, 1
    while rows:
        place = next((i for i, row in enumerate(rows) if row[0]), None)
        if place is None:
            return 0
        pivot, *rest = rows.pop(place)
        rows = [
            [(pivot * a - r[0] * b) // last_pivot for a, b in zip(r[1:], rest)]
            for r in rows
        ]
        sign, last_pivot = -sign if place % 2 else sign, pivot
    return sign * last_pivot


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--target", help="servers; by default, none is used")
    target = parser.parse_args().target

    bound, span = 2**ENTRY_BITS, range(SIZE)
    matrix = [[random.randint(-bound, bound) for _ in span] for _ in span]
    value = determinant(matrix, primeap.Client(target) if target else primeap)
    if value != by_elimination(matrix):
        raise SystemExit("the result is wrong")
    print(f"the determinant has {value.bit_length()} bits; elimination agrees")


if __name__ == "__main__":
    main()
