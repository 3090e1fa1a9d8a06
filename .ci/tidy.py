"""Runs clang-tidy on each file of a finished build that has changed since it
last passed. A file has changed if its object file has.

    tidy.py BUILD
"""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

SETTINGS = Path(__file__).parents[1] / ".clang-tidy"


def check(build: Path, source: str, compiled: Path) -> bool:
    passed = compiled.with_suffix(".tidy")
    changed = max(compiled.stat().st_mtime, SETTINGS.stat().st_mtime)
    if passed.exists() and passed.stat().st_mtime > changed:
        return True
    done = subprocess.run(
        ["clang-tidy", "--quiet", "-p", str(build), source],
        capture_output=True,
        text=True,
    )
    if done.returncode != 0:
        print(done.stdout + done.stderr, flush=True)
        return False
    passed.touch()
    return True


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    objects: dict[str, Path] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        [output] = re.findall(r" -o (\S+)", entry["command"])
        # What protoc generates is not ours to mend.
        if not output.startswith("proto/"):
            objects[entry["file"]] = build / output
    # The largest first, so that no core idles at the end.
    order = sorted(objects, key=lambda source: -objects[source].stat().st_size)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(lambda s: check(build, s, objects[s]), order))
    print(f"{sum(results)} of {len(results)} files pass clang-tidy")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
