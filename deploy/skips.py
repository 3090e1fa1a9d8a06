"""Lists the tests that were skipped, from CTest's JUnit reports.

    skips.py [--strict] REPORT...

With --strict a skip is a failure, unless it is for a kernel whose instructions
this CPU really lacks, or for cipher suites that this OpenSSL really lacks.
"""

import argparse
import re
import ssl
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

# The flags of /proc/cpuinfo that each vector kernel needs.
KERNEL_FLAGS = {
    "avx2": {"avx2"},
    "avx512": {"avx512f"},
    "ifma": {"avx512f", "avx512ifma"},
}

GOOGLETEST_REASON = re.compile(r": Skipped\n(.*)")
# A line of `pytest -rs`. CTest itself sees only a suite that passed.
PYTEST_SKIP = re.compile(r"^SKIPPED \[\d+\] (.*)", re.MULTILINE)
# The refusal of CheckKernel.
KERNEL_REFUSAL = re.compile(r"(\w+) needs instructions that this CPU lacks")


def skips(report: Path) -> Iterator[tuple[str, str]]:
    """Yields the name and the reason of each skip."""
    for case in ElementTree.parse(report).iter("testcase"):
        name = case.attrib["name"]
        output = case.findtext("system-out", "")
        if case.get("status") in ("notrun", "disabled"):
            given = GOOGLETEST_REASON.search(output)
            yield name, given[1] if given else "did not run"
        for reason in PYTEST_SKIP.findall(output):
            yield name, reason


def lacks_dhe() -> bool:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    try:
        context.set_ciphers("kDHE")
    except ssl.SSLError:
        return True
    return False


def is_excused(reason: str, cpu_flags: set[str]) -> bool:
    if reason.endswith("OpenSSL has no DHE cipher suite"):
        return lacks_dhe()
    refusal = KERNEL_REFUSAL.search(reason)
    needed = KERNEL_FLAGS.get(refusal[1], set()) if refusal else set()
    return not needed <= cpu_flags


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--strict", action="store_true")
    parser.add_argument("reports", nargs="+", type=Path)
    arguments = parser.parse_args()

    cpu_flags = set(Path("/proc/cpuinfo").read_text().split())
    found = sorted({s for report in arguments.reports for s in skips(report)})
    faults = 0
    print(f"Skipped tests: {len(found) or 'none'}")
    for name, reason in found:
        fault = arguments.strict and not is_excused(reason, cpu_flags)
        faults += fault
        print(f"  {'NOT ALLOWED: ' if fault else ''}{name}: {reason}")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
