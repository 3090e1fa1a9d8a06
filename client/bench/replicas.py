"""Times one large `primeap generate` on one replica and on two.

    python3 client/bench/replicas.py [--count N] [--rounds N] [FLAGS...]

Each replica has one thread, so this needs two idle cores. Further flags go to
the command; without any, the triples have the default size.
"""

import argparse
import contextlib
import signal
import statistics
import subprocess
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "testing"))
from programs import Server, command  # noqa: E402


def seconds(flags: list[str], stopped: Server | None = None) -> float:
    """Runs the command. `stopped` is frozen soon after it starts."""
    line = command("generate --seed bench --format csv", *flags)
    start = time.perf_counter()
    with subprocess.Popen(
        line, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        if stopped:
            time.sleep(0.1)
            stopped.process.send_signal(signal.SIGSTOP)
    elapsed = time.perf_counter() - start
    if stopped:
        stopped.process.send_signal(signal.SIGCONT)
    if process.returncode != 0:
        sys.exit(f"primeap exited with {process.returncode}")
    return elapsed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", default="5000")
    parser.add_argument("--rounds", type=int, default=3)
    options, flags = parser.parse_known_args()
    flags += ["--count", options.count]
    with contextlib.ExitStack() as stack:
        a, b = (stack.enter_context(Server("--threads", "1")) for _ in "ab")
        one = [*flags, "--target", a.address]
        two = [*flags, "--target", f"{a.address},{b.address}"]
        cases = {
            "one replica, shared": (one, None),
            "two replicas": (two, None),
            "two, and one freezes": (two, b),
        }
        ratios: dict[str, list[float]] = {name: [] for name in cases}
        for _ in range(options.rounds):
            alone = seconds([*one, "--parallel-calls", "1"])
            for name, case in cases.items():
                ratios[name].append(alone / seconds(*case))
    print(f"Speed against one call to one replica, which took {alone:.2f} s:")
    for name, found in ratios.items():
        print(
            f"  {name:22} {statistics.median(found):.2f} times "
            f"({min(found):.2f} to {max(found):.2f})"
        )


if __name__ == "__main__":
    main()
