"""Times `primeap verify` beside `ssh-keygen -M screen`, on OpenSSH's moduli.

    python3 client/bench/ssh_moduli.py [--rows N] [--rounds N] [FILE]

FILE is /etc/ssh/moduli by default. Both programs get the same rows, one core
and the same number of Miller-Rabin rounds, and must accept every row.
"""

import argparse
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "testing"))
from programs import command  # noqa: E402


def cpu_seconds(line: list[str | Path]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(line, capture_output=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def compare(rows: list[str], rounds: int) -> tuple[float, float]:
    """The seconds for each row: ours, and OpenSSH's."""
    with tempfile.TemporaryDirectory() as folder:
        given, screened = Path(folder, "given"), Path(folder, "screened")
        given.write_text("".join(rows))
        flags = f"--threads 1 --composite-probability 2^-{2 * rounds}"
        ours = cpu_seconds(command(f"verify {flags} --file", given))
        theirs = cpu_seconds(
            ["ssh-keygen", "-M", "screen", "-O", f"prime-tests={rounds}"]
            + ["-f", given, screened]
        )
        if len(screened.read_text().splitlines()) != len(rows):
            sys.exit("ssh-keygen did not accept every row")
    return ours / len(rows), theirs / len(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", default="/etc/ssh/moduli")
    parser.add_argument("--rows", type=int, default=8, help="of each size")
    # OpenSSL 3 takes at least 64 rounds up to 2,048 bits, and 128 above.
    parser.add_argument("--rounds", type=int, default=128)
    options = parser.parse_args()
    lines = Path(options.file).read_text().splitlines(keepends=True)
    for bits in (2048, 3072):
        rows = [each for each in lines if each.split()[4:5] == [f"{bits - 1}"]]
        if not rows:
            sys.exit(f"{options.file} has no modulus of {bits} bits")
        ours, theirs = compare(rows[: options.rows], options.rounds)
        print(
            f"{bits} bits, {options.rounds} rounds: {ours:.3f} s a row, and "
            f"{theirs:.3f} s for ssh-keygen: {theirs / ours:.1f} times as fast"
        )


if __name__ == "__main__":
    main()
