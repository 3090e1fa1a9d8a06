"""Checks what a caller passes, before a server or the library sees it."""

from __future__ import annotations

import array
import dataclasses
import difflib
import itertools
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
CLAIM_NAMES = ("p", "order", "q", "omega", "safe", *EXTRAS)
# The most claims in one call. It is well within a server's default limits.
_BATCH_SIZE = 4096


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


class Claims(NamedTuple):
    """The claims of one call, as a table of the fields of the message Claim.
    A cell is None where its claim does not state that."""

    names: tuple[str, ...]
    cells: list[Any]  # Texts, one row after another.


def take_claim(
    numbers: tuple[Any, ...], options: dict[str, Any]
) -> dict[str, Any]:
    """Moves the claim out of the arguments of `verify`."""
    claim = {}
    for name in CLAIM_NAMES:
        asks = name == "certificate" and isinstance(options.get(name), bool)
        if not asks and (value := options.pop(name, None)) is not None:
            claim[name] = value
    count = len(numbers) + len(claim.keys() & {"p", "q", "omega"})
    lacks_p = "p" not in claim and (
        count == 1 or (count == 2 and ("order" in claim or claim.get("safe")))
    )
    places = [n for n in ("p", "q", "omega")[bool(lacks_p):] if n not in claim]
    if len(numbers) > len(places):
        raise TypeError("verify takes at most the numbers p, q and omega")
    if claim.keys() & set(EXTRAS):
        options.setdefault("check_extras", True)
    return {**dict(zip(places, numbers)), **claim}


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
        rule = "must each be (p, q, omega), or a dict such as {'q': 97}"
        raise refused("triples", rule) from None
    return {"p": big_integer("p", p), "q": q, "omega": omega}


def _claim_texts(claim: Any, any_order: bool, extras: bool) -> dict[str, str]:
    """The fields of the message Claim that are to be verified."""
    given = {k: v for k, v in _named(claim).items() if v is not None}
    if "p" in given and "order" in given:
        raise refused("p", "and order exclude each other: give one of them")
    needed = ["omega"] if "p" in given else []
    if "certificate" not in given or "omega" in given:
        needed.insert(0, "q")
    is_triple = "omega" in given and ("p" in given or "order" in given)
    texts = {}
    for name in dict.fromkeys([*needed, *given]):
        value = given.get(name)
        if name not in CLAIM_NAMES:
            # It might be the root, under a name that is not ours.
            if not is_triple and name not in ("index", "q_evidence"):
                raise _unknown(str(name), CLAIM_NAMES)
        elif name in EXTRAS and is_triple and not extras:
            continue
        elif name == "safe":
            if _value(name, Field("switch"), value):
                texts[name] = "true"
        elif name != "certificate":
            text = big_integer(name, value)
            texts["order" if any_order and name == "p" else name] = text
        elif isinstance(value, str) and value.isascii() and "\0" not in value:
            texts[name] = value
        else:
            raise refused(name, "must be ASCII text")
    return texts


def _share_of_a_call(claim: dict[str, str], is_to_be_proved: bool) -> float:
    """Work grows with the square of the digits, and so does a certificate, of
    which a reply has room for 4 MiB."""
    share = (1 + sum(map(len, claim.values())) ** 2 / 4096) / _BATCH_SIZE
    if not is_to_be_proved:
        return share
    q = claim.get("q", "")
    if not q.isdecimal():  # Short text, as "2^4000-1", may be large.
        return 1
    return max(share, (1024 + 8 * len(q) ** 2) / (4 << 20))


def _word_cells(claims: list[Any], extras: bool) -> list[str] | None:
    """The texts of claims that are all plain triples of 64-bit numbers. Those
    come by the million, so this does nothing for each that it can avoid."""
    kinds = set(map(type, claims))
    if kinds == {Triple}:
        if extras or any(each.order is not None for each in claims):
            return None
        claims = list(map(operator.attrgetter("p", "q", "omega"), claims))
    elif not kinds <= {tuple, list} or set(map(len, claims)) != {3}:
        return None
    try:
        words = array.array("Q", list(itertools.chain.from_iterable(claims)))
    except (TypeError, OverflowError):
        return None
    return (" %d" * len(words) % tuple(words)).split()


def _as_table(claims: list[dict[str, str]]) -> Claims:
    names = tuple(dict.fromkeys(itertools.chain.from_iterable(claims)))
    return Claims(names, [each.get(name) for each in claims for name in names])


def batches(
    claims: Iterable[Any], any_order: bool, values: Values
) -> Iterator[Claims]:
    """Cuts claims into calls that are well within a server's limits. With
    `factors` there is one call, since each must be of use in it."""
    extras = values.get("check_extras", False)
    proves = values.get("certificate", False)
    is_cut = not values.get("factors")
    size = _BATCH_SIZE if is_cut else None
    rest = iter(claims)
    while some := list(itertools.islice(rest, size)):
        if len(some) > 1 and not proves:
            if cells := _word_cells(some, extras):
                first = "order" if any_order else "p"
                yield Claims((first, "q", "omega"), cells)
                continue
        batch: list[dict[str, str]] = []
        used = 0.0
        for claim in some:
            texts = _claim_texts(claim, any_order, extras)
            share = _share_of_a_call(texts, proves)
            if batch and is_cut and used + share > 1:
                yield _as_table(batch)
                batch, used = [], 0
            batch.append(texts)
            used += share
        yield _as_table(batch)


def renumber(error: InvalidArgumentError, offset: int) -> None:
    """Makes "triples[7]" count from the first batch, not from its own."""

    def moved(text: str) -> str:
        place = r"^(?:triples|claims)\[(\d+)"
        return re.sub(place, lambda n: f"triples[{int(n[1]) + offset}", text)

    error.args, error.field = (moved(str(error)),), moved(error.field)
