"""Shares one large call out among several, and keeps its results in order.

The rule is that of the C++ client, whose sharing.cc has the reason for each
constant. A share is a run of consecutive indexes, which one call fetches, on a
thread. Each new one goes to the replica with the fewest calls under way. If
the oldest share is late, the rest of it moves to the next replica, and its own
rests for a while.
"""

from __future__ import annotations

import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ._calls import Call
from ._chunks import Chunk, Chunks
from .errors import BusyError
from .results import Cost

_LEAST_SHARED_SECONDS = 0.25
_CALLS_PER_REPLICA, _LEAST_CALLS, _MOST_CALLS = 2, 4, 64
_SHARES_PER_CALL, _FEW_INDEXES = 8, 256
_MOST_SHARE_BYTES, _WINDOW_PER_CALL = 1 << 20, 3
_LATE_FACTOR, _LATE_SECONDS, _REST_FACTOR = 3, 0.1, 20

# Given the first index and a count, a call that has not begun, and its chunks.
Fetch = Callable[[int, int], tuple[Call, Chunks]]


def is_worth_sharing(cost: Cost, count: int) -> bool:
    return count > 1 and cost.seconds * count >= _LEAST_SHARED_SECONDS


@dataclass
class _Share:
    next: int  # The first index that has not arrived.
    end: int
    arrived: deque[Chunk] = field(default_factory=deque)
    moves: int = 0
    # The rest is of its latest call.
    call: Call | None = None  # None once that has ended.
    replica: int = 0
    start: float = 0
    error: Exception | None = None  # To be raised after what has arrived.


class SharedCall:
    """Serves `indexes` from `replicas`, with `calls` calls at a time."""

    def __init__(
        self,
        replicas: Sequence[Fetch],
        calls: int | None,
        cost: Cost,
        indexes: range,
    ) -> None:
        self._replicas, self._unasked = replicas, indexes
        calls = calls or max(_CALLS_PER_REPLICA * len(replicas), _LEAST_CALLS)
        self._calls = calls = min(calls, _MOST_CALLS)
        per_call = (len(indexes) - 1) // calls + 1
        shares = min(per_call // _FEW_INDEXES or 1, _SHARES_PER_CALL)
        self._size = min(
            _MOST_SHARE_BYTES // cost.bytes or 1, (per_call - 1) // shares + 1
        )
        self._planned = cost.seconds * self._size * calls / len(replicas)
        self._changed = threading.Condition()  # Guards what follows.
        self._shares: deque[_Share] = deque()
        self._rests_until = [0.0] * len(replicas)
        self._last_seconds: float | None = None

    def chunks(self) -> Chunks:
        try:
            while chunk := self._pop():
                yield chunk
            return
        except BusyError:
            pass
        finally:
            for share in self._shares:
                if call := share.call:
                    call.cancel()
        # Replicas that had no room for several calls may have room for one.
        first = self._shares[0].next
        yield from self._replicas[0](first, self._unasked.stop - first)[1]

    def _pop(self) -> Chunk | None:
        with self._changed:
            while self._shares or self._unasked:
                self._start_shares()
                oldest = self._shares[0]
                if oldest.arrived:
                    return oldest.arrived.popleft()
                if oldest.error:
                    raise oldest.error
                if oldest.call is None:
                    self._shares.popleft()
                elif self._is_late(oldest):
                    oldest.call.cancel()
                    self._move(oldest)
                else:
                    self._changed.wait(_LATE_SECONDS / 4)
        return None

    def _start_shares(self) -> None:
        window, size = _WINDOW_PER_CALL * self._calls, self._size
        while self._unasked and len(self._shares) < window:
            busy = [share.replica for share in self._shares if share.call]
            if len(busy) >= self._calls:
                return
            taken, self._unasked = self._unasked[:size], self._unasked[size:]
            self._shares.append(_Share(taken.start, taken.stop))
            loads = [
                (until > time.monotonic(), busy.count(replica))
                for replica, until in enumerate(self._rests_until)
            ]
            self._fetch(self._shares[-1], loads.index(min(loads)))

    def _is_late(self, share: _Share) -> bool:
        if self._last_seconds is None:
            return False
        usual = max(self._last_seconds, self._planned)
        allowance = (_LATE_SECONDS + _LATE_FACTOR * usual) * (1 << share.moves)
        return time.monotonic() - share.start > allowance

    def _move(self, share: _Share) -> None:
        now = time.monotonic()
        rest = _REST_FACTOR * (now - share.start)
        self._rests_until[share.replica] = now + rest
        share.call, share.moves = None, share.moves + 1
        if share.next < share.end:
            self._fetch(share, (share.replica + 1) % len(self._replicas))

    def _fetch(self, share: _Share, replica: int) -> None:
        share.replica, fetch = replica, self._replicas[replica]
        share.call, chunks = fetch(share.next, share.end - share.next)
        share.start = time.monotonic()
        threading.Thread(
            target=self._receive, args=(share, share.call, chunks), daemon=True
        ).start()

    def _receive(self, share: _Share, call: Call, chunks: Chunks) -> None:
        """What a call brings after its share has moved is dropped."""
        error = None
        try:
            for chunk in chunks:
                with self._changed:
                    if share.call is call:
                        share.arrived.append(chunk)
                        share.next += len(chunk)
                        self._changed.notify()
        except Exception as failure:
            error = failure
        with self._changed:
            if share.call is call:
                share.call, share.error = None, error
                if error is None and share.moves == 0:
                    self._last_seconds = time.monotonic() - share.start
                self._changed.notify()
