"""The package's exceptions. All of them survive pickling."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any


class Error(Exception):
    """The base of all the others.

    field: the argument at fault, such as "q_bits", or "" if no one is.
    suggestions: keywords that, merged into those of the call, give one that
        works. None means "leave it out".
    """

    field: str = ""
    suggestions: Mapping[str, Any] = {}


class InvalidArgumentError(Error, ValueError):
    """The message names the argument, its rule and a value that works."""


class UnknownParameterError(InvalidArgumentError, TypeError):
    """There is no such keyword."""


class UnavailableError(Error, ConnectionError):
    """No replica could be reached for `retry_unreachable_for` seconds."""


class BusyError(Error):
    """The replicas stayed busy for `retry_busy_for` seconds."""


class DeadlineError(Error, TimeoutError):
    """The client's `timeout` ran out."""


class OutdatedServerError(Error):
    """Every replica that answered is too old for the request."""


class MissingLibraryError(Error, OSError):
    """The plain functions need libprimeap, which could not be loaded."""


class SearchFailedError(Error):
    """A triple was wanted from an index that gave the paper's FAIL."""


class RangeExhaustedError(Error):
    """More distinct q were asked for than the search could find."""
