"""Fails if a source of core includes a header of a later layer, or if two
folders of one layer include each other. Tests may include anything.

    layers.py [CORE]
"""

import re
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

# From the bottom. docs/architecture.md says what each is for.
LAYERS = [
    "numbers",
    "kernels random",
    "primality",
    "factor",
    "progression",
    "roots proof",
    "plan",
    "search list moduli verify density",
    "tasks",
    "c",
]
# The folder that each public header belongs to.
HEADERS = {
    "numbers": "checkpoint evidence integer numbers parameters refusal types",
    "kernels": "kernel",
    "proof": "certificate",
    "plan": "distinct fields plan results",
    "search": "generator",
    "list": "list",
    "moduli": "moduli",
    "verify": "verify",
    "density": "density",
    "tasks": "root",
    "c": "primeap",
}
HEIGHT = {name: i for i, row in enumerate(LAYERS) for name in row.split()}
OWNER = {name: key for key, row in HEADERS.items() for name in row.split()}


def folder_of(path: str) -> str:
    """Of a path below core, or of a public header as it is included."""
    if public := re.fullmatch(r"(?:include/)?primeap/(\w+)\.h", path):
        return OWNER.get(public[1], path)
    return path.split("/")[0]


def faults(core: Path) -> list[str]:
    found = []
    uses: dict[str, set[str]] = {}
    for source in sorted(core.rglob("*")):
        path = source.relative_to(core).as_posix()
        own = folder_of(path)
        if source.suffix not in (".h", ".cc") or path.endswith("_test.cc"):
            continue
        if own in ("bench", "testing"):
            continue
        if own not in HEIGHT:
            found.append(f"{path} belongs to no layer")
            continue
        pattern = r'#include (?:"(?:core/)?|<(?=primeap/))(?!absl/)(\S+)[">]'
        for header in re.findall(pattern, source.read_text()):
            other = folder_of(header)
            if HEIGHT.get(other, len(LAYERS)) > HEIGHT[own]:
                found.append(f"{path} includes {header}, which is above it")
            elif other != own:
                uses.setdefault(own, set()).add(other)
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        found.append("these include each other: " + ", ".join(error.args[1]))
    return found


def main() -> int:
    default = Path(__file__).parents[1] / "core"
    found = faults(Path(sys.argv[1]) if len(sys.argv) > 1 else default)
    print("\n".join(found) or "Every include of core goes downwards.")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
