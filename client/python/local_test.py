"""What only the plain functions have. api_test.py has what they share."""

import inspect
import os
import pickle
import re
import signal
import subprocess
import sys
import threading

import primeap
import pytest
from programs import LIBRARY, PATIENCE, ROOT, wait_until

FUNCTIONS = {name for name in primeap.__all__ if name.islower()}
FUNCTIONS -= {"is_prime", "next_prime"}  # These never ask a server.
ENDLESS = {
    "generate": lambda **k: primeap.generate(q_bits=16384, count=999, **k),
    "array": lambda **k: primeap.generate_array(q_bits=62, count=10**8, **k),
    "total": lambda **k: primeap.list_primes(
        q_max=7 * 10**9, total=True, **k
    ),
    "moduli": lambda **k: primeap.moduli(
        q_bits=8192, product_bits=10**6, **k
    ),
    "safe": lambda **k: primeap.generate(safe=True, q_bits=8192, count=9, **k),
    "proof": lambda **k: primeap.verify_all(
        [(2, 2**3217 - 1, 2**3217 - 2)] * 99, primality="proven", **k
    ),
}


def python(job, **env):
    """Runs `job` in a new interpreter, and returns all that it printed."""
    return subprocess.check_output(
        [sys.executable, "-Bc", inspect.cleandoc(job)],
        env={**os.environ, "PYTHONPATH": ROOT / "client/python", **env},
        stderr=subprocess.STDOUT,
        text=True,
        timeout=PATIENCE,
    )


def test_each_function_is_a_method_of_client():
    assert len(FUNCTIONS) == 10
    for name in FUNCTIONS:
        function = pickle.loads(pickle.dumps(getattr(primeap, name)))
        assert function.__func__ is getattr(primeap.Client, name)
        assert function.__doc__


def test_grpc_waits_for_a_client_and_the_submodules_stay():
    job = """
        import os, sys, primeap
        primeap.generate(q_bits=62, count=9999)
        print({"grpc", "google.protobuf", "numpy"} & sys.modules.keys())
        print(len(os.listdir("/proc/self/task")))
        primeap.channel.Tls, primeap.client.Client, primeap.v1.primeap_pb2
        import primeap.stream
        from primeap.stream import Stream
        stream = primeap.stream(q_bits=62)
        print(type(stream) is primeap.stream.Stream is Stream)
    """
    assert python(job) == "set()\n1\nTrue\n"


@pytest.mark.parametrize("first", ["primeap", "gmpy2, grpc"])
def test_it_lives_beside_other_users_of_its_libraries(first, server):
    job = f"""
        import {first}
        first = __import__("primeap").generate(seed="a", count=2)
        import ctypes, gmpy2, primeap
        client = primeap.Client("{server.address}")
        assert client.generate(seed="a", count=2) == first
        assert gmpy2.is_prime(first[0].q)
        assert primeap.verify(*map(gmpy2.mpz, first[0]))
        mpfr = ctypes.CDLL("libmpfr.so.6")
        mpfr.mpfr_set_emax(ctypes.c_long(16))
        assert primeap.plan(rule="paper") == first.plan
        print(mpfr.mpfr_get_emax())
    """
    assert python(job) == "16\n"


def test_the_library_exports_its_header_and_no_more():
    def words(*command):
        return subprocess.check_output(command, text=True).split()

    header = (ROOT / "core/include/primeap/primeap.h").read_text()
    declared = set(re.findall(r"^\w.* (primeap_\w+)\(", header, re.M))
    assert set(words("nm", "-Dj", "--defined-only", LIBRARY)) == declared
    dynamic = " ".join(words("readelf", "-d", LIBRARY))
    assert "[libprimeap.so.0]" in dynamic
    assert "grpc" not in dynamic and "protobuf" not in dynamic


def test_a_missing_library_is_explained(server):
    job = f"""
        import primeap
        print(primeap.Client("{server.address}").root(3329, order=256))
        try:
            primeap.generate()
        except primeap.MissingLibraryError as error:
            print(error)
    """
    printed = python(job, PRIMEAP_LIBRARY="/nowhere/libprimeap.so")
    assert printed.startswith("17\n") and "/nowhere/" in printed
    assert "PRIMEAP_LIBRARY" in printed and "compiler" in printed


def test_threads_change_no_result():
    sizes = dict(p_bits=10, q_bits=13, seed="a", count=40_000)
    assert primeap.generate(threads=2, **sizes) == primeap.generate(**sizes)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("work", ENDLESS)
def test_ctrl_c_stops_long_work(work, threads, capfd):
    """The other thread runs, so the interpreter's lock is free, too."""
    main = threading.get_ident()

    def interrupt():
        wait_until(
            lambda: sys._current_frames()[main].f_code.co_name == "call"
        )
        if threads > 1:
            wait_until(lambda: len(os.listdir("/proc/self/task")) > tasks + 1)
        signal.pthread_kill(main, signal.SIGINT)

    tasks = len(os.listdir("/proc/self/task"))
    with pytest.raises(KeyboardInterrupt):
        (helper := threading.Thread(target=interrupt)).start()
        ENDLESS[work](threads=threads)
    helper.join()
    assert primeap.root(3329, order=256) == 17
    assert capfd.readouterr() == ("", "")


def test_a_daemon_thread_may_be_at_work_at_exit():
    job = """
        import os, primeap, threading
        work = lambda: primeap.generate(q_bits=4096, count=9999, threads=2)
        threading.Thread(target=work, daemon=True).start()
        # The third thread is the library's own.
        while len(os.listdir("/proc/self/task")) < 3:
            os.sched_yield()
    """
    assert python(job) == ""


def test_forked_workers_give_the_same_triples():
    job = """
        import multiprocessing, primeap
        def fetch(i):
            return primeap.generate(seed=i, count=2, threads=2)
        expected = [fetch(i) for i in range(4)]
        with multiprocessing.get_context("fork").Pool(2) as workers:
            print(workers.map(fetch, range(4)) == expected)
    """
    assert python(job) == "True\n"
