"""A stand-in for a server of an earlier release, in front of a real server."""

import functools
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor

import grpc
from google.protobuf import descriptor_pb2, descriptor_pool, message_factory
from google.protobuf.unknown_fields import UnknownFieldSet
from primeap.v1 import primeap_pb2 as pb
from programs import ROOT

_DETAILS = "grpc-status-details-bin"


@functools.cache
def _released_service(version):
    """From a pool of its own, as today's messages have the same names."""
    with tempfile.NamedTemporaryFile() as compiled:
        subprocess.run(
            ["protoc", "--include_imports", f"-o{compiled.name}"]
            + ["primeap/v1/primeap.proto"],
            cwd=ROOT / "client/tests/release" / version / "proto",
            check=True,
        )
        files = descriptor_pb2.FileDescriptorSet.FromString(compiled.read())
    pool = descriptor_pool.DescriptorPool()
    for file in files.file:
        pool.AddSerializedFile(file.SerializeToString())
    return pool.FindServiceByName("primeap.v1.TripleService")


def _parser(descriptor):
    if hasattr(message_factory, "GetMessageClass"):
        return message_factory.GetMessageClass(descriptor).FromString
    factory = message_factory.MessageFactory(descriptor.file.pool)
    return factory.GetPrototype(descriptor).FromString


def _refuse_unknown_fields(request, context):
    """In the words of version 0.2.0."""
    parameters = getattr(request, "parameters", request)
    for name, message in ("request", request), ("parameters", parameters):
        for field in UnknownFieldSet(message):
            reason = (
                f"field number {field.field_number} is unknown to this "
                "server; leave it out, or use a newer server"
            )
            details = pb.StatusDetails()
            details.details.add().Pack(pb.Refusal(field=name, reason=reason))
            context.set_trailing_metadata(
                [(_DETAILS, details.SerializeToString())]
            )
            context.abort(
                grpc.StatusCode.INVALID_ARGUMENT, f"{name}: {reason}"
            )


def _write(message):
    """Without the fields that the release lacks."""
    message.DiscardUnknownFields()
    return message.SerializeToString()


class OldReplica:
    """Sends no later fields, and lacks later RPCs. Version 0.1.0 ignores such
    fields in a request, and sends no details with an error; 0.2.0 refuses
    them. `calls` has the names of the RPCs that it has served."""

    def __init__(self, real_address, listen="127.0.0.1:0", version="0.1.0"):
        service = _released_service(version)
        self._is_strict = version != "0.1.0"
        self.calls = []
        self._channel = grpc.insecure_channel(
            real_address, [("grpc.enable_http_proxy", 0)]
        )
        handlers = grpc.method_handlers_generic_handler(
            service.full_name,
            {each.name: self._handler(each) for each in service.methods},
        )
        self._server = grpc.server(ThreadPoolExecutor(16), [handlers])
        self.address = f"127.0.0.1:{self._server.add_insecure_port(listen)}"
        self._server.start()

    def _handler(self, method):
        # On the wire, a unary answer is a stream of one message.
        forward = self._channel.unary_stream(
            f"/{method.containing_service.full_name}/{method.name}",
            _write,
            _parser(method.output_type),
        )

        def serve(request, context):
            self.calls.append(method.name)
            if self._is_strict:
                _refuse_unknown_fields(request, context)
            call = forward(request)
            context.add_callback(call.cancel)
            try:
                yield from call
            except grpc.RpcError as error:
                if self._is_strict:
                    context.set_trailing_metadata(error.trailing_metadata())
                context.abort(error.code(), error.details())

        return grpc.unary_stream_rpc_method_handler(
            serve, _parser(method.input_type), _write
        )

    def close(self):
        self._server.stop(0).wait()
        self._channel.close()
