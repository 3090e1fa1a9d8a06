"""Puts libprimeap into the package, where it can be had.

It is the file that PRIMEAP_LIBRARY names, or else is compiled from the
checkout around this folder. If that fails, the package is installed without
it, and has only its Client; PRIMEAP_REQUIRE_LIBRARY=1 makes that an error.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # Before setuptools 70.1.
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent.parent.parent
# Each compiler may take a gigabyte.
MOST_JOBS = 4


def compile_library(target):
    if not (ROOT / "core" / "c").is_dir():
        raise FileNotFoundError("the sources of the core are not here")
    parts = ("SERVICE", "TESTS", "BENCHMARKS")
    jobs = str(min(os.cpu_count() or 1, MOST_JOBS))
    with tempfile.TemporaryDirectory() as work:
        subprocess.check_call(
            ["cmake", "-S", ROOT, "-B", work, "-DCMAKE_BUILD_TYPE=Release"]
            + ["-DCMAKE_SHARED_LINKER_FLAGS=-s"]
            + [f"-DPRIMEAP_BUILD_{part}=OFF" for part in parts]
            + (["-GNinja"] if shutil.which("ninja") else [])
        )
        subprocess.check_call(
            ["cmake", "--build", work, "--target", "primeap_c", "-j", jobs]
        )
        shutil.copy(Path(work, "lib", "libprimeap.so"), target)


class BuildWithLibrary(build_py):
    def library(self):
        return Path(self.build_lib, "primeap", "libprimeap.so")

    def run(self):
        super().run()
        if getattr(self, "editable_mode", False):
            return  # The package then finds the checkout's own build.
        self.library().unlink(missing_ok=True)
        if given := os.environ.get("PRIMEAP_LIBRARY"):
            shutil.copy(given, self.library())
            return
        try:
            compile_library(self.library())
        except (OSError, subprocess.CalledProcessError) as error:
            if os.environ.get("PRIMEAP_REQUIRE_LIBRARY") == "1":
                raise
            print(
                f"warning: going on without libprimeap: {error}",
                file=sys.stderr,
            )


class WheelWithLibrary(bdist_wheel):
    def get_tag(self):
        """The library suits any Python 3, but only this kind of machine."""
        python, abi, platform = super().get_tag()
        if self.get_finalized_command("build_py").library().exists():
            platform = self.plat_name.replace("-", "_").replace(".", "_")
        return python, abi, platform


setup(cmdclass={"build_py": BuildWithLibrary, "bdist_wheel": WheelWithLibrary})
