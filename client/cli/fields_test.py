"""Walks the proto's descriptors, so that a field which the command cannot send
or print fails here."""

from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest
from google.protobuf.descriptor import FieldDescriptor
from primeap.v1 import primeap_pb2 as pb
from programs import run

SERVICE = pb.DESCRIPTOR.services_by_name["TripleService"]
# A command line that sends each request, and the fields that have no flag.
COMMANDS = {
    "GenerateStream": ("generate", {"packed"}),
    "ComputePlan": ("plan", set()),
    "ListPrimes": ("list", {"packed"}),
    "FindRoot": ("root 7 --order 2", {"q"}),
    "GenerateModuli": ("moduli", set()),
}
FLAGS = {
    "lambda_bound": "--lambda",
    "lift_power": "--lift",
    "factors": "--factor",
}
SAMPLES = {
    FieldDescriptor.CPPTYPE_UINT32: ("0x11", 17),
    FieldDescriptor.CPPTYPE_UINT64: ("2^40", 2**40),
    FieldDescriptor.CPPTYPE_DOUBLE: ("1/4", 0.25),
    FieldDescriptor.CPPTYPE_STRING: (str(10**30), str(10**30)),
}


@pytest.fixture(scope="module")
def sent():
    """Runs a command line, and returns the request that it made."""
    requests = []

    def record(request, context):
        requests.append(request)
        context.abort(grpc.StatusCode.ABORTED, "recorded")

    methods = {
        method.name: grpc.unary_unary_rpc_method_handler(
            record, getattr(pb, method.input_type.name).FromString
        )
        for method in SERVICE.methods
    }
    handlers = grpc.method_handlers_generic_handler(SERVICE.full_name, methods)
    recorder = grpc.server(ThreadPoolExecutor(1), [handlers])
    port = recorder.add_insecure_port("127.0.0.1:0")
    recorder.start()

    def send(line):
        assert (
            "recorded" in run(f"{line} --target 127.0.0.1:{port}", code=3).err
        )
        return requests.pop()

    yield send
    recorder.stop(0).wait()


def settings(field, rpc):
    """Pairs of what follows the field's flag, and what the field then has."""
    if field.enum_type:
        for value in field.enum_type.values[1:]:
            word = value.name.partition("_")[2].lower()
            if word != "random" or rpc not in ("ListPrimes", "FindRoot"):
                yield word, value.number
    elif field.cpp_type == FieldDescriptor.CPPTYPE_BOOL:
        yield "", True
    elif field.name == "product_bits":
        yield "99", 99
    elif field.label == FieldDescriptor.LABEL_REPEATED:
        yield f"5 {FLAGS.get(field.name, '--' + field.name)} 2^3", ["5", "8"]
    else:
        yield SAMPLES[field.cpp_type]


@pytest.mark.parametrize("rpc", COMMANDS)
def test_every_field_of_a_request_has_a_flag(sent, rpc):
    line, without_flag = COMMANDS[rpc]
    request = SERVICE.methods_by_name[rpc].input_type
    fields = [f for f in request.fields if f.name not in without_flag]
    if "parameters" in request.fields_by_name:
        fields = fields[1:] + list(pb.Parameters.DESCRIPTOR.fields)
    for field in fields:
        flag = FLAGS.get(field.name, "--" + field.name.replace("_", "-"))
        for text, value in settings(field, rpc):
            message = sent(f"{line} {flag} {text}")
            if field.containing_type.name == "Parameters":
                message = message.parameters
            assert getattr(message, field.name) == value, field.name


def test_every_field_of_a_result_is_printed():
    lines = [
        "--p-bits 16 --q-bits 62 --two-adicity 9 --lift 2 --certificate",
        "--order 12 --q-bits 62 --root generator",
        "--p 47 --q-max 282",
    ]
    in_results, in_triples, columns = set(), set(), set()
    for line in lines:
        result = run(f"generate {line} --format jsonl", code=None).objects[1]
        in_results |= result.keys()
        in_triples |= result.get("triple", {}).keys()
        for row in run(f"generate {line} --format csv", code=None).rows:
            columns |= {name for name, cell in row.items() if cell}
    assert in_results == set(pb.Result.DESCRIPTOR.fields_by_name)
    assert in_triples == set(pb.Triple.DESCRIPTOR.fields_by_name)
    assert columns ^ in_triples == {"index", "p_evidence", "q_evidence"}


def test_every_field_of_a_plan_has_a_column():
    [row] = run("plan --safe --q-bits 62 --format csv").rows
    fields = set(pb.Plan.DESCRIPTOR.fields_by_name)
    # The budget has a column for each step. A warning goes to standard error.
    # The cost may differ between releases, which the format may not.
    assert fields - set(row) == {"budget", "warning", "cost"}
