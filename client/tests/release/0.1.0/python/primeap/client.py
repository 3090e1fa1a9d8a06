"""The client."""

from __future__ import annotations

import os
import re
import threading
from collections.abc import Iterable
from typing import Any, SupportsIndex

import grpc

from . import _messages
from ._messages import INDEX_END, BigInteger, Parameter
from ._retrier import Patience, Retrier, explain
from ._target import split_target
from .channel import SERVICE, Tls, open_channel
from .errors import Error, InvalidArgumentError
from .results import Batch, Plan, Verdict
from .stream import Items, Stream, distinct_moduli, resuming
from .v1 import primeap_pb2 as pb


def _renumbered(error: Error, offset: int) -> InvalidArgumentError:
    """The server counts triples from the start of one call."""
    return InvalidArgumentError(
        re.sub(
            r"(?<=^triples\[)\d+",
            lambda n: str(int(n[0]) + offset),
            str(error),
        )
    )


class Client:
    """Asks primeap servers for triples.

    Calls take the replicas in turn, wait when they are busy, and resume a
    broken stream at the next index. Threads may share a client, and it can be
    pickled to a worker. It connects on its first call.

    target: "host:port", "dns:///host:port", "unix:path", or several
        "host:port" in a list or with commas. By default, PRIMEAP_TARGET, or
        else 127.0.0.1:50051.
    tls: plaintext if None.
    timeout: seconds for one call, with all its retries.
    retry_unreachable_for, retry_busy_for: for how many seconds a call goes on
        trying. Both start afresh whenever results arrive.
    """

    def __init__(
        self,
        target: str | Iterable[str] | None = None,
        *,
        tls: Tls | None = None,
        timeout: float | None = None,
        retry_unreachable_for: float = 5,
        retry_busy_for: float = 30,
    ) -> None:
        if target is None:
            target = os.environ.get("PRIMEAP_TARGET") or "127.0.0.1:50051"
        self.target = target if isinstance(target, str) else ",".join(target)
        split_target(self.target)
        if tls is not None and not isinstance(tls, Tls):
            raise InvalidArgumentError("tls must be a Tls; try primeap.Tls()")
        if timeout is not None and not timeout > 0:
            raise InvalidArgumentError("timeout must be above 0, or None")
        if not (retry_unreachable_for >= 0 and retry_busy_for >= 0):
            raise InvalidArgumentError(
                "retry_unreachable_for and retry_busy_for must be at least 0"
            )
        patience = Patience(timeout, retry_unreachable_for, retry_busy_for)
        self.__setstate__((self.target, tls, patience))

    def __getstate__(self) -> tuple[str, Tls | None, Patience]:
        return self.target, self._tls, self._patience

    def __setstate__(self, state: tuple[str, Tls | None, Patience]) -> None:
        self.target, self._tls, self._patience = state
        self._lock = threading.Lock()
        self._channel: grpc.Channel | None = None

    def generate(
        self,
        *,
        seed: str | int | None = None,
        count: SupportsIndex = 1,
        first_index: SupportsIndex = 0,
        distinct: bool = False,
        **parameters: Parameter,
    ) -> Batch:
        """Returns the results for `count` indexes from `first_index`.

        seed: the same seed gives the same triples. By default, a random one.
        distinct: skips FAILs and repeats of a q, and goes on to later indexes
            until there are `count` triples.
        parameters: the fields of Parameters in primeap.proto:
            for p, one of rule ("paper", "tight", "practical"), lambda_bound,
                p_bits and p;
            for q, one of q_exponent, q_bits and q_max;
            epsilon, max_attempts, k_bits, mu, d_bits, nu;
            primality ("probable", "proven", "aks"), composite_probability;
            two_adicity, lift_power, certificate.
        """
        with self.stream(
            seed=seed,
            count=count,
            first_index=first_index,
            distinct=distinct,
            **parameters,
        ) as stream:
            return Batch(stream.seed, stream.plan, tuple(stream))

    def stream(
        self,
        *,
        seed: str | int | None = None,
        count: SupportsIndex = 1,
        first_index: SupportsIndex = 0,
        distinct: bool = False,
        **parameters: Parameter,
    ) -> Stream:
        """Like `generate`, but yields the results as they arrive."""
        request = pb.GenerateStreamRequest(
            seed=_messages.seed_text(seed),
            count=_messages.whole("count", count, 1, INDEX_END),
            first_index=_messages.whole(
                "first_index", first_index, 0, INDEX_END
            ),
        )
        _messages.fill(request.parameters, parameters)
        method = self._connect().unary_stream(
            f"/{SERVICE}/GenerateStream",
            pb.GenerateStreamRequest.SerializeToString,
            pb.GenerateStreamResponse.FromString,
        )
        retrier = Retrier(self._patience)

        def fetch() -> Items:
            return resuming(method, self.target, request, retrier)

        items = distinct_moduli(fetch, request) if distinct else fetch()
        return Stream(request.seed, items)

    def plan(self, **parameters: Parameter) -> Plan:
        """The ranges, budgets and bounds of a request, with no search."""
        request = pb.ComputePlanRequest()
        _messages.fill(request.parameters, parameters)
        response = self._call(
            "ComputePlan",
            request,
            pb.ComputePlanResponse,
            Retrier(self._patience),
        )
        return _messages.to_plan(response.plan)

    def verify(
        self,
        p: BigInteger,
        q: BigInteger,
        omega: BigInteger,
        *,
        primality: str = "probable",
        composite_probability: float | None = None,
    ) -> Verdict:
        """Checks anyone's triple. An invalid one raises no error."""
        return self.verify_all(
            [(p, q, omega)],
            primality=primality,
            composite_probability=composite_probability,
        )[0]

    def verify_all(
        self,
        triples: Iterable[Iterable[BigInteger]],
        *,
        primality: str = "probable",
        composite_probability: float | None = None,
    ) -> list[Verdict]:
        """Checks many (p, q, omega), in as few calls as they need."""
        request = pb.VerifyRequest()
        _messages.fill(request, {"primality": primality})
        _messages.fill(
            request, {"composite_probability": composite_probability}
        )
        retrier = Retrier(self._patience)
        verdicts: list[Verdict] = []
        for batch in _messages.triple_batches(triples):
            del request.triples[:]
            request.triples.extend(batch)
            try:
                reply = self._call(
                    "Verify", request, pb.VerifyResponse, retrier
                )
            except InvalidArgumentError as error:
                raise _renumbered(error, len(verdicts)) from None
            verdicts.extend(map(_messages.to_verdict, reply.verdicts))
            retrier.note_progress()
        return verdicts

    def close(self) -> None:
        """Drops the connections. A later call makes new ones."""
        with self._lock:
            channel, self._channel = self._channel, None
        if channel is not None:
            channel.close()

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"Client({self.target!r})"

    def _connect(self) -> grpc.Channel:
        with self._lock:
            if self._channel is None:
                self._channel = open_channel(self.target, self._tls)
            return self._channel

    def _call(
        self, name: str, request: Any, response_type: Any, retrier: Retrier
    ) -> Any:
        method = self._connect().unary_unary(
            f"/{SERVICE}/{name}",
            type(request).SerializeToString,
            response_type.FromString,
        )
        while True:
            try:
                return method(request, retrier.time_left())
            except grpc.RpcError as failure:
                error: Error = explain(self.target, failure)
            retrier.pause_or_raise(error)
