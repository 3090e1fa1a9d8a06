"""Decides whether a call that failed is made again, and when."""

from __future__ import annotations

import random
import re
import time
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import grpc

from . import errors
from ._records import Record, to_error

# A call gets this many tries, however long they take. Otherwise, if two
# replicas died in turn under one long search, the time between the two
# failures would count as an outage, and end the call.
_LEAST_TRIES = 4
# An outdated replica answers at once, and the next may be newer. So these many
# tries follow each other closely, whatever the window.
_TRIES_AMONG_OUTDATED = 32
# gRPC's clock overflows on deadlines that are centuries away.
_LONGEST_TIMEOUT = 1e9
# Jitter must not disturb, or follow, the application's seeded generator.
_JITTER = random.SystemRandom()


@dataclass(frozen=True)
class Patience:
    """In seconds; see Client."""

    timeout: float | None
    retry_unreachable_for: float
    retry_busy_for: float


def explain(
    target: str, failure: grpc.RpcError, refusal: Record
) -> errors.Error:
    code, details = failure.code().name, failure.details() or ""
    if code == "INVALID_ARGUMENT" or "larger than max" in details:
        return to_error(errors.InvalidArgumentError, details, refusal)
    if code == "OUT_OF_RANGE":
        return to_error(errors.RangeExhaustedError, details, refusal)
    if code == "RESOURCE_EXHAUSTED":
        return errors.BusyError(f"{target} is busy: {details}")
    if code == "DEADLINE_EXCEEDED":
        return errors.DeadlineError(f"timeout ran out: {details}")
    # The ways in which a replica's death shows, directly or through a proxy.
    if code in ("UNAVAILABLE", "CANCELLED") or (
        code in ("INTERNAL", "UNKNOWN")
        and re.search("RST_STREAM|Stream removed", details)
    ):
        cause = re.split("UNKNOWN: |UNAVAILABLE: |remote host: ", details)[-1]
        return errors.UnavailableError(f"cannot reach {target}: {cause}")
    return errors.Error(f"{target} answered {code}: {details}")


class Retrier:
    """Serves one call, whose timeout starts on construction."""

    def __init__(self, patience: Patience) -> None:
        self._patience = patience
        self._timeout = patience.timeout
        self._start = time.monotonic()
        self._windows: dict[type[errors.Error], float] = {
            errors.UnavailableError: patience.retry_unreachable_for,
            errors.OutdatedServerError: patience.retry_unreachable_for,
            errors.BusyError: patience.retry_busy_for,
        }
        self._failures = 0
        self._outdated = 0
        self._least_pause = 0.0
        self._last: errors.Error | None = None
        self._since: dict[type[errors.Error], float] = {}

    def for_a_share(self) -> Retrier:
        """One with the same deadline, that counts its own failures."""
        other = Retrier(self._patience)
        other._start = self._start
        return other

    def time_left(self) -> float | None:
        if self._timeout is None:
            return None
        elapsed = time.monotonic() - self._start
        return min(max(self._timeout - elapsed, 0.0), _LONGEST_TIMEOUT)

    def note_progress(self) -> None:
        """Results arrived, so past failures no longer count."""
        self._failures = self._outdated = 0
        self._since.clear()

    def note_pushback(self, trailers: Mapping[str, Any]) -> None:
        """A busy server says how long the next pause is to be at least."""
        milliseconds = trailers.get("grpc-retry-pushback-ms", "")
        if milliseconds.isdecimal():
            self._least_pause = int(milliseconds) / 1000

    def pause_or_raise(self, error: errors.Error) -> None:
        # If time runs out during gRPC's own retries, gRPC reports only the
        # deadline. The failure before that says more.
        has_failed = self._failures or self._outdated
        if has_failed and isinstance(error, errors.DeadlineError):
            raise errors.DeadlineError(
                f"{error}; the last failure: {self._last}"
            ) from None
        self._last = error
        window = self._windows.get(type(error), 0)
        if isinstance(error, errors.BusyError):
            self._since.pop(errors.UnavailableError, None)
        now = time.monotonic()
        waited = now - self._since.setdefault(type(error), now)
        if isinstance(error, errors.OutdatedServerError):
            self._outdated += 1
            if self._outdated < _TRIES_AMONG_OUTDATED:
                return time.sleep(_JITTER.uniform(0, 0.01))
        self._failures += 1
        if window == 0 or (
            self._failures >= _LEAST_TRIES and waited >= window
        ):
            raise error from None

        # Doubles up to 1.6 s, and keeps many workers from returning together.
        pause = 0.025 * 2 ** min(self._failures, 6) * _JITTER.uniform(0.5, 1)
        pause = max(pause, min(self._least_pause, window - waited))
        self._least_pause = 0
        if self._failures >= _LEAST_TRIES:
            pause = min(pause, window - waited)
        left = self.time_left()
        time.sleep(pause if left is None else min(pause, left))
        if self.time_left() == 0:
            raise errors.DeadlineError(
                f"timeout ran out; the last failure: {error}"
            ) from None
