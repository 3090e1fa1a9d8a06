"""Puts libprimeap into the package.

It is the file that PRIMEAP_LIBRARY names, or else is compiled from the sources
of the core. If that fails in a checkout, the package is installed without it,
and has only its Client; in the sdist, the failure is an error.
PRIMEAP_REQUIRE_LIBRARY=1 or 0 chooses the error or the Client for either.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # Before setuptools 70.1.
    from wheel.bdist_wheel import bdist_wheel

HERE = Path(__file__).resolve().parent
# The sdist has what the library needs of the checkout in a folder of its own.
SDIST_ROOT = "native"
IS_SDIST = (HERE / SDIST_ROOT).is_dir()
ROOT = HERE / SDIST_ROOT if IS_SDIST else HERE.parent.parent
# Each compiler may take a gigabyte.
MOST_JOBS = 4


def compile_library(target: Path) -> None:
    if not (ROOT / "core" / "c").is_dir():
        raise FileNotFoundError("the sources of the core are not here")
    parts = ("SERVICE", "TESTS", "BENCHMARKS")
    jobs = str(min(os.cpu_count() or 1, MOST_JOBS))
    with tempfile.TemporaryDirectory() as work:
        subprocess.check_call(
            ["cmake", f"-S{ROOT}", "-B", work, "-DCMAKE_BUILD_TYPE=Release"]
            + ["-DCMAKE_SHARED_LINKER_FLAGS=-s"]
            + [f"-DPRIMEAP_BUILD_{part}=OFF" for part in parts]
            + (["-GNinja"] if shutil.which("ninja") else [])
        )
        subprocess.check_call(
            ["cmake", "--build", work, "--target", "primeap_c", "-j", jobs]
        )
        shutil.copy(Path(work, "lib", "libprimeap.so"), target)


def explain(error: Exception) -> str:
    """Why the library was not compiled: the missing packages, if any are."""
    script = ROOT / "deploy" / "install-packages.sh"
    try:
        missing = subprocess.check_output(
            ["bash", script, "--missing", "library"], text=True
        )
    except (OSError, subprocess.CalledProcessError):
        missing = ""
    if not missing:
        return f"pip could not compile libprimeap: {error}\n"
    return (
        "pip could not compile libprimeap, as it did not find these packages "
        f"(by their names in Debian):\n{missing}"
    )


class BuildWithLibrary(build_py):
    def library(self) -> Path:
        return Path(self.build_lib, "primeap", "libprimeap.so")

    def run(self) -> None:
        super().run()
        if getattr(self, "editable_mode", False):
            return  # The package then finds the checkout's own build.
        # pip hides warnings, so MissingLibraryError repeats this file.
        excuse = self.library().with_name("no-library.txt")
        excuse.unlink(missing_ok=True)
        self.library().unlink(missing_ok=True)
        if given := os.environ.get("PRIMEAP_LIBRARY"):
            shutil.copy(given, self.library())
            return
        try:
            compile_library(self.library())
        except (OSError, subprocess.CalledProcessError) as error:
            cause = explain(error)
            default = "1" if IS_SDIST else "0"
            if os.environ.get("PRIMEAP_REQUIRE_LIBRARY", default) == "1":
                sys.exit(
                    f"error: {cause}With PRIMEAP_REQUIRE_LIBRARY=0, pip "
                    "installs only primeap.Client, which asks servers."
                )
            print(f"warning: {cause}Going on without it.", file=sys.stderr)
            excuse.write_text(cause)


class WheelWithLibrary(bdist_wheel):
    def has_library(self) -> bool:
        return self.get_finalized_command("build_py").library().exists()

    def get_tag(self) -> tuple[str, str, str]:
        """The library suits any Python 3, but only this kind of machine."""
        platform = self.plat_name.replace("-", "_").replace(".", "_")
        return "py3", "none", platform if self.has_library() else "any"

    def write_wheelfile(self, *arguments: str) -> None:
        self.root_is_pure = not self.has_library()
        super().write_wheelfile(*arguments)


class SdistWithCore(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        copy = Path(base_dir, SDIST_ROOT)
        leftovers = shutil.ignore_patterns("__pycache__", ".*")
        for folder in "core", "deploy":
            shutil.copytree(ROOT / folder, copy / folder, ignore=leftovers)
        shutil.copy(ROOT / "CMakeLists.txt", copy)


setup(
    cmdclass={
        "build_py": BuildWithLibrary,
        "bdist_wheel": WheelWithLibrary,
        "sdist": SdistWithCore,
    }
)
