"""A replica that misbehaves on cue, in front of a real server."""

import itertools
from concurrent.futures import ThreadPoolExecutor

import grpc
from primeap.v1 import primeap_pb2 as pb

_SERVICE = "primeap.v1.TripleService"


class FaultyReplica:
    """Serves GenerateStream as `behave(call_number, responses, context)` does.

    `responses` are the real server's, with one result in each.
    """

    def __init__(self, real_address, behave):
        self.requests = []
        self._behave = behave
        self._calls = itertools.count()
        self._channel = grpc.insecure_channel(
            real_address, [("grpc.enable_http_proxy", 0)]
        )
        handler = grpc.unary_stream_rpc_method_handler(
            self._serve,
            pb.GenerateStreamRequest.FromString,
            pb.GenerateStreamResponse.SerializeToString,
        )
        handlers = grpc.method_handlers_generic_handler(
            _SERVICE, {"GenerateStream": handler}
        )
        self._server = grpc.server(ThreadPoolExecutor(4), [handlers])
        port = self._server.add_insecure_port("127.0.0.1:0")
        self.address = f"127.0.0.1:{port}"
        self._server.start()

    def _serve(self, request, context):
        self.requests.append(request)
        return self._behave(next(self._calls), self._real(request), context)

    def _real(self, request):
        method = self._channel.unary_stream(
            f"/{_SERVICE}/GenerateStream",
            pb.GenerateStreamRequest.SerializeToString,
            pb.GenerateStreamResponse.FromString,
        )
        for response in method(request):
            if response.HasField("plan"):
                yield pb.GenerateStreamResponse(
                    seed=response.seed, plan=response.plan
                )
            for result in response.results:
                yield pb.GenerateStreamResponse(results=[result])

    def close(self):
        self._server.stop(0).wait()
        self._channel.close()
