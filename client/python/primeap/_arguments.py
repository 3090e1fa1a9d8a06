"""Checks what a caller passes, before a server or the library sees it."""

from __future__ import annotations

import dataclasses
import difflib
import operator
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple, SupportsFloat, SupportsIndex, Union

from ._digits import to_text
from ._records import to_error
from .errors import Error, InvalidArgumentError, UnknownParameterError
from .results import Root, Triple

# Sage's and NumPy's integers are welcome too. Text may be "2^61-1" or "1e12".
BigInteger = Union[SupportsIndex, str]
Parameter = Union[BigInteger, SupportsFloat, Iterable[BigInteger], None]
# Something to verify: (p, q, omega), a result, or its numbers by name.
Claim = Union[Iterable[BigInteger], Mapping[str, Any], Root]
# Checked parameters, by name. Large integers are text.
Values = dict[str, Any]

INDEX_END = 2**63
EXTRAS = ("two_adic_root", "lifted_omega", "generator", "certificate")


class Field(NamedTuple):
    """A field of a request, as the proto or the library describes it."""

    kind: str  # "switch", "count", "integer", "integers", "real" or "choice"
    bits: int = 64  # Of a count.
    choices: tuple[str, ...] = ()
    oneof: str = ""  # Fields that share one exclude each other.


def refused(
    name: str, rule: str, /, **suggestions: str
) -> InvalidArgumentError:
    refusal = {"field": name, "suggestions": suggestions}
    return to_error(InvalidArgumentError, f"{name} {rule}", refusal)


def whole(name: str, value: Any, least: int, end: int) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        number = least - 1
    if not least <= number < end:
        bits = end.bit_length() - 1
        raise refused(name, f"must be an int in [{least}, 2**{bits})")
    return number


def big_integer(name: str, value: Any) -> str:
    if not isinstance(value, str):
        try:
            return to_text(operator.index(value))
        except TypeError:
            found = f"a {type(value).__name__}"
    elif value and value.replace("\t", "").strip().isprintable():
        return value
    else:
        found = ascii(value[:20])
    raise refused(name, f"must be an int, or text such as '2^40', not {found}")


def _value(name: str, field: Field, value: Any) -> Any:
    if field.kind == "count":
        # On the wire, no attempts would pass for the default of one.
        return whole(name, value, int(name == "max_attempts"), 1 << field.bits)
    if field.kind == "integer":
        return big_integer(name, value)
    if field.kind == "integers":
        is_one = isinstance(value, (str, bytes)) or not isinstance(
            value, Iterable
        )
        return tuple(
            big_integer(name, each) for each in ([value] if is_one else value)
        )
    if field.kind == "switch":
        if value not in (False, True):
            raise refused(name, "must be True or False")
        return bool(value)
    if field.kind == "choice":
        if not isinstance(value, str) or value not in field.choices:
            choices = ", ".join(map(repr, field.choices))
            raise refused(name, f"must be one of {choices}")
        return value
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        raise refused(name, "must be a real number; try 2**-40") from None


def _unknown(name: str, known: Iterable[str]) -> UnknownParameterError:
    near = difflib.get_close_matches(name, list(known), 1) or sorted(known)
    message = f"there is no parameter {name!r}; try {', '.join(near)}"
    return to_error(UnknownParameterError, message, {"field": name})


def checked(fields: Mapping[str, Field], given: Mapping[str, Any]) -> Values:
    """Converts each value to its field's kind. None leaves a field out."""
    values: Values = {}
    chosen: dict[str, str] = {}  # The field that was given, by its oneof.
    for name, value in given.items():
        field = fields.get(name)
        if field is None:
            raise _unknown(name, fields)
        # A switch that is off must not take the place of another range.
        if value is None or (
            field.kind == "switch"
            and field.oneof
            and not _value(name, field, value)
        ):
            continue
        if field.oneof in chosen:
            raise refused(
                chosen[field.oneof],
                f"and {name} set the same range: give one of them",
                **{name: ""},
            )
        if field.oneof:
            chosen[field.oneof] = name
        values[name] = _value(name, field, value)
    return values


def suggest_replacing(
    error: Error, fields: Mapping[str, Field], values: Values
) -> None:
    """Where a suggestion replaces a range that was given, adds that one as
    None, so that the suggestions can be merged into the keywords."""
    ranges = {
        fields[name].oneof
        for name, value in error.suggestions.items()
        if name in fields and value is not None
    }
    replaced = [name for name in values if fields[name].oneof in ranges - {""}]
    error.suggestions = {**dict.fromkeys(replaced), **error.suggestions}


def seed_text(seed: Any) -> str:
    """Draws a missing seed here, so that a retry repeats the same work."""
    if seed is None:
        return os.urandom(32).hex()
    text = seed if isinstance(seed, str) else big_integer("seed", seed)
    try:
        if 1 <= len(text.encode()) <= 256:
            return text
    except UnicodeEncodeError:
        pass
    raise refused(
        "seed",
        "must be UTF-8 text of 1 to 256 bytes, or None for a random one",
    )


def thread_count(threads: Any) -> int:
    return 1 if threads is None else whole("threads", threads, 1, 2**10)


def _named(claim: Any) -> Mapping[str, Any]:
    if isinstance(claim, (Triple, Root)):
        return {
            field.name: getattr(claim, field.name)
            for field in dataclasses.fields(claim)
            if field.name != "p" or claim.order is None
        }
    if isinstance(claim, Mapping):
        return claim
    try:
        p, q, omega = () if isinstance(claim, (str, bytes)) else claim
    except (TypeError, ValueError):
        raise refused("triples", "must each be (p, q, omega)") from None
    return {"p": p, "q": q, "omega": omega}


def claim_texts(claim: Any, any_order: bool, extras: bool) -> dict[str, str]:
    """The fields of the message Triple that are to be verified."""
    given = _named(claim)
    p, order = given.get("p"), given.get("order")
    if p is not None and order is not None:
        raise refused("p", "and order exclude each other: give one of them")
    name = "order" if any_order or order is not None else "p"
    texts = {
        name: big_integer(name, p if order is None else order),
        "q": big_integer("q", given.get("q")),
        "omega": big_integer("omega", given.get("omega")),
    }
    for name in EXTRAS if extras else ():
        value = given.get(name)
        if value is None:
            continue
        if name != "certificate":
            value = big_integer(name, value)
        elif (
            not isinstance(value, str) or not value.isascii() or "\0" in value
        ):
            raise refused(name, "must be ASCII text")
        texts[name] = value
    return texts


def _share_of_a_call(claim: dict[str, str], is_to_be_proved: bool) -> float:
    """Work grows with the square of the digits, and so does a certificate, of
    which a reply has room for 4 MiB."""
    share = (1 + sum(map(len, claim.values())) ** 2 / 4096) / 4096
    if not is_to_be_proved:
        return share
    if not claim["q"].isdecimal():  # Short text, as "2^4000-1", may be large.
        return 1
    return max(share, (1024 + 8 * len(claim["q"]) ** 2) / (4 << 20))


def batches(
    claims: Iterable[dict[str, str]], are_to_be_proved: bool
) -> Iterator[list[dict[str, str]]]:
    """Cuts claims into calls that are well within a server's limits."""
    batch: list[dict[str, str]] = []
    used = 0.0
    for claim in claims:
        share = _share_of_a_call(claim, are_to_be_proved)
        if batch and used + share > 1:
            yield batch
            batch, used = [], 0
        batch.append(claim)
        used += share
    if batch:
        yield batch


def renumber(error: InvalidArgumentError, offset: int) -> None:
    """Makes "triples[7]" count from the first batch, not from its own."""

    def moved(text: str) -> str:
        place = r"(?<=^triples\[)\d+"
        return re.sub(place, lambda n: str(int(n[0]) + offset), text)

    error.args, error.field = (moved(str(error)),), moved(error.field)
