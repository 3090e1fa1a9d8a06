"""Python can send each parameter of the proto, and read each result field."""

import primeap
import pytest
from primeap import _calls, _local, _messages
from primeap.v1 import primeap_pb2 as pb

# For each request, its task and a call that takes its fields as keywords.
REQUESTS = {
    pb.GenerateStreamRequest: ("generate", lambda c, **k: c.generate(**k)),
    pb.ComputePlanRequest: ("generate", lambda c, **k: c.plan(**k)),
    pb.GenerateModuliRequest: ("moduli", lambda c, **k: c.moduli(**k)),
    pb.ListPrimesRequest: ("list", lambda c, **k: c.list_primes(**k)),
    pb.FindRootRequest: (
        "root",
        lambda c, **k: c.root(**{"q": 3, "order": 2, **k}),
    ),
    pb.VerifyRequest: (
        "verify",
        lambda c, **k: c.verify_all([(2, 3, 2)], **k),
    ),
}


class Sent(Exception):
    pass


def samples(field):
    """Pairs of a keyword's value and what the message must then hold."""
    if field.enum_type:
        return [
            (value.name.split("_", 1)[1].lower(), value.number)
            for value in list(field.enum_type.values)[1:]
        ]
    if field.type == field.TYPE_STRING:
        return [([7], ["7"]) if _messages._is_repeated(field) else (7, "7")]
    if field.type == field.TYPE_BYTES:
        return [(b"", b"")]
    value = {field.TYPE_BOOL: True, field.TYPE_DOUBLE: 0.25}.get(field.type, 7)
    return [(value, value)]


def test_every_rpc_is_covered():
    [service] = pb.DESCRIPTOR.services_by_name.values()
    requests = {method.input_type.name for method in service.methods}
    # GenerateStream does all that Generate does; the experiment is the CLI's.
    others = {"GenerateRequest", "MeasureDensityRequest"}
    assert requests == {each.DESCRIPTOR.name for each in REQUESTS} | others


@pytest.mark.parametrize("request_type", REQUESTS)
def test_every_parameter_is_sent(request_type, client, monkeypatch):
    def capture(_, name, request):
        raise Sent(request)

    monkeypatch.setattr(_calls.Call, "attempt", capture)
    fields = dict(request_type.DESCRIPTOR.fields_by_name)
    if fields.pop("parameters", None):
        fields.update(pb.Parameters.DESCRIPTOR.fields_by_name)
    for name in fields.keys() - {"packed", "triples", "claims"}:
        for value, expected in samples(fields[name]):
            with pytest.raises(Sent) as caught:
                REQUESTS[request_type][1](client, **{name: value})
            [sent] = caught.value.args
            assert isinstance(sent, request_type)
            holder = sent if hasattr(sent, name) else sent.parameters
            assert getattr(holder, name) == expected, name


@pytest.mark.parametrize("task", sorted({t for t, _ in REQUESTS.values()}))
def test_the_library_has_the_protos_parameters(task):
    ours, protos = _local._fields(task), _messages.fields(task)
    assert ours.keys() == protos.keys()
    for name, field in protos.items():
        assert ours[name].kind == field.kind, name
        missing = set(field.choices) - set(ours[name].choices)
        # A server refuses this choice where there is no seed.
        assert missing <= ({"random"} if task in ("list", "root") else set())


def full(descriptor):
    """Keywords that set each field of a message, the last of a oneof."""

    def value(field):
        if field.message_type:
            one = full(field.message_type)
        else:
            one = samples(field)[-1][1]
        is_list = _messages._is_repeated(field) and field.message_type
        return [one] if is_list else one

    return {field.name: value(field) for field in descriptor.fields}


def assert_all_read(descriptor, result, but=()):
    for field in descriptor.fields:
        if field.name not in but:
            assert getattr(
                result, field.name
            ), f"{descriptor.name}.{field.name}"
            if field.message_type and not _messages._is_repeated(field):
                assert_all_read(
                    field.message_type, getattr(result, field.name)
                )


def test_every_result_field_is_read(client, monkeypatch):
    outcome = ["triple"]

    def answer(_, name, request):
        kind = getattr(pb, f"{name}Response")
        fields = full(kind.DESCRIPTOR)
        for result in fields.get("results", []):
            del result["failure" if outcome == ["triple"] else "triple"]
        fields.pop("packed", None)
        yield kind(**fields)

    monkeypatch.setattr(_calls.Call, "attempt", answer)
    for outcome[0], kind in ("failure", pb.Failure), ("triple", pb.Triple):
        batch = client.generate(first_index=7)
        [result] = batch.results
        assert_all_read(kind.DESCRIPTOR, result)
        assert_all_read(pb.Result.DESCRIPTOR, result, {"triple", "failure"})
    others = {"strict", "packed", "distinct_rule"}  # For the client's own use.
    assert_all_read(pb.GenerateStreamResponse.DESCRIPTOR, batch, others)
    assert_all_read(pb.GenerateModuliResponse.DESCRIPTOR, client.moduli())
    assert_all_read(pb.Verdict.DESCRIPTOR, client.verify(2, 3, 2))
    root = client.find_root(3, 2)
    assert_all_read(pb.FindRootResponse.DESCRIPTOR, root, {"triple"})
    others = {"primes", "packed_q", "q_words", "total"}
    assert_all_read(
        pb.ListPrimesResponse.DESCRIPTOR, client.list_primes(), others
    )


def answers(api):
    """Results that, between them, have every field."""
    bounds = dict(q_bits=62, k_bits=99, d_bits=99, seed="a")
    extras = dict(two_adicity=3, lift_power=2, certificate=True)
    for batch in (
        api.generate(root="generator", **bounds, **extras),
        api.generate(order=12, q_bits=100, seed="a", count=3),
        api.generate(safe=True, q_bits=100, seed="a", count=3),
        api.generate(seed="a\0é", count=3),
        api.generate(p_bits=10, q_bits=12, seed="a", count=20),
        moduli := api.moduli(product_bits=99, **bounds),
    ):
        yield from (batch, batch.plan, *batch.results)
    yield moduli.bounds
    yield api.find_root(2**127 - 1, 2, root="generator")
    yield from api.list_primes(order=4, q_max=30, root="generator")
    yield from api.verify_all([(11, 23, 2), (23, 11, 2)], certificate=True)
    yield api.verify(23, 5, safe=True)
    yield api.verify(certificate=api.verify(7, certificate=True).certificate)


def test_the_library_gives_every_field_that_a_server_does(client):
    results = list(answers(primeap))
    assert results == list(answers(client))
    for kind in set(map(type, results)):
        for name in kind.__annotations__:
            values = [getattr(r, name) for r in results if type(r) is kind]
            assert any(value is not None for value in values), name
