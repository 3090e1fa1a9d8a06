"""The client."""

from __future__ import annotations

import functools
import os
import random
import threading
from collections.abc import Iterable, Mapping
from typing import Any

import grpc

from . import _calls, _messages
from ._api import Api, Listing, Verifier
from ._arguments import Claims, Field, Values, whole
from ._calls import Call
from ._chunks import Chunks, Generation, cost_of
from ._messages import filled, to_record
from ._records import Record, build
from ._retrier import Patience, Retrier
from ._sharing import SharedCall, is_worth_sharing
from ._target import replica_addresses, split_target
from .channel import Tls, open_channel
from .errors import InvalidArgumentError
from .results import Plan, Verdict
from .v1 import primeap_pb2 as pb


class Client(Api):
    """Asks primeap servers what the plain functions would compute here.

    Calls take the replicas in turn, wait when they are busy, and resume a
    broken stream where it broke. A large call is shared among the replicas.
    Threads may share a client, and it can be pickled to a worker. It connects
    on its first call.

    target: "host:port", "dns:///host:port", "unix:path", or several
        "host:port" in a list or with commas. By default, PRIMEAP_TARGET, or
        else 127.0.0.1:50051.
    tls: plaintext if None.
    timeout: seconds for one call, with all its retries.
    retry_unreachable_for, retry_busy_for: for how many seconds a call goes on
        trying. Both start afresh whenever results arrive.
    parallel_calls: among how many calls a large one is shared. By default, two
        for each address of the target, and at least four.
    """

    def __init__(
        self,
        target: str | Iterable[str] | None = None,
        *,
        tls: Tls | None = None,
        timeout: float | None = None,
        retry_unreachable_for: float = 5,
        retry_busy_for: float = 30,
        parallel_calls: int | None = None,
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
        if parallel_calls is not None:
            parallel_calls = whole(
                "parallel_calls", parallel_calls, 1, 2**10
            )
        self.__setstate__((self.target, tls, patience, parallel_calls))

    def __getstate__(self) -> tuple[Any, ...]:
        return self.target, self._tls, self._patience, self._parallel_calls

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        # A pickle of version 0.1.0 has only the first three.
        self.target, self._tls, self._patience, *rest = state
        self._parallel_calls: int | None = rest[0] if rest else None
        self._lock = threading.Lock()
        # By the address of their one replica; None is for the whole target.
        self._channels: dict[str | None, grpc.Channel] = {}

    def close(self) -> None:
        """Drops the connections. A later call makes new ones."""
        with self._lock:
            channels, self._channels = self._channels, {}
        for channel in channels.values():
            channel.close()

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"Client({self.target!r})"

    def _connect(self, address: str | None = None) -> grpc.Channel:
        with self._lock:
            if address not in self._channels:
                channel = open_channel(self.target, self._tls, address)
                self._channels[address] = channel
            return self._channels[address]

    def _call(self) -> Call:
        return Call(self.target, self._connect(), Retrier(self._patience))

    def _fields(self, task: str) -> Mapping[str, Field]:
        return _messages.fields(task)

    def _plan(self, values: Values) -> Plan:
        request = filled(pb.ComputePlanRequest(), values)
        response = self._call().unary("ComputePlan", request)
        return build(Plan, to_record(response.plan))

    def _generate(
        self, values: Values, seed: str, first: int, count: int, threads: int
    ) -> Generation:
        def request(first: int, count: int) -> Any:
            message = pb.GenerateStreamRequest(
                seed=seed, first_index=first, count=count, packed=True
            )
            return filled(message, values)

        channel, retrier = self._connect(), Retrier(self._patience)
        chunks = _calls.generation(
            Call(self.target, channel, retrier), request(first, count)
        )
        head = next(chunks)
        plan = build(Plan, to_record(head.plan))
        calls, cost = self._parallel_calls, cost_of(plan)

        def fetch(
            preferred: grpc.Channel | None, first: int, count: int
        ) -> tuple[Call, Chunks]:
            call = Call(self.target, channel, retrier.for_a_share(), preferred)
            return call, _calls.generation(
                call, request(first, count), head.plan
            )

        def is_large(count: int) -> bool:
            return calls != 1 and is_worth_sharing(cost, count)

        def more(first: int, count: int) -> Chunks:
            if not is_large(count):
                return fetch(None, first, count)[1]
            replicas = [functools.partial(fetch, c) for c in self._replicas()]
            indexes = range(first, first + count)
            return SharedCall(replicas, calls, cost, indexes).chunks()

        if is_large(count):  # Only the plan could tell.
            chunks.close()
            chunks = more(first, count)
        return Generation(plan, _calls.distinct_rule(head), chunks, more)

    def _replicas(self) -> list[grpc.Channel | None]:
        """A channel to each, or one None if they cannot be told apart."""
        addresses = replica_addresses(self.target)
        if len(addresses) < 2:
            return [None]
        # Clients with fewer calls than replicas must not all pick the same.
        random.SystemRandom().shuffle(addresses)
        return [self._connect(address) for address in addresses]

    def _moduli(
        self, values: Values, seed: str, threads: int
    ) -> tuple[Record, Iterable[Record]]:
        request = filled(pb.GenerateModuliRequest(seed=seed), values)
        response = self._call().unary("GenerateModuli", request)
        return to_record(response), map(to_record, response.results)

    def _list(self, values: Values, threads: int) -> Listing:
        request = filled(pb.ListPrimesRequest(packed=True), values)
        parts = _calls.listing(self._call(), request)
        return next(parts), parts

    def _total(self, values: Values, threads: int) -> int:
        request = filled(pb.ListPrimesRequest(), values)
        return int(self._call().unary("ListPrimes", request, "total").total)

    def _root(self, values: Values) -> Record:
        request = filled(pb.FindRootRequest(), values)
        return to_record(self._call().unary("FindRoot", request))

    def _verifier(self, values: Values, threads: int) -> Verifier:
        call = self._call()

        def verify(claims: Claims) -> Iterable[Verdict]:
            request = _messages.verify_request(claims, values)
            return [
                build(Verdict, to_record(each))
                for each in call.unary("Verify", request).verdicts
            ]

        return verify
