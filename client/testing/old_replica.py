"""A stand-in for a server of version 0.1.0, in front of a real server."""

import ast
import re
from concurrent.futures import ThreadPoolExecutor

import grpc
from google.protobuf import descriptor_pool, message_factory
from programs import ROOT

_GENERATED = "client/tests/release/0.1.0/python/primeap/v1/primeap_pb2.py"


def _released_service():
    """From a pool of its own, as today's messages have the same names."""
    source = (ROOT / _GENERATED).read_text()
    literal = re.search(r"AddSerializedFile\((.*)\)", source)[1]
    pool = descriptor_pool.DescriptorPool()
    pool.AddSerializedFile(ast.literal_eval(literal))
    return pool, pool.FindServiceByName("primeap.v1.TripleService")


_POOL, _SERVICE = _released_service()


def _reader(descriptor):
    """Parses a message, and drops the fields that the release lacks."""
    if hasattr(message_factory, "GetMessageClass"):
        kind = message_factory.GetMessageClass(descriptor)
    else:
        kind = message_factory.MessageFactory(_POOL).GetPrototype(descriptor)

    def read(data):
        message = kind.FromString(data)
        message.DiscardUnknownFields()
        return message

    return read


def _write(message):
    return message.SerializeToString()


class OldReplica:
    """Ignores later fields, sends none, and lacks later RPCs and the details
    of errors. `calls` has the names of the RPCs that it has served."""

    def __init__(self, real_address, listen="127.0.0.1:0"):
        self.calls = []
        self._channel = grpc.insecure_channel(
            real_address, [("grpc.enable_http_proxy", 0)]
        )
        handlers = grpc.method_handlers_generic_handler(
            _SERVICE.full_name,
            {each.name: self._handler(each) for each in _SERVICE.methods},
        )
        self._server = grpc.server(ThreadPoolExecutor(16), [handlers])
        self.address = f"127.0.0.1:{self._server.add_insecure_port(listen)}"
        self._server.start()

    def _handler(self, method):
        # On the wire, a unary answer is a stream of one message.
        forward = self._channel.unary_stream(
            f"/{_SERVICE.full_name}/{method.name}",
            _write,
            _reader(method.output_type),
        )

        def serve(request, context):
            self.calls.append(method.name)
            call = forward(request)
            context.add_callback(call.cancel)
            try:
                yield from call
            except grpc.RpcError as error:
                context.abort(error.code(), error.details())

        return grpc.unary_stream_rpc_method_handler(
            serve, _reader(method.input_type), _write
        )

    def close(self):
        self._server.stop(0).wait()
        self._channel.close()
