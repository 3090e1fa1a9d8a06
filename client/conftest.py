"""Fixtures for all of the clients' tests.

They run the real programs, from PRIMEAP_TEST_BIN or else build/bin.
"""

import contextlib
import os
import socket

import pytest
from programs import LIBRARY, Server, run


@pytest.fixture(scope="session", autouse=True)
def clean_environment():
    for name in list(os.environ):
        if name.startswith("PRIMEAP_") or name.lower().endswith("_proxy"):
            del os.environ[name]
    os.environ["PRIMEAP_LIBRARY"] = str(LIBRARY)


@pytest.fixture(scope="session")
def server():
    with Server() as shared:
        yield shared


@pytest.fixture
def start_server():
    """Starts servers that a test may kill."""
    with contextlib.ExitStack() as stack:
        yield lambda *flags: stack.enter_context(Server(*flags))


@pytest.fixture
def faulty(server):
    """Starts a FaultyReplica in front of the shared server."""
    from faulty_replica import FaultyReplica  # Only these tests need gRPC.

    with contextlib.ExitStack() as stack:
        yield lambda *how, **options: stack.enter_context(
            contextlib.closing(FaultyReplica(server.address, *how, **options))
        )


@pytest.fixture
def dead_address():
    """A port of ours at which nobody listens."""
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{reserved.getsockname()[1]}"


@pytest.fixture(scope="session", params=["portable", "avx2", "avx512", "ifma"])
def kernel(request):
    outcome = run(f"plan --kernel {request.param}", code=None)
    if outcome.code == 2 and "CPU" in outcome.err:
        pytest.skip(outcome.err.strip())
    return request.param


@pytest.fixture(params=[1, 3])
def engine(kernel, request):
    """The flags for each kernel, with one thread and with several."""
    return f"--kernel {kernel} --threads {request.param}"
