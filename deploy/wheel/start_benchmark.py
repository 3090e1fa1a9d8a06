"""Times one small answer, from the start of a process to its end, beside
PARI's gp. The contenders take turns, so that all meet the same machine.

    start_benchmark.py PRIMEAP...
"""

import statistics
import subprocess
import sys
import tempfile
import time

TURNS = 300
# Both find the least number of order 256 modulo 3329, which is 17.
ROOT = "root 3329 --order 256 --format csv".split()
GP_ROOT = "w = 2; while(znorder(Mod(w, 3329)) != 256, w++); print(w); quit\n"


def milliseconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return 1000 * (time.perf_counter() - start)


def main(programs: list[str]) -> None:
    with tempfile.NamedTemporaryFile("w") as script:
        script.write(GP_ROOT)
        script.flush()
        contenders = {"gp": ["gp", "--quiet", "--fast", script.name]}
        contenders |= {f"{path} root": [path, *ROOT] for path in programs}
        for name, command in contenders.items():
            if not subprocess.check_output(command).endswith(b"17\n"):
                sys.exit(f"{name} gives a wrong answer")
        # What loading a program costs, and what any process does.
        for path in programs:
            contenders[f"{path} --version"] = [path, "--version"]
        contenders["true"] = ["true"]

        times: dict[str, list[float]] = {name: [] for name in contenders}
        for _ in range(TURNS):
            for name, command in contenders.items():
                times[name].append(milliseconds(command))

    print("median ms  (quartiles)  speed against gp")
    for name, samples in times.items():
        low, median, high = statistics.quantiles(samples)
        speed = statistics.median(times["gp"]) / median
        spread = f"({low:5.2f} to {high:5.2f})"
        print(f"{median:6.2f} {spread} {speed:6.2f}x  {name}")


if __name__ == "__main__":
    main(sys.argv[1:] or sys.exit(__doc__))
