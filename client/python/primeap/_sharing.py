"""Shares one large call out among several, and keeps its results in order.

The indexes are cut into shares. Each lane makes one call at a time, on a
thread, and takes the next share when it is free, so a quick replica does more
than a slow one. All decisions are made on the reader's thread.
"""

from __future__ import annotations

import queue
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ._calls import Call
from ._chunks import Chunk, Chunks
from .errors import BusyError

# Shares that may be begun but unread, for each lane. More would ride out a
# longer stall of one replica, in more memory.
_SHARES_PER_LANE = 2
# Shares grow until they take this long, which hides the cost of a call.
_SHARE_SECONDS = 0.1
# A share moves to another lane once it has taken this many times as long as on
# the quickest, and these seconds more. Each move doubles its allowance.
_LATE_FACTOR, _LATE_SECONDS = 3, 0.2
# A lane that lost a share rests this long, and twice as long each next time.
_LEAST_REST_SECONDS, _MOST_REST_SECONDS = 0.5, 30

# Given the first index and a count, a call that has not begun, and its chunks.
Fetch = Callable[[int, int], tuple[Call, Chunks]]


@dataclass(eq=False)
class _Lane:
    fetch: Fetch
    is_free: bool = True
    pace: float | None = None  # Seconds for each index of its last share.
    rest: float = 0  # Seconds, after the last share that it lost.
    rests_until: float = 0


@dataclass(eq=False)
class _Run:
    """One lane's work on one share."""

    lane: _Lane
    call: Call
    count: int
    start: float


@dataclass(eq=False)
class _Share:
    first: int  # The next index to arrive.
    count: int  # How many are still to arrive.
    arrived: deque[Chunk] = field(default_factory=deque)
    run: _Run | None = None
    error: Exception | None = None  # To be raised after what has arrived.
    moves: int = 0


class SharedCall:
    """Serves `count` indexes from `first`, in shares of a size between the
    two `sizes`, with a lane for each of `fetches`."""

    def __init__(
        self,
        fetches: Sequence[Fetch],
        first: int,
        count: int,
        sizes: tuple[int, int],
    ) -> None:
        self._lanes = [_Lane(fetch) for fetch in fetches]
        self._first, self._end = first, first + count  # Not yet in a share.
        self._size, self._most_size = sizes
        self._least_size = max(self._size // 8, 1)
        self._shares: deque[_Share] = deque()
        self._last_arrival = 0.0
        # Each is a time, and a chunk, an error, or None for the end of a run.
        self._events: queue.SimpleQueue[
            tuple[_Share, _Run, float, Chunk | Exception | None]
        ] = queue.SimpleQueue()

    def chunks(self) -> Chunks:
        try:
            while self._shares or self._first < self._end:
                while not self._events.empty():
                    self._note(*self._events.get())
                self._employ_lanes()
                head = self._shares[0]
                if head.arrived:
                    yield head.arrived.popleft()
                elif head.error:
                    raise head.error
                elif head.count == 0 and head.run is None:
                    self._shares.popleft()
                else:
                    self._wait()
        finally:
            for share in self._shares:
                if share.run:
                    share.run.call.cancel()

    def _wait(self) -> None:
        try:
            self._note(*self._events.get(timeout=_LATE_SECONDS / 4))
        except queue.Empty:
            pass
        paces = [lane.pace for lane in self._lanes if lane.pace]
        if not paces or not self._events.empty():
            return
        for share in self._shares:
            if run := share.run:
                due = _LATE_SECONDS + _LATE_FACTOR * min(paces) * run.count
                if time.monotonic() - run.start > due * 2**share.moves:
                    share.moves += 1
                    self._take_away(share, run)

    def _take_away(self, share: _Share, run: _Run) -> None:
        run.call.cancel()
        share.run, lane = None, run.lane
        lane.is_free, lane.pace = True, None
        lane.rest = min(
            2 * lane.rest or _LEAST_REST_SECONDS, _MOST_REST_SECONDS
        )
        lane.rests_until = time.monotonic() + lane.rest

    def _note(
        self,
        share: _Share,
        run: _Run,
        when: float,
        event: Chunk | Exception | None,
    ) -> None:
        if share.run is not run:
            return
        if isinstance(event, BusyError) and (
            self._last_arrival > run.start
            or any(each.run not in (None, run) for each in self._shares)
            and run.lane.rest == 0
        ):
            self._take_away(share, run)  # Our own calls may be the cause.
        elif isinstance(event, Exception):
            share.run, share.error, run.lane.is_free = None, event, True
            self._end = self._first
        elif event is not None:
            share.arrived.append(event)
            share.first += len(event)
            share.count -= len(event)
            self._last_arrival = when
        else:
            share.run, run.lane.is_free, run.lane.rest = None, True, 0
            run.lane.pace = (when - run.start) / run.count
            if run.lane.pace * self._size < _SHARE_SECONDS / 2:
                self._size = min(2 * self._size, self._most_size)

    def _employ_lanes(self) -> None:
        now = time.monotonic()
        free = [lane for lane in self._lanes if lane.is_free]
        # If no lane works and all rest, those whose rest ends first go on.
        if len(free) == len(self._lanes):
            now = max(now, min(lane.rests_until for lane in free))
        for lane in sorted(free, key=lambda lane: lane.pace or float("inf")):
            if lane.rests_until <= now and (share := self._next_share()):
                call, chunks = lane.fetch(share.first, share.count)
                share.run = _Run(lane, call, share.count, time.monotonic())
                lane.is_free = False
                threading.Thread(
                    target=self._receive,
                    args=(share, share.run, chunks),
                    daemon=True,
                ).start()

    def _next_share(self) -> _Share | None:
        for share in self._shares:
            if share.count and not share.run and not share.error:
                return share
        left, lanes = self._end - self._first, len(self._lanes)
        if left == 0 or len(self._shares) >= _SHARES_PER_LANE * lanes:
            return None
        # The last shares shrink, so that the lanes end together.
        count = min(
            left, self._size, max(left // (2 * lanes), self._least_size)
        )
        self._shares.append(_Share(self._first, count))
        self._first += count
        return self._shares[-1]

    def _receive(self, share: _Share, run: _Run, chunks: Chunks) -> None:
        try:
            for chunk in chunks:
                self._events.put((share, run, time.monotonic(), chunk))
            self._events.put((share, run, time.monotonic(), None))
        except Exception as error:
            self._events.put((share, run, time.monotonic(), error))
