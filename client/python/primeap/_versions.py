"""Tells when a server is too old for a request.

Version 0.1.0 ignores the fields that it does not know, and so would answer
another question. Later ones say with `strict` that they refuse such fields,
but can name only their numbers.
"""

from __future__ import annotations

from typing import Any

from .errors import OutdatedServerError

# The number of the last field that versions 0.1.0 and 0.2.0 read in each
# message, or 0 if they lack its RPC. The first may safely ignore `packed`.
_LAST_FIELDS = {
    "GenerateStreamRequest": (5, 5),
    "ComputePlanRequest": (1, 1),
    "VerifyRequest": (3, 5),
    "ListPrimesRequest": (0, 14),
    "FindRootRequest": (0, 5),
    "GenerateModuliRequest": (0, 5),
    "Parameters": (18, 21),
    "Triple": (8, 10),
}


def _new_features(message: Any, minor: int) -> set[str]:
    """The RPC or the fields, at any depth, that version 0.`minor`.0 lacks."""
    name = message.DESCRIPTOR.name
    last = _LAST_FIELDS.get(name, (0, 0))[minor - 1]
    if last == 0:
        return {name.removesuffix("Request")}
    found = set()
    for field, value in message.ListFields():
        if field.number > last:
            found.add(field.name)
        elif field.message_type:
            for each in [value] if hasattr(value, "ListFields") else value:
                found |= _new_features(each, minor)
    return found


def require_understood(target: str, request: Any, minor: int) -> None:
    """Raises if version 0.`minor`.0 is too old for `request`."""
    for lacking in range(2, minor - 1, -1):
        if features := ", ".join(sorted(_new_features(request, lacking))):
            raise OutdatedServerError(
                f"{target} is too old for {features}: no replica that "
                f"answered has version 0.{lacking + 1}.0 or later. Upgrade "
                "the servers"
            )
