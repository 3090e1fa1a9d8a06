"""Between Python's values and the service's messages, by their descriptors."""

from __future__ import annotations

import functools
import struct
from collections.abc import Sequence
from typing import Any

from ._arguments import Claims, Field, Values
from ._chunks import Chunk, ReadChunk, integers, plain_triple
from ._records import Record, plain, to_result
from .errors import Error
from .results import Draws, Failure, Triple
from .v1 import primeap_pb2 as pb

# For each task, the messages whose fields are its keywords.
_MESSAGES: dict[str, list[Any]] = {
    "generate": [pb.Parameters],
    "moduli": [pb.Parameters, pb.GenerateModuliRequest],
    "list": [pb.ListPrimesRequest],
    "root": [pb.FindRootRequest],
    "verify": [pb.VerifyRequest],
}
# Fields that the client sets itself.
_NO_KEYWORDS = {"parameters", "seed", "triples", "claims", "packed"}
# A cell of PackedResults.outcomes.
_OUTCOME = struct.Struct("<3I4B")


class _Words(dict[int, str]):
    """The values of an enumeration, as words."""

    def __missing__(self, number: int) -> str:
        """A newer server may know values that this package does not."""
        return f"unknown_{number}"


@functools.cache
def _words(enum: Any) -> _Words:
    return _Words(
        (value.number, value.name.partition("_")[2].lower())
        for value in enum.values
    )


def _is_repeated(field: Any) -> bool:
    if hasattr(field, "is_repeated"):  # Newer Protobuf has no label.
        return bool(field.is_repeated)
    return bool(field.label == field.LABEL_REPEATED)


def _describe(field: Any) -> Field:
    kind = {
        field.TYPE_BOOL: "switch",
        field.TYPE_DOUBLE: "real",
        field.TYPE_ENUM: "choice",
        field.TYPE_STRING: "integers" if _is_repeated(field) else "integer",
    }.get(field.type, "count")
    words = _words(field.enum_type) if field.enum_type else _Words()
    return Field(
        kind,
        32 if field.type == field.TYPE_UINT32 else 64,
        tuple(word for number, word in words.items() if number),
        field.containing_oneof.name if field.containing_oneof else "",
    )


@functools.cache
def fields(task: str) -> dict[str, Field]:
    return {
        field.name: _describe(field)
        for message in _MESSAGES[task]
        for field in message.DESCRIPTOR.fields
        if field.name not in _NO_KEYWORDS
    }


def filled(request: Any, values: Values) -> Any:
    """Sets each value in `request`, or else in its `parameters`."""
    for name, value in values.items():
        is_own = name in request.DESCRIPTOR.fields_by_name
        message = request if is_own else request.parameters
        enum = message.DESCRIPTOR.fields_by_name[name].enum_type
        if enum:
            [value] = (n for n, word in _words(enum).items() if word == value)
        if isinstance(value, tuple):
            getattr(message, name).extend(value)
        else:
            setattr(message, name, value)
    return request


def verify_request(claims: Claims, values: Values) -> Any:
    """Claims that are all triples go as such, which any server reads."""
    rows: list[dict[str, Any]] = [
        {
            name: True if name == "safe" else cell
            for name, cell in zip(claims.names, cells)
            if cell is not None
        }
        for cells in zip(*[iter(claims.cells)] * len(claims.names))
    ]
    if all("omega" in row and "safe" not in row for row in rows) and all(
        "p" in row or "order" in row for row in rows
    ):
        request = pb.VerifyRequest(triples=[pb.Triple(**row) for row in rows])
    else:
        request = pb.VerifyRequest(claims=[pb.Claim(**row) for row in rows])
    return filled(request, values)


def to_record(message: Any) -> Record:
    """The fields that are set. Those of a triple or a failure move up."""
    record: dict[str, Any] = {}
    for field, value in message.ListFields():
        if field.name in ("triple", "failure") and not isinstance(
            value, pb.Bound
        ):
            record.update(to_record(value))
        elif field.name == "suggestions":
            record[field.name] = {each.field: each.value for each in value}
        elif _is_repeated(field):
            record[field.name] = value
        elif field.message_type:
            record[field.name] = to_record(value)
        elif field.enum_type:
            record[field.name] = _words(field.enum_type)[value]
        else:
            record[field.name] = value
    return record


class _PackedChunk:
    def __init__(self, packed: pb.PackedResults, has_order: bool) -> None:
        self._packed = packed
        self._has_order = has_order
        self._columns = [
            (packed.p, packed.p_words),
            (packed.q, packed.q_words),
            (packed.omega, packed.q_words),
        ]
        self._outcomes = packed.outcomes
        for column, words in *self._columns, (self._outcomes, 2):
            if words == 0 or len(column) != 8 * words * packed.count:
                raise Error("the server sent columns of the wrong length")

    def __len__(self) -> int:
        return self._packed.count

    def results(self) -> Sequence[Triple | Failure]:
        first = self._packed.first_index
        numbers = zip(
            range(first, first + len(self)),
            *(integers(*column) for column in self._columns),
        )
        evidence = _words(pb.DESCRIPTOR.enum_types_by_name["Evidence"])
        return [
            self._failure(row[0], cell)
            if cell[6]
            else plain_triple(
                row,
                (*cell[:4], evidence[cell[4]], evidence[cell[5]]),
                self._has_order,
            )
            for row, cell in zip(numbers, _OUTCOME.iter_unpack(self._outcomes))
        ]

    def _failure(self, index: int, cell: tuple[int, ...]) -> Failure:
        advice = {each.step: each.advice for each in self._packed.failures}
        return Failure(
            index,
            _words(pb.DESCRIPTOR.enum_types_by_name["Step"])[cell[6]],
            plain(advice.get(cell[6], "")),
            Draws(*cell[:3]),
            cell[3],
        )

    def fill(self, rows: Any) -> None:
        import numpy

        rows[:, 0] = numpy.arange(len(rows)) + self._packed.first_index
        for at, (column, words) in enumerate(self._columns, 1):
            rows[:, at] = numpy.frombuffer(column, "<u8")[::words]


def to_chunk(
    response: pb.GenerateStreamResponse, first: int, has_order: bool
) -> Chunk:
    """The results of a message, which must begin at the index `first`."""
    if response.HasField("packed"):
        if response.packed.first_index == first:
            return _PackedChunk(response.packed, has_order)
    elif all(
        each.index == i for i, each in enumerate(response.results, first)
    ):
        return ReadChunk(to_result(to_record(r)) for r in response.results)
    raise Error("the server sent results out of sequence")
