"""One logical call to the service, made again or resumed when it fails."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing
from typing import Any

import grpc

from . import _messages
from ._chunks import DistinctRule, integers
from ._digits import to_text
from ._records import Record, build, to_listed
from ._retrier import Retrier, explain
from .channel import SERVICE
from .errors import Error, OutdatedServerError, UnavailableError
from .v1 import primeap_pb2 as pb

_PLAN_OF_A_STREAM = "stream_format p_min p_max q_min q_max budget".split()
# The number of the last field that versions 0.1.0 and 0.2.0 read in each
# message, or 0 if they lack its RPC. The first may safely ignore `packed`.
_LAST_FIELDS = {
    "GenerateStreamRequest": (5, 5),
    "ComputePlanRequest": (1, 1),
    "VerifyRequest": (3, 5),
    "ListPrimesRequest": (0, 14),
    "FindRootRequest": (0, 5),
    "GenerateModuliRequest": (0, 5),
    "Parameters": (18, 21),
    "Triple": (8, 10),
}


class Call:
    """Its first try goes to `preferred`, if given, and all others to
    `channel`, which takes the replicas in turn."""

    def __init__(
        self,
        target: str,
        channel: grpc.Channel,
        retrier: Retrier,
        preferred: grpc.Channel | None = None,
    ) -> None:
        self.target = target
        self.retrier = retrier
        self._channel = channel
        self._preferred = preferred
        self._rpc: Any = None
        self._is_cancelled = False

    def cancel(self) -> None:
        """Makes the call fail soon. Any thread may do this."""
        self._is_cancelled = True
        if self._rpc is not None:
            self._rpc.cancel()

    def attempt(self, name: str, request: Any) -> Generator[Any, None, None]:
        """Yields the messages of one try of the RPC `name`."""
        channel, self._preferred = self._preferred or self._channel, None
        # On the wire, a unary answer is a stream of one message.
        method = channel.unary_stream(
            f"/{SERVICE}/{name}",
            type(request).SerializeToString,
            getattr(pb, f"{name}Response").FromString,
        )
        rpc = self._rpc = method(request, self.retrier.time_left())
        try:
            if not self._is_cancelled:
                yield from rpc
        except grpc.RpcError as failure:
            raise self._explain(request, failure) from None
        finally:
            rpc.cancel()

    def recover(self, error: Error) -> None:
        """Pauses before the next try, or raises if there is to be none."""
        if not self._is_cancelled:
            self.retrier.pause_or_raise(error)
        if self._is_cancelled:
            raise error

    def unary(self, name: str, request: Any, last_has: str = "") -> Any:
        """Returns the last message of a try that went through. If there may be
        several, `last_has` names the field that marks it."""
        while True:
            try:
                responses = list(self.attempt(name, request))
                if last_has:
                    responses = [r for r in responses if r.HasField(last_has)]
                if not responses:
                    raise self.ended_early()
                # The RPCs that came after 0.1.0 have no need of this field.
                if not getattr(responses[-1], "strict", True):
                    _require_understood(self.target, request, 1)
                self.retrier.note_progress()
                return responses[-1]
            except Error as error:
                self.recover(error)

    def ended_early(self) -> Error:
        return UnavailableError(f"{self.target} ended the stream early")

    def _explain(self, request: Any, failure: Any) -> Error:
        trailers = dict(failure.trailing_metadata() or ())
        self.retrier.note_pushback(trailers)
        refusal = _refusal(trailers.get("grpc-status-details-bin", b""))
        code = failure.code().name
        if code == "UNIMPLEMENTED" or (
            code == "INVALID_ARGUMENT" and refusal is None
        ):
            _require_understood(self.target, request, 1)
        elif "is unknown to this server" in (failure.details() or ""):
            _require_understood(self.target, request, 2)
        return explain(self.target, failure, refusal or {})


def _new_features(message: Any, minor: int) -> set[str]:
    """The RPC or the fields, at any depth, that version 0.`minor`.0 lacks."""
    name = message.DESCRIPTOR.name
    last = _LAST_FIELDS.get(name, (0, 0))[minor - 1]
    if last == 0:
        return {name.removesuffix("Request")}
    found = set()
    for field, value in message.ListFields():
        if field.number > last:
            found.add(field.name)
        elif field.message_type:
            for each in [value] if hasattr(value, "ListFields") else value:
                found |= _new_features(each, minor)
    return found


def _require_understood(target: str, request: Any, minor: int) -> None:
    """Raises if version 0.`minor`.0 is too old for `request`.

    Version 0.1.0 ignores the fields that it does not know, and so would answer
    another question. Later ones say with `strict` that they refuse such
    fields, but can name only their numbers.
    """
    for lacking in range(2, minor - 1, -1):
        if features := ", ".join(sorted(_new_features(request, lacking))):
            raise OutdatedServerError(
                f"{target} is too old for {features}: no replica that "
                f"answered has version 0.{lacking + 1}.0 or later. Upgrade "
                "the servers"
            )


def _refusal(details: bytes) -> Record | None:
    for detail in pb.StatusDetails.FromString(details).details:
        if detail.Unpack(refusal := pb.Refusal()):
            return _messages.to_record(refusal)
    return None


def distinct_rule(head: pb.GenerateStreamResponse) -> DistinctRule:
    if not head.HasField("distinct_rule"):
        # Version 0.1.0 sends no rule. This is what its clients did.
        return DistinctRule(1000, 32, None, "Raise q_bits or q_max.")
    return build(DistinctRule, _messages.to_record(head.distinct_rule))


def generation(
    call: Call, request: pb.GenerateStreamRequest, plan: pb.Plan | None = None
) -> Generator[Any, None, None]:
    """Yields the chunks of `request`, and moves it past each.

    Every replica must have the same `plan`. If that is not yet known, the
    first message, which has it, is yielded before the chunks.
    """
    while True:
        try:
            with closing(call.attempt("GenerateStream", request)) as messages:
                for number, message in enumerate(messages):
                    if number == 0:
                        if not message.strict:
                            _require_understood(call.target, request, 1)
                        if plan is None:
                            plan = message.plan
                            yield message
                        _require_same_stream(plan, message.plan)
                        has_order = message.plan.HasField("order")
                    first = request.first_index
                    chunk = _messages.to_chunk(message, first, has_order)
                    if len(chunk) > request.count:
                        raise Error("the server sent too many results")
                    if len(chunk):
                        request.first_index += len(chunk)
                        request.count -= len(chunk)
                        call.retrier.note_progress()
                        yield chunk
            raise call.ended_early()
        except Error as error:
            if request.count == 0:
                return
            call.recover(error)


def _require_same_stream(a: pb.Plan, b: pb.Plan) -> None:
    if any(getattr(a, name) != getattr(b, name) for name in _PLAN_OF_A_STREAM):
        raise Error("two replicas disagree on the plan")


def listing(
    call: Call, request: pb.ListPrimesRequest
) -> Generator[Any, None, None]:
    """Yields the record of the first message, and then lists of primes. It
    moves `request` past each."""
    listed, has_head, has_ended = 0, False, False
    while True:
        try:
            with closing(call.attempt("ListPrimes", request)) as messages:
                for message in messages:
                    if not has_head:
                        has_head = True
                        yield _messages.to_record(message)
                    primes: list[Any] = [
                        to_listed(_messages.to_record(prime), position)
                        for position, prime in enumerate(
                            message.primes, listed
                        )
                    ] or integers(message.packed_q, message.q_words or 1)
                    if primes:
                        listed += len(primes)
                        last = getattr(primes[-1], "q", primes[-1])
                        request.after = to_text(int(last))
                        if request.HasField("count"):
                            request.count -= min(len(primes), request.count)
                        call.retrier.note_progress()
                        yield primes
                    has_ended = message.HasField("total")
            raise call.ended_early()
        except Error as error:
            if has_ended or (
                listed and request.HasField("count") and not request.count
            ):
                return
            call.recover(error)
