"""Between Python's values and the service's messages."""

from __future__ import annotations

import operator
import secrets
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, SupportsFloat, SupportsIndex, Union

from ._digits import from_decimal, to_text
from .errors import InvalidArgumentError
from .results import Bound, Draws, Failure, Plan, Triple, Verdict
from .v1 import primeap_pb2 as pb

# Sage's and NumPy's integers are welcome too. Text may be "2^61-1" or "1e12".
BigInteger = Union[SupportsIndex, str]
Parameter = Union[BigInteger, SupportsFloat, None]

INDEX_END = 2**63


def _words(enum: Any) -> dict[int, str]:
    return {
        value.number: value.name.partition("_")[2].lower()
        for value in enum.values
    }


_ENUMS = {
    name: _words(enum)
    for name, enum in pb.DESCRIPTOR.enum_types_by_name.items()
}


def word(enum: str, number: int) -> str:
    """A newer server may know values that this package does not."""
    return _ENUMS[enum].get(number, f"unknown_{number}")


def whole(name: str, value: Any, least: int, end: int) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        number = least - 1
    if not least <= number < end:
        raise InvalidArgumentError(
            f"{name} must be an int in [{least}, 2**{end.bit_length() - 1})"
        )
    return number


def big_integer(name: str, value: Any) -> str:
    if isinstance(value, str):
        return value
    if not hasattr(value, "__index__"):
        raise InvalidArgumentError(
            f"{name} must be an int, or text such as '2^40', "
            f"not a {type(value).__name__}"
        )
    return to_text(operator.index(value))


def _field_value(field: Any, value: Any) -> Any:
    if field.type == field.TYPE_STRING:
        return big_integer(field.name, value)
    if field.type == field.TYPE_BOOL:
        if value not in (False, True):
            raise InvalidArgumentError(f"{field.name} must be True or False")
        return bool(value)
    if field.type == field.TYPE_ENUM:
        words = _ENUMS[field.enum_type.name]
        choices = {name: number for number, name in words.items() if number}
        if not isinstance(value, str) or value not in choices:
            raise InvalidArgumentError(
                f"{field.name} must be one of {', '.join(map(repr, choices))}"
            )
        return choices[value]
    if field.type == field.TYPE_DOUBLE:
        try:
            return float(value)
        except (TypeError, ValueError, OverflowError):
            raise InvalidArgumentError(
                f"{field.name} must be a real number; try 2**-40"
            ) from None
    # On the wire, no attempts would pass for the default of one.
    least = 1 if field.name == "max_attempts" else 0
    bits = 32 if field.type == field.TYPE_UINT32 else 64
    return whole(field.name, value, least, 2**bits)


def fill(message: Any, values: Mapping[str, Parameter]) -> None:
    """Sets the fields of `message`, by name. None leaves a field unset."""
    fields = message.DESCRIPTOR.fields_by_name
    for name, value in values.items():
        if name not in fields:
            raise TypeError(
                f"there is no parameter {name!r}; try {', '.join(fields)}"
            )
        if value is None:
            continue
        group = fields[name].containing_oneof
        other = group and message.WhichOneof(group.name)
        if other:
            raise InvalidArgumentError(
                f"{other} and {name} set the same range: give one of them"
            )
        setattr(message, name, _field_value(fields[name], value))


def seed_text(seed: str | int | None) -> str:
    """The client draws a missing seed, so that a retry repeats the work."""
    if seed is None:
        return secrets.token_hex(32)
    text = big_integer("seed", seed)
    try:
        if 1 <= len(text.encode()) <= 256:
            return text
    except UnicodeEncodeError:
        pass
    raise InvalidArgumentError(
        "seed must be UTF-8 text of 1 to 256 bytes, or None for a random one"
    )


def to_bound(bound: pb.Bound) -> Bound:
    return Bound(bound.at_most, word("Basis", bound.basis))


def _to_draws(draws: pb.Draws) -> Draws:
    return Draws(draws.p, draws.q, draws.omega)


def to_plan(plan: pb.Plan) -> Plan:
    def optional(name: str) -> Bound | None:
        return to_bound(getattr(plan, name)) if plan.HasField(name) else None

    return Plan(
        p_min=from_decimal(plan.p_min),
        p_max=from_decimal(plan.p_max),
        q_min=from_decimal(plan.q_min),
        q_max=from_decimal(plan.q_max),
        epsilon=plan.epsilon,
        budget=_to_draws(plan.budget),
        max_attempts=plan.max_attempts,
        stream_format=plan.stream_format,
        theorem1_applies=plan.theorem1_applies,
        theorem2_applies=plan.theorem2_applies,
        failure=to_bound(plan.failure),
        p_bias=to_bound(plan.p_bias),
        composite=to_bound(plan.composite),
        same_q=to_bound(plan.same_q),
        q_divides=optional("q_divides"),
        p_divides=optional("p_divides"),
    )


def to_result(result: pb.Result) -> Triple | Failure:
    draws = _to_draws(result.draws)
    if result.HasField("failure"):
        step = word("Step", result.failure.step)
        advice = result.failure.advice
        return Failure(result.index, step, advice, draws, result.attempts)
    triple = result.triple
    root, lift = triple.two_adic_root, triple.lifted_omega
    return Triple(
        index=result.index,
        p=from_decimal(triple.p),
        q=from_decimal(triple.q),
        omega=from_decimal(triple.omega),
        p_evidence=word("Evidence", triple.p_evidence),
        q_evidence=word("Evidence", triple.q_evidence),
        draws=draws,
        attempts=result.attempts,
        two_adic_root=from_decimal(root) if root else None,
        lifted_omega=from_decimal(lift) if lift else None,
        certificate=triple.certificate or None,
    )


def to_verdict(verdict: pb.Verdict) -> Verdict:
    if not verdict.valid:
        return Verdict(False, word("Defect", verdict.defect), verdict.reason)
    return Verdict(
        True,
        p_evidence=word("Evidence", verdict.p_evidence),
        q_evidence=word("Evidence", verdict.q_evidence),
        composite=to_bound(verdict.composite),
    )


def triple_batches(
    triples: Iterable[Iterable[BigInteger]],
) -> Iterator[list[pb.Triple]]:
    """Cuts triples into calls that are well within a server's limits."""
    batch, weight = [], 0
    for p, q, omega in triples:
        triple = pb.Triple(
            p=big_integer("p", p),
            q=big_integer("q", q),
            omega=big_integer("omega", omega),
        )
        batch.append(triple)
        weight += 1 + triple.ByteSize() ** 2 // 4096
        if weight >= 4096:
            yield batch
            batch, weight = [], 0
    if batch:
        yield batch
