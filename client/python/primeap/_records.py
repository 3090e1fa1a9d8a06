"""Makes results and errors from records, whoever computed them.

A record maps the names of primeap.proto to plain values, to text or to further
records. What it lacks is None where that is allowed, and else zero or empty.
"""

from __future__ import annotations

import functools
import re
import typing
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, TypeVar

from ._digits import from_decimal
from .errors import Error
from .results import CertifiedPrime, Failure, Refusal, Triple

Record = Mapping[str, Any]
_Result = TypeVar("_Result")
_Error = TypeVar("_Error", bound=Error)


def plain(text: str) -> str:
    """Without the backquotes that stand around the names of fields."""
    return text.replace("`", "")


def _suggested(text: str) -> Any:
    """The keyword's value for what a person would type, such as "2^-40"."""
    if power := re.fullmatch(r"2\^(-?\d{1,4})", text):
        return 2 ** int(power[1])
    if text.isdecimal():
        return from_decimal(text)
    if re.fullmatch(r"\d+/\d+|[\d.]+e-\d+|\d+\.\d+", text):
        return float(Fraction(text))
    return {"": None, "true": True, "false": False}.get(text, text)


_READERS: dict[Any, Callable[[Any], Any]] = {
    bool: lambda value: value in (True, "true"),
    int: lambda value: from_decimal(str(value or 0)),
    float: lambda value: float(value or 0),
    str: lambda value: plain(value or ""),
    dict[str, Any]: lambda changes: {
        name: _suggested(text) for name, text in (changes or {}).items()
    },
}


def _reader(kind: Any) -> Callable[[Any], Any]:
    if type(None) in typing.get_args(kind):
        read = _reader(typing.get_args(kind)[0])
        return lambda value: None if value is None else read(value)
    return _READERS.get(kind) or (lambda record: build(kind, record or {}))


@functools.cache
def _readers(kind: Any) -> list[tuple[str, Callable[[Any], Any]]]:
    hints = typing.get_type_hints(kind)
    return [(name, _reader(hint)) for name, hint in hints.items()]


def build(kind: Callable[..., _Result], record: Record) -> _Result:
    """Fills a class of results.py, by the names and types of its fields."""
    return kind(*[read(record.get(name)) for name, read in _readers(kind)])


def to_result(record: Record) -> Triple | Failure:
    if "step" in record:
        return build(Failure, record)
    return build(Triple, {"p": record.get("order"), **record})


def to_listed(record: Record, position: int) -> Triple | int:
    """A prime of a list: an int, unless it has a root."""
    if "omega" in record:
        more = {"index": position, "p_evidence": "unspecified"}
        return build(Triple, {**record, **more, "p": record["order"]})
    if "certificate" not in record:
        return from_decimal(record["q"])
    prime = CertifiedPrime(from_decimal(record["q"]))
    prime.q_evidence = record["q_evidence"]
    prime.certificate = record["certificate"]
    return prime


def to_error(kind: type[_Error], message: str, refusal: Record) -> _Error:
    error, details = kind(message), build(Refusal, refusal)
    error.field, error.suggestions = details.field, details.suggestions
    return error
