"""Tells when a server of version 0.1.0 has misread a request.

That version ignores the fields that it does not know, and so would answer
another question. Later ones refuse such fields, and say so with `strict`.
"""

from __future__ import annotations

from typing import Any

from ._chunks import DistinctRule
from .errors import OutdatedServerError

RELEASED_RPCS = {"ComputePlan", "GenerateStream", "Verify"}

# The number of the last field that 0.1.0 has in each message of a request.
_LAST_FIELD = {
    "ComputePlanRequest": 1,
    "GenerateStreamRequest": 5,  # It may ignore the fifth, `packed`.
    "Parameters": 18,
    "Triple": 8,
    "VerifyRequest": 3,
}

# What the clients of 0.1.0 did, whose server sends no rule.
RELEASED_DISTINCT_RULE = DistinctRule(1000, 32, None, "Raise q_bits or q_max.")


def later_fields(message: Any) -> set[str]:
    """The fields of `message`, at any depth, that 0.1.0 would ignore. None
    for a request of a later RPC, which 0.1.0 does not answer at all."""
    found = set()
    last = _LAST_FIELD.get(message.DESCRIPTOR.name)
    for field, value in message.ListFields() if last else ():
        if field.number > last:
            found.add(field.name)
        elif field.message_type:
            for each in [value] if hasattr(value, "ListFields") else value:
                found |= later_fields(each)
    return found


def outdated(target: str, lacks: str) -> OutdatedServerError:
    return OutdatedServerError(
        f"{target} is too old for {lacks}: no replica that answered has "
        "version 0.2.0 or later. Upgrade the servers"
    )


def require_understood(target: str, request: Any, is_strict: bool) -> None:
    """Raises unless an answer to `request` can be trusted."""
    if not is_strict and (fields := later_fields(request)):
        raise outdated(target, ", ".join(sorted(fields)))
