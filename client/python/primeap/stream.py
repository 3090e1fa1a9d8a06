"""Results as they arrive."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from typing import Any, TypeVar, Union

from .results import Bound, Failure, Plan, Triple

_Item = TypeVar("_Item")
_Self = TypeVar("_Self", bound="_Closable[Any]")


class _Closable(Iterator[_Item]):
    def __init__(self, items: Generator[_Item, None, None]) -> None:
        self._items = items

    def __next__(self) -> _Item:
        return next(self._items)

    def close(self) -> None:
        """Stops the work, as dropping the iterator does."""
        self._items.close()

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class Stream(_Closable[Union[Triple, Failure]]):
    """An iterator of results, with their `seed` and `plan`."""

    def __init__(
        self,
        seed: str,
        plan: Plan,
        results: Generator[Triple | Failure, None, None],
    ) -> None:
        super().__init__(results)
        self.seed = seed
        self.plan = plan

    def __repr__(self) -> str:
        return f"Stream(seed={self.seed!r})"


class Primes(_Closable[_Item]):
    """An iterator of listed primes.

    order: each prime is 1 modulo this. None for safe primes, whose orders are
        their own (q - 1) // 2.
    composite: the most chance that any one of them is composite after all.
    """

    def __init__(
        self,
        order: int | None,
        composite: Bound,
        primes: Generator[_Item, None, None],
    ) -> None:
        super().__init__(primes)
        self.order = order
        self.composite = composite
