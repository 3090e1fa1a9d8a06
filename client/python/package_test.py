"""The package matches the project, and installs with Debian's tools alone."""

import os
import shutil
import subprocess
import sys

import primeap
import pytest
from programs import PATIENCE, ROOT, VERSION

PACKAGE = ROOT / "client" / "python"
OFFLINE = ["--no-index", "--no-build-isolation", "--no-deps"]


def call(*command, **options):
    return subprocess.check_output(
        command, text=True, timeout=PATIENCE, **options
    )


def test_the_version_is_the_projects():
    assert primeap.__version__ == VERSION


def test_the_generated_code_is_that_of_the_proto(tmp_path):
    call(PACKAGE / "regenerate.sh", tmp_path)
    fresh = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert len(fresh) == 2
    for path in fresh:
        kept = PACKAGE / path.relative_to(tmp_path)
        assert kept.read_text() == path.read_text(), "run regenerate.sh"


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_the_installed_package_gets_a_triple(route, tmp_path, server):
    pip = [sys.executable, "-m", "pip", "--quiet"]
    copy = tmp_path / "source"
    leftovers = shutil.ignore_patterns("build", "*.egg-info", ".mypy_cache")
    shutil.copytree(PACKAGE, copy / "client" / "python", ignore=leftovers)
    if route == "wheel":
        call(*pip, "wheel", *OFFLINE, "-w", tmp_path, copy / "client/python")
        [source] = tmp_path.glob("*.whl")
    else:
        git = "git -c user.name=test -c user.email=test@localhost".split()
        for step in ("init -q", "add .", "commit -q --no-gpg-sign -m Test"):
            call(*git, *step.split(), cwd=copy)
        source = f"git+{copy.as_uri()}#subdirectory=client/python"
    site = tmp_path / "site"
    call(*pip, "install", *OFFLINE, "--target", site, source)

    job = (
        f"import primeap; client = primeap.Client('{server.address}');"
        "print(primeap.__file__, client.generate(q_bits=62, seed='42').p)"
    )
    env = {**os.environ, "PYTHONPATH": str(site)}
    printed = call(sys.executable, "-c", job, cwd=tmp_path, env=env)
    assert printed == f"{site}/primeap/__init__.py 1516079359\n"
    assert (site / "primeap" / "py.typed").exists()
    assert (site / "primeap" / "v1" / "primeap_pb2.pyi").exists()
