"""Makes a wheel self-contained, and adds the two programs to it.

    assemble.py WHEEL PARTS SYSROOT DIST

WHEEL is the Python package with the libprimeap.so of PARTS, the folder that
the target `wheel_parts` fills. The shared libraries come from SYSROOT. The new
wheel goes to DIST.

`auditwheel repair` would do most of this, but it puts a Python script in front
of each program, and Python takes longer to start than primeap does to answer.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# What the manylinux standard promises that every system has.
SYSTEM_LIBRARY = re.compile(r"ld-linux|lib(c|m|gcc_s|stdc\+\+)\.so")
PROGRAMS = ["primeap", "primeap-server"]
# The programs' libraries, below the prefix whose bin holds the programs. The
# way from there to site-packages depends on the version of Python.
PROGRAM_LIBRARIES = "libexec/primeap"
NOTICE = """\
This wheel holds code of the libraries below, as {system} builds them.
The notices of each are in the file of its name, and the licences that those
refer to are in common-licenses. `apt-get source NAME` on that system fetches
a library's source.

GMP and MPFR are shared libraries, which you may replace with your own builds:
in primeap.libs for the Python package, and in {folder} for the programs.

"""


def run(*command: str | Path) -> str:
    return subprocess.check_output(command, text=True).strip()


def bundle(
    binary: Path, search_path: str, folder: Path, sysroot: Path
) -> set[str]:
    """Copies the shared libraries that `binary` needs into `folder`, and has
    it look for them in `search_path`. Returns their names."""
    names = set()
    for name in run("patchelf", "--print-needed", binary).split():
        if SYSTEM_LIBRARY.match(name):
            continue
        names.add(name)
        # A process loads each name once, and may have another GMP already.
        copy = folder / name.replace(".so", "-primeap.so")
        run("patchelf", "--replace-needed", name, copy.name, binary)
        if not copy.exists():
            [original] = {
                path.resolve()
                for top in ("lib", "usr/lib")
                for path in sysroot.glob(f"{top}/{triplet(binary)}/{name}")
            }
            folder.mkdir(parents=True, exist_ok=True)
            shutil.copy(original, copy)
            run("patchelf", "--set-soname", copy.name, copy)
            names |= bundle(copy, "$ORIGIN", folder, sysroot)
    if names:
        run("patchelf", "--set-rpath", search_path, binary)
    return names


def triplet(binary: Path) -> str:
    """The folder in which Debian keeps libraries for the CPU of `binary`."""
    with binary.open("rb") as file:
        elf_machine = file.read(20)[18]
    return {62: "x86_64", 183: "aarch64"}[elf_machine] + "-linux-gnu"


def write_notices(files: set[str], folder: Path) -> None:
    """Copies the notices of the Debian packages that have these files."""
    endings = tuple(f"/{name}" for name in files)
    owned = [
        line
        for line in run("dpkg-query", "--search", "/*").splitlines()
        if line.endswith(endings) and "-cross: " not in line
    ]
    for ending in endings:
        if not any(line.endswith(ending) for line in owned):
            sys.exit(f"No notice: no Debian package has {ending[1:]}.")
    packages = {line.split(": ")[0] for line in owned}
    form = "--showformat=${source:Package} ${Package}\n"
    lines = run("dpkg-query", "--show", form, *packages).splitlines()
    package_of_source = dict(line.split() for line in sorted(lines))
    (folder / "common-licenses").mkdir(parents=True)
    for source, package in package_of_source.items():
        text = Path("/usr/share/doc", package, "copyright").read_text()
        (folder / source).write_text(text)
        for licence in Path("/usr/share/common-licenses").iterdir():
            if str(licence) in text:
                shutil.copy(licence, folder / "common-licenses")
    system = run("sh", "-c", '. /etc/os-release && echo "$PRETTY_NAME"')
    (folder / "NOTICE").write_text(
        NOTICE.format(system=system, folder=PROGRAM_LIBRARIES)
        + "".join(f"{source}\n" for source in package_of_source)
    )


def main(wheel: Path, parts: Path, sysroot: Path, dist: Path) -> None:
    with tempfile.TemporaryDirectory() as work:
        run("wheel", "unpack", "--dest", work, wheel)
        [top] = Path(work).iterdir()
        data = top / f"{top.name}.data"
        library = top / "primeap" / "libprimeap.so"
        cpu = triplet(library).split("-")[0]

        files = set((parts / "bundled.txt").read_text().split())
        files |= bundle(
            library, "$ORIGIN/../primeap.libs", top / "primeap.libs", sysroot
        )
        (data / "scripts").mkdir(parents=True)
        for name in PROGRAMS:
            files |= bundle(
                Path(shutil.copy(parts / name, data / "scripts")),
                # Once installed; and inside the wheel, where auditwheel looks.
                f"$ORIGIN/../{PROGRAM_LIBRARIES}"
                f":$ORIGIN/../data/{PROGRAM_LIBRARIES}",
                data / "data" / PROGRAM_LIBRARIES,
                sysroot,
            )
        write_notices(files, top / f"{top.name}.dist-info" / "third-party")

        run("wheel", "pack", "--dest-dir", work, top)
        [packed] = Path(work).glob("*.whl")
        retag = "wheel", "tags", "--remove", "--platform-tag"
        packed = Path(work, run(*retag, f"linux_{cpu}", packed))
        # The tag is the oldest system that auditwheel finds enough.
        report = run("auditwheel", "show", packed)
        tag = re.search(r'platform\s+tag:\s+"(manylinux_\w+)"', report)
        if not tag:
            sys.exit(f"The wheel is not self-contained.\n{report}")
        shutil.move(Path(work, run(*retag, tag[1], packed)), dist)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
