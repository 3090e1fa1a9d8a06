"""Results as they arrive: resumed when a stream breaks, and filtered."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from typing import Any, Union

import grpc

from ._messages import INDEX_END, to_plan, to_result
from ._retrier import Retrier, explain
from .errors import Error, RangeExhaustedError, UnavailableError
from .results import Failure, Plan, Triple
from .v1 import primeap_pb2 as pb

# The plan comes first, once.
Items = Generator[Union[Plan, Triple, Failure], None, None]


def _same_stream(a: pb.Plan, b: pb.Plan) -> bool:
    names = ("stream_format", "p_min", "p_max", "q_min", "q_max", "budget")
    return all(getattr(a, name) == getattr(b, name) for name in names)


def resuming(
    start_call: Callable[[pb.GenerateStreamRequest, float | None], Any],
    target: str,
    request: pb.GenerateStreamRequest,
    retrier: Retrier,
) -> Items:
    """Yields each result once, and moves `request` past it."""
    plan = None
    while True:
        error: Error = UnavailableError(f"{target} ended the stream early")
        call = start_call(request, retrier.time_left())
        try:
            for response in call:
                if plan is None:
                    plan = response.plan
                    yield to_plan(plan)
                elif response.HasField("plan"):
                    if not _same_stream(plan, response.plan):
                        raise Error("two replicas disagree on the plan")
                for result in response.results:
                    if result.index != request.first_index:
                        raise Error("the server sent results out of sequence")
                    request.first_index += 1
                    request.count -= 1
                    retrier.note_progress()
                    yield to_result(result)
        except grpc.RpcError as failure:
            error = explain(target, failure)
        finally:
            call.cancel()
        if request.count == 0:
            return
        retrier.pause_or_raise(error)


def distinct_moduli(
    fetch: Callable[[], Items], request: pb.GenerateStreamRequest
) -> Items:
    """Keeps the first triple of each q. `fetch` serves and uses up `request`.

    If n are found and another is as likely as they are, it stays hidden for
    32 (n + 1) indexes with a chance below e^-32.
    """
    wanted = request.count
    seen: set[int] = set()
    dry_run = 0
    advice = ""
    has_plan = False
    while request.count:
        with closing(fetch()) as items:
            for item in items:
                if isinstance(item, Plan):
                    if not has_plan:
                        yield item
                    has_plan = True
                    continue
                dry_run += 1
                if isinstance(item, Failure):
                    advice = item.advice
                elif item.q not in seen:
                    seen.add(item.q)
                    dry_run = 0
                    yield item
                if len(seen) == wanted:
                    return
                if dry_run >= 1000 + 32 * len(seen):
                    raise RangeExhaustedError(
                        f"found only {len(seen)} of {wanted} distinct q: the "
                        f"range seems to hold no more, as {dry_run} indexes "
                        "in a row gave no new one. "
                        + ("Raise q_bits or q_max." if seen else advice)
                    )
        # Through a dry run the calls double in length, so there are few.
        request.count = min(
            max(wanted - len(seen), dry_run), INDEX_END - request.first_index
        )
    raise RangeExhaustedError(
        f"found only {len(seen)} of {wanted} distinct q before the last "
        "index; try a smaller first_index"
    )


class Stream(Iterator[Union[Triple, Failure]]):
    """An iterator of results, with their `seed` and `plan`.

    Closing it, or dropping it, stops the work on the server.
    """

    def __init__(self, seed: str, items: Items) -> None:
        plan = next(items)
        assert isinstance(plan, Plan)
        self.seed = seed
        self.plan = plan
        self._items = items

    def __next__(self) -> Triple | Failure:
        result = next(self._items)
        assert not isinstance(result, Plan)
        return result

    def close(self) -> None:
        self._items.close()

    def __enter__(self) -> Stream:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
