"""is_prime and next_prime, against gmpy2."""

import random

import gmpy2
import numpy
import primeap
import pytest

# Strong pseudoprimes to many bases, a Carmichael number, and a Fermat number.
DECEITFUL = [
    3215031751,
    4759123141,
    3825123056546413051,
    318665857834031151167461,
    561,
    2**128 + 1,
]


def around_each_size(bits):
    return [n for b in bits for n in range(2**b - 150, 2**b + 150)]


def test_one_number_and_a_list_agree_with_gmpy2():
    numbers = around_each_size([1, 16, 32, 63, 64, 128, 300]) + DECEITFUL
    random.Random(1).shuffle(numbers)
    expected = [n > 1 and gmpy2.is_prime(n) for n in numbers]
    assert [primeap.is_prime(n) for n in numbers] == expected
    assert primeap.is_prime(numbers) == expected
    assert primeap.is_prime(iter(numbers)) == expected
    assert primeap.is_prime([]) == []
    assert primeap.is_prime(gmpy2.mpz(7)) is True
    assert primeap.is_prime(numpy.int8(9)) is False


@pytest.mark.parametrize("dtype", ["i1", "u2", ">i4", "i8", "u8", object])
def test_an_array_keeps_its_shape(dtype):
    limits = numpy.iinfo("u8" if dtype is object else dtype)
    numbers = around_each_size(range(1, 65)) + DECEITFUL
    numbers = [n for n in numbers if limits.min <= n <= limits.max]
    array = numpy.array(numbers * 2, dtype).reshape(2, -1).T
    found = primeap.is_prime(array)
    assert found.dtype == bool and found.shape == array.shape
    assert list(found[:, 1]) == [n > 1 and gmpy2.is_prime(n) for n in numbers]
    assert primeap.is_prime(array[:0]).shape == (0, 2)
    assert not primeap.is_prime(numpy.zeros(99, dtype)).any()


def test_the_next_prime_agrees_with_gmpy2():
    for n in around_each_size([1, 32, 64, 128])[::7] + [2**64 - 59, 2**521]:
        assert primeap.next_prime(n) == gmpy2.next_prime(max(n, 0)), n


@pytest.mark.parametrize(
    "conditions, holds",
    [
        (dict(order=2**70), lambda q: q % 2**70 == 1),
        (dict(q_residue=-1, q_modulus=3), lambda q: q % 3 == 2),
        (dict(safe=True), lambda q: gmpy2.is_prime(q // 2)),
        (dict(safe=False, order=None), lambda q: True),
    ],
)
def test_the_next_prime_meets_its_conditions(conditions, holds):
    step = conditions.get("order") or 1
    for n in [-5, 2, 5, 1000, 2**64 - 100]:
        q = 1 + step if step > 1 else max(n, 1) + 1
        while not (gmpy2.is_prime(q) and holds(q)):
            q += step
        assert primeap.next_prime(n, **conditions) == q


@pytest.mark.parametrize(
    "ask, words",
    [
        (lambda: primeap.is_prime(7.0), "not a float"),
        (lambda: primeap.is_prime("7"), "not a str"),
        (lambda: primeap.is_prime([7, None]), "not a NoneType"),
        (lambda: primeap.is_prime(numpy.ones(3)), "not float64"),
        (lambda: primeap.is_prime(2**16384), "limit of 16384 bits"),
        (lambda: primeap.next_prime(2**16384 - 2), "limit of 16384 bits"),
        (lambda: primeap.next_prime(7, count=2), "no parameter 'count'"),
        (
            lambda: primeap.next_prime(7, q_residue=2, q_modulus=4),
            "multiple of 2",
        ),
    ],
)
def test_a_refusal_names_its_cause(ask, words):
    with pytest.raises(primeap.InvalidArgumentError, match=words):
        ask()
