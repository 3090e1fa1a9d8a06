"""Is it prime, and which prime is next. These compute in this process only."""

from __future__ import annotations

import ctypes
import operator
import sys
from collections.abc import Iterable, Sequence
from typing import Any, Protocol, SupportsIndex, overload

from ._arguments import Field, checked, refused
from ._library import call, library
from ._local import _parameters

_MOST_WORDS = 256  # PRIMEAP_MOST_WORDS
_Prime = ctypes.c_uint64 * _MOST_WORDS
_Width = ctypes.c_size_t * 1
_Answer = ctypes.c_bool * 1
_CONDITIONS = {
    "order": Field("integer"),
    "q_residue": Field("integer"),
    "q_modulus": Field("integer"),
    "safe": Field("switch"),
}


class _Array(Protocol):
    """NumPy's, which need not be installed."""

    @property
    def dtype(self) -> Any:
        ...

    def __len__(self) -> int:
        ...


def _integer(n: Any) -> int:
    try:
        return operator.index(n)
    except TypeError:
        reason = f"must be an int, not a {type(n).__name__}"
        raise refused("n", reason) from None


def _width(n: int) -> int:
    return (n.bit_length() + 63) // 64 or 1


def _are_prime(numbers: Sequence[int]) -> list[bool]:
    """Each length has its own call, so that a long number slows no other."""
    places: dict[int, list[int]] = {}
    for i, n in enumerate(numbers):
        if n > 1:
            places.setdefault(_width(n), []).append(i)
    answers = [False] * len(numbers)
    # The longest first, so that one past the limit is refused at once.
    for width, rows in sorted(places.items(), reverse=True):
        size = 8 * width
        words = b"".join(numbers[i].to_bytes(size, "little") for i in rows)
        found = (ctypes.c_bool * len(rows))()
        call(library().is_prime, 1, words, len(rows), width, found)
        for i, answer in zip(rows, found[:]):
            answers[i] = answer
    return answers


def _array_is_prime(numpy: Any, array: Any) -> Any:
    if array.dtype.kind == "O":
        answers = _are_prime([_integer(n) for n in array.flat])
        return numpy.array(answers, bool).reshape(array.shape)
    if array.dtype.kind not in "iu":
        raise refused("n", f"must be an array of integers, not {array.dtype}")
    natural = numpy.maximum(array, 0) if array.dtype.kind == "i" else array
    words = numpy.require(natural, numpy.uint64, "CAE")
    found = numpy.empty(array.shape, bool)
    data = words.ctypes.data, words.size, 1, found.ctypes.data
    call(library().is_prime, 1, *data)
    return found


@overload
def is_prime(n: _Array) -> Any:
    ...


@overload
def is_prime(n: SupportsIndex) -> bool:
    ...


@overload
def is_prime(n: Iterable[SupportsIndex]) -> list[bool]:
    ...


def is_prime(n: Any) -> Any:
    """Whether n is prime. A list of ints gives a list, and a NumPy array of
    integers a boolean array of its shape, which is by far the fastest.

    As `verify`, it is exact below 2**64. From there a composite, however it
    was chosen, passes with a chance of at most 2**-64.

    >>> is_prime(2**61 - 1), is_prime([1, 2, 91])
    (True, [False, True, False])
    """
    if type(n) is not int:
        numpy = sys.modules.get("numpy")
        if numpy is not None and isinstance(n, numpy.ndarray):
            return _array_is_prime(numpy, n)
        if isinstance(n, Iterable) and not isinstance(n, (str, bytes)):
            if not hasattr(n, "__index__"):
                return _are_prime([_integer(each) for each in n])
        n = _integer(n)
    if n < 2:
        return False
    width, found = _width(n), _Answer()
    words = n.to_bytes(8 * width, "little")
    call(library().is_prime, 1, words, 1, width, found)
    return found[0]


def next_prime(n: SupportsIndex, **conditions: Any) -> int:
    """The least prime above n that meets the conditions, which are those of
    `list_primes`: `order`, `q_residue` with `q_modulus`, and `safe`.

    >>> next_prime(100), next_prime(100, order=8), next_prime(100, safe=True)
    (101, 113, 107)
    """
    start = max(_integer(n), 0)
    given = None
    if conditions:
        given = _parameters(checked(_CONDITIONS, conditions).items())
    width, prime, prime_width = _width(start), _Prime(), _Width()
    words = start.to_bytes(8 * width, "little")
    call(library().next_prime, 1, given, words, width, prime, prime_width)
    if prime_width[0] == 1:
        return int(prime[0])
    return int.from_bytes(prime, "little")
