"""The results of consecutive indexes, converted only when they are read."""

from __future__ import annotations

import struct
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from ._arguments import INDEX_END, refused
from ._records import plain
from .errors import RangeExhaustedError
from .results import Cost, Draws, Failure, Plan, Triple


class Chunk(Protocol):
    def __len__(self) -> int:
        """How many results it has."""

    def results(self) -> Sequence[Triple | Failure]:
        """In the order of their indexes."""

    def fill(self, rows: Any) -> None:
        """Writes (index, p, q, omega) to each row of a NumPy array of this
        length. For a FAIL, q is 0."""


Chunks = Generator[Chunk, None, None]


class ReadChunk(list[Triple | Failure]):
    """A chunk whose results are objects already."""

    def results(self) -> Sequence[Triple | Failure]:
        return self

    def fill(self, rows: Any) -> None:
        rows[:] = [
            (each.index, *each) if isinstance(each, Triple) else (0, 0, 0, 0)
            for each in self
        ]


@dataclass(frozen=True)
class DistinctRule:
    """As in primeap.proto."""

    patience: int
    patience_per_q: int
    primes: int | None
    advice: str


class Generation(NamedTuple):
    """A request that has been accepted, and whose first indexes are due."""

    plan: Plan
    distinct_rule: DistinctRule
    chunks: Chunks
    # Serves other indexes of the same request, given the first and a count.
    more: Callable[[int, int], Chunks]


def cost_of(plan: Plan) -> Cost:
    """Versions before 0.3.0 state no cost, so theirs is a middling one."""
    return plan.cost if plan.cost and all(plan.cost) else Cost(1e-4, 256)


def integers(column: bytes | bytearray, words: int) -> list[int]:
    """The numbers of a column, each of `words` little-endian 64-bit words."""
    if words == 1:
        return memoryview(column).cast("Q").tolist()
    cells = struct.iter_unpack(f"{8 * words}s", column)
    return [int.from_bytes(cell, "little") for [cell] in cells]


def plain_triple(
    numbers: Iterable[int], outcome: tuple[Any, ...], has_order: bool
) -> Triple:
    """A triple without extras, made three times as fast as by its class.

    numbers: index, p, q and omega.
    outcome: the three draws, attempts, p_evidence and q_evidence.
    """
    triple = object.__new__(Triple)
    known = triple.__dict__
    known["index"], known["p"], known["q"], known["omega"] = numbers
    known["p_evidence"], known["q_evidence"] = outcome[4:]
    known["draws"] = tuple.__new__(Draws, outcome[:3])
    known["attempts"] = outcome[3]
    if has_order:
        known["order"] = known["p"]
    return triple


def distinct(generation: Generation, first: int, wanted: int) -> Chunks:
    """Keeps the first triple of each q, from a generation of `wanted` indexes
    and as many later ones as its rule allows."""
    rule, chunks, end = (
        generation.distinct_rule,
        generation.chunks,
        first + wanted,
    )
    seen: set[int] = set()
    dry_run = 0  # Indexes in a row that brought no new q.

    def exhausted(why: str) -> RangeExhaustedError:
        return RangeExhaustedError(
            f"found only {len(seen)} of {wanted} distinct q{plain(why)}"
        )

    while True:
        with closing(chunks):
            for result in (each for c in chunks for each in c.results()):
                dry_run += 1
                if isinstance(result, Triple) and result.q not in seen:
                    seen.add(result.q)
                    dry_run = 0
                    yield ReadChunk([result])
                if len(seen) == wanted:
                    return
                if len(seen) == rule.primes:
                    raise exhausted(f": only {len(seen)} exist. {rule.advice}")
                if dry_run >= rule.patience + rule.patience_per_q * len(seen):
                    raise exhausted(
                        f", and gave up after {dry_run} indexes in a row with "
                        f"no new one. {rule.advice}"
                    )
        # While no new q turns up, each call is as long as all since the last
        # one did, so that giving up takes few calls.
        count = min(max(wanted - len(seen), dry_run), INDEX_END - end)
        if count == 0:
            raise exhausted(
                " before the last index; try a smaller first_index"
            )
        chunks = generation.more(end, count)
        end += count


def to_array(plan: Plan, chunks: Chunks, count: int) -> Any:
    """The rows (index, p, q, omega) of the triples among `count` results."""
    if plan.q_max > 2**64:
        rule = "must be at most 64 for an array; try q_bits = 64"
        raise refused("q_bits", rule, q_bits="64")
    import numpy

    try:
        rows = numpy.empty((count, 4), numpy.uint64)
    except (MemoryError, ValueError):
        raise refused("count", "is more than memory holds") from None
    filled = 0
    for chunk in chunks:
        part = rows[filled:][: len(chunk)]
        chunk.fill(part)
        if not part[:, 2].all():
            part = part[part[:, 2] != 0]
            rows[filled:][: len(part)] = part
        filled += len(part)
    return rows if filled == count else rows[:filled].copy()
