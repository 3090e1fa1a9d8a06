"""The package's exceptions. All of them survive pickling."""


class Error(Exception):
    """The base of all the others."""


class InvalidArgumentError(Error, ValueError):
    """The message names the argument, its rule and a value that works."""


class UnavailableError(Error, ConnectionError):
    """No replica could be reached for `retry_unreachable_for` seconds."""


class BusyError(Error):
    """The replicas stayed busy for `retry_busy_for` seconds."""


class DeadlineError(Error, TimeoutError):
    """The client's `timeout` ran out."""


class SearchFailedError(Error):
    """A triple was wanted from an index that gave the paper's FAIL."""


class RangeExhaustedError(Error):
    """More distinct q were asked for than the range seems to hold."""
