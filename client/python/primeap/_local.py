"""Computes in this process, through libprimeap."""

from __future__ import annotations

import ctypes
import functools
from collections.abc import Generator, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ._api import Api, Listing, Verifier
from ._arguments import Claims, Field, Values
from ._chunks import Chunks, DistinctRule, Generation
from ._chunks import cost_of, integers, plain_triple
from ._library import HEAD, Handle, call, library, make, record, records, texts
from ._records import Record, build, to_listed, to_result
from .results import Batch, Failure, Plan, Triple, Verdict

# A plan costs more than a word-size triple, so the last few are kept.
_KEPT_PLANS = 64
# A slice is the indexes that a core is given at a time. A shorter one would
# leave the kernels' lanes idle; a longer one would delay the first result, and
# waste work when a reader leaves.
_SLICE_SECONDS, _MOST_SLICE_SIZE = 0.05, 4096
# Slices for each of several threads in one call of the library. More spread
# the cost of starting them, and delay the first result.
_SLICES_PER_THREAD = 16

# The arguments of plain_triple. A FAIL has 0 for both kinds of evidence.
_TRIPLE_CELLS = (
    b"index,p,q,omega,"
    b"draws.p,draws.q,draws.omega,attempts,p_evidence,q_evidence"
)
_TRIPLE_CELL_COUNT = _TRIPLE_CELLS.count(b",") + 1
# The words for the numbers of p_evidence and q_evidence, as they are met.
_evidence: dict[tuple[int, ...], tuple[str, str]] = {}


def _parameters(values: Iterable[tuple[str, Any]]) -> Any:
    return texts(
        text
        for name, value in values
        for each in (value if isinstance(value, tuple) else [value])
        for text in (
            name,
            each if isinstance(each, str) else str(each).lower(),
        )
    )


def _table(function: Any, threads: int, *arguments: Any) -> Handle:
    return make(library().table_free, function, threads, *arguments)


def _numbers(table: Handle, rows: int, names: bytes, width: int) -> list[int]:
    """The cells `names` of each row. `width` is a guess at their words."""
    cells = rows * (names.count(b",") + 1)
    while True:
        buffer = (ctypes.c_uint64 * (cells * width))()
        needed = library().table_words(table, 0, rows, names, width, buffer)
        if needed == 0:
            raise MemoryError
        if needed == width == 1:
            return buffer[:]
        if needed <= width:
            return integers(bytes(buffer), width)
        width = needed


class _Planned(NamedTuple):
    handle: Handle
    plan: Plan
    distinct_rule: DistinctRule
    slice_size: int
    width: int  # The words of a q.
    has_extras: bool


@functools.lru_cache(_KEPT_PLANS)
def _planned(values: tuple[tuple[str, Any], ...]) -> _Planned:
    c = library()
    handle = make(c.plan_free, c.plan_new, 1, _parameters(values))
    head = record(c.plan_table(handle), HEAD)
    plan = build(Plan, head)
    size = int(_SLICE_SECONDS / cost_of(plan).seconds)
    # The library fails a whole slice if it refuses one root, as it may these.
    root = dict(values).get("root")
    if root == "least" or (root == "generator" and plan.q_max > 2**64):
        size = 1
    return _Planned(
        handle,
        plan,
        build(DistinctRule, head["distinct_rule"]),
        min(size or 1, _MOST_SLICE_SIZE),
        (plan.q_max.bit_length() + 63) // 64,
        "extras" in head,
    )


def _result(
    table: Handle, row: int, cells: tuple[int, ...], planned: _Planned
) -> Triple | Failure:
    """From the row's _TRIPLE_CELLS if they say all, and else from its text."""
    evidence = _evidence.get(cells[8:10])
    if evidence and not planned.has_extras:
        has_order = planned.plan.order is not None
        return plain_triple(cells[:4], cells[4:8] + evidence, has_order)
    result = to_result(record(table, row))
    if isinstance(result, Triple):
        _evidence[cells[8:10]] = result.p_evidence, result.q_evidence
    return result


class _TableChunk:
    def __init__(self, table: Handle, rows: int, planned: _Planned) -> None:
        self._table, self._rows, self._planned = table, rows, planned

    def __len__(self) -> int:
        return self._rows

    def results(self) -> Sequence[Triple | Failure]:
        table, planned = self._table, self._planned
        cells = _numbers(table, self._rows, _TRIPLE_CELLS, planned.width)
        rows = enumerate(zip(*[iter(cells)] * _TRIPLE_CELL_COUNT))
        return [_result(table, i, row, planned) for i, row in rows]

    def fill(self, rows: Any) -> None:
        names, start = b"index,p,q,omega", rows.ctypes.data
        if (
            library().table_words(self._table, 0, len(rows), names, 1, start)
            < 1
        ):
            raise MemoryError


def _chunks(
    planned: _Planned, seed: bytes, threads: int, first: int, count: int
) -> Chunks:
    size = planned.slice_size
    if threads > 1:
        size *= threads * _SLICES_PER_THREAD
    c, plan, end = library(), planned.handle, first + count
    for index in range(first, end, size):
        rows = min(size, end - index)
        arguments = plan, seed, len(seed), index, rows
        table = make(c.table_free, c.generate, threads, *arguments)
        yield _TableChunk(table, rows, planned)


def _listed(
    walk: Handle, threads: int, is_bare: bool
) -> Generator[Sequence[Any], None, None]:
    listed = 0
    while True:
        table = _table(library().list_next, threads, walk)
        rows = library().table_rows(table)
        if rows == 0:
            return
        if is_bare:
            yield _numbers(table, rows, b"q", 1)
        else:
            numbered = enumerate(records(table), listed)
            yield [to_listed(each, position) for position, each in numbered]
        listed += rows


@functools.cache
def _fields(task: str) -> Mapping[str, Field]:
    fields = {
        row["name"]: Field(
            row["kind"],
            choices=tuple(row.get("choices", "").split("|")),
            oneof=row.get("oneof", ""),
        )
        for row in records(_table(library().describe, 1, task.encode()))
    }
    if task == "verify":  # The library checks whichever extras it is given.
        fields["check_extras"] = Field("switch")
    return fields


class Local(Api):
    """Its methods are the package's plain functions."""

    def __repr__(self) -> str:
        return "primeap"

    def _fields(self, task: str) -> Mapping[str, Field]:
        return _fields(task)

    def _plan(self, values: Values) -> Plan:
        return _planned(tuple(values.items())).plan

    def _generate(
        self, values: Values, seed: str, first: int, count: int, threads: int
    ) -> Generation:
        planned = _planned(tuple(values.items()))
        more = functools.partial(_chunks, planned, seed.encode(), threads)
        chunks = more(first, count)
        return Generation(planned.plan, planned.distinct_rule, chunks, more)

    def _single(self, values: Values, seed: str, index: int) -> Batch:
        c, planned = library(), _planned(tuple(values.items()))
        text = seed.encode()
        arguments = planned.handle, text, len(text), index, 1
        table = make(c.table_free, c.generate, 1, *arguments)
        cells = tuple(_numbers(table, 1, _TRIPLE_CELLS, planned.width))
        return Batch(seed, planned.plan, (_result(table, 0, cells, planned),))

    def _moduli(
        self, values: Values, seed: str, threads: int
    ) -> tuple[Record, Iterable[Record]]:
        parameters, text = _parameters(values.items()), seed.encode()
        table = _table(library().moduli, threads, parameters, text, len(text))
        return record(table, HEAD), records(table)

    def _list(self, values: Values, threads: int) -> Listing:
        c = library()
        walk = make(c.list_free, c.list_new, 1, _parameters(values.items()))
        is_bare = not (values.get("root") or values.get("certificate"))
        return record(c.list_table(walk), HEAD), _listed(
            walk, threads, is_bare
        )

    def _total(self, values: Values, threads: int) -> int:
        total, parameters = ctypes.c_uint64(), _parameters(values.items())
        call(library().list_total, threads, parameters, ctypes.byref(total))
        return total.value

    def _root(self, values: Values) -> Record:
        return record(
            _table(library().root, 1, _parameters(values.items())), 0
        )

    def _verifier(self, values: Values, threads: int) -> Verifier:
        options = _parameters(
            each for each in values.items() if each[0] != "check_extras"
        )

        def verify(claims: Claims) -> Iterable[Verdict]:
            rows = len(claims.cells) // len(claims.names)
            names = ",".join(claims.names).encode()
            arguments = options, names, texts(claims.cells), rows
            table = _table(library().verify, threads, *arguments)
            # Most verdicts are alike, and each is slow to build.
            likes = _numbers(table, rows, b"same_as", 1) if rows > 1 else [0]
            built = {i: build(Verdict, record(table, i)) for i in set(likes)}
            return map(built.__getitem__, likes)

        return verify
