"""Runs the programs that were built."""

import csv
import json
import os
import pty
import re
import shlex
import subprocess
import tempfile
import time
import urllib.request
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("PRIMEAP_TEST_BIN", ROOT / "build" / "bin"))
LIBRARY = BIN.parent / "lib" / "libprimeap.so"
VERSION = re.search(
    r"project\(primeap VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text()
)[1]
# Only a hang takes this long, however loaded the machine.
PATIENCE = 120


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def rows(self):
        return list(csv.DictReader(self.out.splitlines(keepends=True)))

    @property
    def objects(self):
        return [json.loads(line) for line in self.out.splitlines()]

    def column(self, name):
        return [int(row[name]) for row in self.rows]


def command(line, *more):
    return [BIN / "primeap", *shlex.split(line), *more]


def run(line, *more, code=0, env=None, stdin=b""):
    """Runs primeap, and checks its exit code unless `code` is None."""
    done = subprocess.run(
        command(line, *more),
        input=stdin,
        capture_output=True,
        env={**os.environ, **(env or {})},
        timeout=PATIENCE,
    )
    outcome = Outcome(
        done.returncode, done.stdout.decode(), done.stderr.decode()
    )
    assert code in (None, outcome.code), (line, outcome.code, outcome.err)
    return outcome


def shown_on_a_terminal(words, until):
    """What a command writes to a terminal on its standard error. It is killed
    once that holds the bytes `until`."""
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        words, stdout=subprocess.DEVNULL, stderr=terminal
    ) as process:
        os.close(terminal)
        shown = b""
        while until not in shown:
            shown += os.read(screen, 1000)
        process.kill()
    os.close(screen)
    return shown


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return value


class Server:
    """A primeap-server on loopback, which ends with its owner."""

    def __init__(self, *flags):
        if "--listen" not in flags:
            flags += ("--listen", "127.0.0.1:0")
        self._log = tempfile.NamedTemporaryFile("a")
        self.process = subprocess.Popen(
            ["setpriv", "--pdeathsig", "KILL", BIN / "primeap-server", *flags],
            stderr=self._log,
        )
        self._serving = wait_until(self._announcement)
        self.address = self._serving["address"]

    def _announcement(self):
        log = Path(self._log.name).read_text()
        assert self.process.poll() is None, log
        for line in log.splitlines(keepends=True):
            if '"event":"serving"' in line and line.endswith("\n"):
                return json.loads(line)
        return None

    def metric(self, name):
        """Needs --metrics-listen."""
        url = f"http://{self._serving['metrics']}/metrics"
        with urllib.request.urlopen(url, timeout=PATIENCE) as page:
            text = page.read().decode()
        return float(re.search(rf"^primeap_{name} (.*)", text, re.M)[1])

    def triples_made(self):
        return self.metric("triples_total")

    def kill(self):
        self.process.kill()
        self.process.wait()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()
        self._log.close()
