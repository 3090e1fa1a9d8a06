"""The C++ client, through the CLI, and the Python client behind one interface.

A driver yields the CSV rows of word-size triples as they arrive, and raises
the Python package's exceptions.
"""

import subprocess

import primeap
import pytest
from programs import command, run


def cli_rows(
    target,
    count=5,
    seed="s",
    tls=None,
    retry_for=None,
    timeout=None,
    calls=None,
):
    flags = {
        "target": target,
        "count": count,
        "seed": seed,
        "retry-for": retry_for,
        "timeout": timeout,
        "parallel-calls": calls,
    }
    for name, value in (vars(tls) if tls else {}).items():
        flags["tls-" + name.removesuffix("_file").replace("_", "-")] = value
    line = command(
        "generate --q-bits 62 --format csv" + (" --tls" if tls else ""),
        *(f"--{k}={v}" for k, v in flags.items() if v is not None),
    )
    with subprocess.Popen(
        line, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        process.stdout.readline()
        yield from process.stdout
        message = process.stderr.read()
    if process.returncode == 2:
        raise primeap.InvalidArgumentError(message)
    if process.returncode != 0:
        assert process.returncode == 3, message
        kinds = {
            "--timeout of": primeap.DeadlineError,
            "is busy": primeap.BusyError,
            "cannot reach": primeap.UnavailableError,
            "": primeap.Error,
        }
        raise next(v for k, v in kinds.items() if k in message)(message)


def python_rows(
    target,
    count=5,
    seed="s",
    tls=None,
    retry_for=None,
    timeout=None,
    calls=None,
):
    windows = {}
    if retry_for is not None:
        windows = dict(
            retry_unreachable_for=retry_for, retry_busy_for=retry_for
        )
    with primeap.Client(
        target, tls=tls, timeout=timeout, parallel_calls=calls, **windows
    ) as client:
        for t in client.stream(q_bits=62, count=count, seed=seed):
            yield f"{t.index},{t.p},{t.q},{t.omega}\n"


def unbroken(count=5, seed="s"):
    line = f"generate --q-bits 62 --format csv --count {count} --seed {seed}"
    return run(line).out.splitlines(keepends=True)[1:]


each_client = pytest.mark.parametrize(
    "rows", [cli_rows, python_rows], ids=["c++", "python"]
)
