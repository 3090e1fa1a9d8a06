"""A replica that misbehaves on cue, in front of a real server."""

import functools
import itertools
import threading
from concurrent.futures import ThreadPoolExecutor

import grpc
from primeap.v1 import primeap_pb2 as pb
from programs import PATIENCE

_SERVICE = "primeap.v1.TripleService"
# The RPCs that it serves, and the field that has the items of each.
_ITEMS = {"GenerateStream": "results", "ListPrimes": "primes"}


def _one_by_one(responses, items):
    for response in responses:
        rest = type(response)()
        rest.CopyFrom(response)
        rest.ClearField(items)
        singles = [
            type(rest)(**{items: [i]}) for i in getattr(response, items)
        ]
        is_last = items == "primes" and rest.HasField("total")
        others = [rest] if rest.ByteSize() else []
        yield from singles + others if is_last else others + singles


def pass_on(_, responses, context):
    """The behaviour of a healthy replica."""
    return responses


def without_cost(_, responses, context):
    """That of a server from before plans had a cost."""
    head = next(responses)
    head.plan.ClearField("cost")
    return itertools.chain([head], responses)


def costly(_, responses, context):
    """That of one whose every index is said to take a minute and 0.5 MiB."""
    head = next(responses)
    head.plan.cost.seconds, head.plan.cost.bytes = 60, 1 << 19
    return itertools.chain([head], responses)


def hang(context):
    """Returns once the client has given the call up."""
    ended = threading.Event()
    if context.add_callback(ended.set):
        assert ended.wait(PATIENCE)


class Race:
    """The behaviours of two replicas. `slow` sends one message each time that
    `quick` has served a whole call, and keeps those messages in `sent`."""

    def __init__(self):
        self.sent = []
        self._laps = 0
        self._changed = threading.Condition()

    def quick(self, _, responses, context):
        yield from responses
        self._wake(laps=1)

    def slow(self, _, responses, context):
        context.add_callback(self._wake)
        for response in responses:
            self.sent.append(response)
            yield response
            with self._changed:
                lap = self._laps
                assert self._changed.wait_for(
                    lambda: self._laps > lap or not context.is_active(),
                    PATIENCE,
                )

    def _wake(self, laps=0):
        with self._changed:
            self._laps += laps
            self._changed.notify_all()


class Watch:
    """The behaviour of a healthy replica that keeps the numbers of the calls
    which have `ended`, in whatever way."""

    def __init__(self):
        self.ended = []

    def __call__(self, number, responses, context):
        if not context.add_callback(lambda: self.ended.append(number)):
            self.ended.append(number)
        return responses


class FaultyReplica:
    """Serves streams as `behave(call_number, responses, context)` does.

    `responses` are the real server's: the header, and then one result or prime
    in each. With `whole`, they are just as it sent them, and may be packed.
    """

    def __init__(self, real_address, behave, whole=False):
        self.requests = []
        self._behave = behave
        self._whole = whole
        self._calls = itertools.count()
        self._channel = grpc.insecure_channel(
            real_address, [("grpc.enable_http_proxy", 0)]
        )
        methods = {
            name: grpc.unary_stream_rpc_method_handler(
                functools.partial(self._serve, name),
                getattr(pb, f"{name}Request").FromString,
                getattr(pb, f"{name}Response").SerializeToString,
            )
            for name in _ITEMS
        }
        handlers = grpc.method_handlers_generic_handler(_SERVICE, methods)
        self._server = grpc.server(ThreadPoolExecutor(32), [handlers])
        port = self._server.add_insecure_port("127.0.0.1:0")
        self.address = f"127.0.0.1:{port}"
        self._server.start()

    def _serve(self, name, request, context):
        self.requests.append(request)
        responses = self._real(name, request, context)
        if not self._whole:
            request.packed = False
            responses = _one_by_one(responses, _ITEMS[name])
        return self._behave(next(self._calls), responses, context)

    def _real(self, name, request, context):
        call = self._channel.unary_stream(
            f"/{_SERVICE}/{name}",
            type(request).SerializeToString,
            getattr(pb, f"{name}Response").FromString,
        )(request)
        context.add_callback(call.cancel)
        try:
            yield from call
        except grpc.RpcError as error:
            context.abort(error.code(), error.details())

    def close(self):
        self._server.stop(0).wait()
        self._channel.close()
