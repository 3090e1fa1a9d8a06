"""Finds libprimeap, and calls it. <primeap/primeap.h> is its manual."""

from __future__ import annotations

import ctypes
import functools
import json
import os
import threading
from collections.abc import Generator, Iterable
from ctypes import c_char_p, c_int, c_size_t, c_uint, c_uint64, c_void_p
from typing import Any

from . import errors
from ._records import Record, to_error

HEAD = c_size_t(-1).value

_CANCEL = ctypes.CFUNCTYPE(c_int, c_void_p)
_P, _N, _TEXT = c_void_p, c_size_t, c_char_p
# The type of each function's result, and then those of its arguments.
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "context_new": (_P,),
    "context_free": (None, _P),
    "context_set_threads": (None, _P, c_uint),
    "context_set_cancel": (None, _P, _P, _P),
    "error_message": (_TEXT, _P),
    "error_details": (_P, _P),
    "table_rows": (_N, _P),
    "table_json": (_N, _P, _N, _P, _N),
    "table_words": (_N, _P, _N, _N, _TEXT, _N, _P),
    "table_free": (None, _P),
    "describe": (c_int, _P, _TEXT, _P),
    "plan_new": (c_int, _P, _P, _P),
    "plan_free": (None, _P),
    "plan_table": (_P, _P),
    "generate": (c_int, _P, _P, _TEXT, _N, c_uint64, _N, _P),
    "moduli": (c_int, _P, _P, _TEXT, _N, _P),
    "list_new": (c_int, _P, _P, _P),
    "list_free": (None, _P),
    "list_table": (_P, _P),
    "list_next": (c_int, _P, _P, _P),
    "list_total": (c_int, _P, _P, _P),
    "is_prime": (c_int, _P, _P, _N, _N, _P),
    "next_prime": (c_int, _P, _P, _P, _N, _P, _P),
    "root": (c_int, _P, _P, _P),
    "verify": (c_int, _P, _P, _TEXT, _P, _N, _P),
}
_ERRORS = {1: errors.InvalidArgumentError, 3: errors.RangeExhaustedError}
_NOTE = "no-library.txt"
_HOW_TO_GET_IT = (
    "pip builds it along with this package if it finds CMake, a C++ compiler "
    "and the headers of GMP, MPFR, OpenSSL, Abseil and Boost: install "
    "those, and then this package again. Or install a wheel that has the "
    "library, or primeap's .deb; or set PRIMEAP_LIBRARY to the path of "
    "libprimeap.so. primeap.Client needs none of this."
)


def _path() -> str:
    here = os.path.dirname(__file__)
    carried = os.path.join(here, "libprimeap.so")
    of_a_checkout = os.path.join(here, "../../../build/lib/libprimeap.so")
    is_checkout = os.path.exists(os.path.join(here, "../regenerate.sh"))
    if given := os.environ.get("PRIMEAP_LIBRARY"):
        return given
    if os.path.exists(carried):
        return carried
    if is_checkout and os.path.exists(of_a_checkout):
        return of_a_checkout
    return "libprimeap.so.0"  # Wherever the system keeps its libraries.


class _Functions:
    """The library's functions, without the prefix of their names."""

    def __init__(self, path: str) -> None:
        loaded = ctypes.CDLL(path)
        for name, (result, *arguments) in _SIGNATURES.items():
            function = getattr(loaded, f"primeap_{name}")
            function.restype, function.argtypes = result, arguments
            setattr(self, name, function)


def _why_not_built() -> str:
    """What setup.py noted, if it had to leave the library out."""
    try:
        with open(os.path.join(os.path.dirname(__file__), _NOTE)) as note:
            return note.read()
    except OSError:
        return ""


@functools.cache
def library() -> Any:
    try:
        return _Functions(_path())
    except (OSError, AttributeError) as error:
        raise errors.MissingLibraryError(
            "primeap's plain functions need the library libprimeap, which "
            f"cannot be loaded ({error}). {_why_not_built()}{_HOW_TO_GET_IT}"
        ) from None


class Handle(c_void_p):
    """A pointer that is freed along with this object."""

    free: Any = None

    def __del__(self) -> None:
        if self.free:
            self.free(self)


def _interruptions(caught: list[BaseException]) -> Generator[int, Any, None]:
    """Answers the library's question whether to stop.

    Python runs its signal handlers when this resumes. What they raise must not
    reach ctypes, which would print and drop it, and only a generator can be
    inside its `try` from its very first instruction.
    """
    while True:
        try:
            while True:
                yield len(caught)
        except GeneratorExit:
            return
        except BaseException as exception:
            caught.append(exception)


class _Context:
    def __init__(self) -> None:
        self.handle = Handle(library().context_new())
        self.handle.free = library().context_free
        self.settings = (1, False)
        self.caught: list[BaseException] = []
        answers = _interruptions(self.caught)
        next(answers)
        self._cancel = _CANCEL(answers.send)

    def set(self, threads: int, is_interruptible: bool) -> None:
        library().context_set_threads(self.handle, threads)
        cancel = self._cancel if is_interruptible else None
        library().context_set_cancel(self.handle, cancel, None)
        self.settings = (threads, is_interruptible)

    def error(self, code: int) -> errors.Error:
        message = library().error_message(self.handle).decode(errors="replace")
        details = record(library().error_details(self.handle), HEAD)
        return to_error(_ERRORS.get(code, errors.Error), message, details)


# A call takes one for itself, so threads, forks and signal handlers are safe.
_idle_contexts: list[_Context] = []


def call(function: Any, threads: int, *arguments: Any) -> None:
    """Calls a function that takes a context, and raises its error."""
    try:
        context = _idle_contexts.pop()
    except IndexError:
        context = _Context()
    # Signal handlers run on the main thread alone.
    settings = threads, threading.get_ident() == threading.main_thread().ident
    if settings != context.settings:
        context.set(*settings)
    code = function(context.handle, *arguments)
    if context.caught:
        raise context.caught.pop()
    error = context.error(code) if code else None
    _idle_contexts.append(context)
    if error is not None:
        raise error


def make(free: Any, function: Any, threads: int, *arguments: Any) -> Handle:
    """The same for a function whose last argument receives a handle."""
    handle = Handle()
    handle.free = free
    call(function, threads, *arguments, ctypes.byref(handle))
    return handle


def texts(values: Iterable[str | None]) -> Any:
    """An array of C strings, which ends with NULL."""
    encoded = [None if each is None else each.encode() for each in values]
    array: Any = (c_char_p * (len(encoded) + 1))()
    array[: len(encoded)] = encoded
    return array


def record(table: Any, row: int) -> Record:
    """A row of a table, with a record for each level of the cells' names."""
    size = 512
    while True:
        buffer = ctypes.create_string_buffer(size)
        size = library().table_json(table, row, buffer, size)
        if size <= len(buffer):
            break
    if size == 0:
        raise MemoryError
    top: dict[str, Any] = {}
    for name, text in json.loads(
        buffer.value.decode(errors="replace")
    ).items():
        *levels, last = name.split(".")
        level = top
        for each in levels:
            level = level.setdefault(each, {})
        level[last] = text
    return top


def records(table: Any) -> list[Record]:
    return [record(table, row) for row in range(library().table_rows(table))]
