"""The package matches the project, and installs with Debian's tools alone."""

import os
import shutil
import subprocess
import sys

import primeap
import pytest
from programs import LIBRARY, PATIENCE, ROOT, VERSION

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


@pytest.fixture
def source(tmp_path):
    """A git repository with the package, and a core that cannot compile."""
    copy = tmp_path / "source"
    leftovers = shutil.ignore_patterns("build", "*.egg-info", ".mypy_cache")
    shutil.copytree(PACKAGE, copy / "client" / "python", ignore=leftovers)
    (copy / "core" / "c").mkdir(parents=True)
    shutil.copy(ROOT / "core/c/CMakeLists.txt", copy / "core" / "c")
    shutil.copytree(ROOT / "deploy", copy / "deploy")
    for name in "CMakeLists.txt", "pyproject.toml":
        shutil.copy(ROOT / name, copy)
    git = "git -c user.name=test -c user.email=test@localhost".split()
    for step in ("init -q", "add .", "commit -q --no-gpg-sign -m Test"):
        call(*git, *step.split(), cwd=copy)
    return copy


def pip(*arguments, **env):
    command = sys.executable, "-m", "pip", "--quiet", *arguments, *OFFLINE
    call(*command, env={**environment(), **env}, stderr=subprocess.STDOUT)


def environment():
    return {k: v for k, v in os.environ.items() if k != "PRIMEAP_LIBRARY"}


def run_installed(site, job, *flags):
    job = f"import primeap; print(primeap.__file__); {job}"
    env = {**environment(), "PYTHONPATH": str(site)}
    printed = call(sys.executable, *flags, "-c", job, cwd=site.parent, env=env)
    path, rest = printed.split("\n", 1)
    assert path == f"{site}/primeap/__init__.py"
    return rest


def make_sdist(source, folder):
    job = f"import setuptools.build_meta as b; b.build_sdist('{folder}')"
    call(sys.executable, "-c", job, cwd=source / "client/python")
    [sdist] = folder.glob("*.tar.gz")
    return sdist


# check_pip.sh tries these routes with a real compilation.
@pytest.mark.parametrize("route", ["wheel", "sdist", "git", "subdirectory"])
def test_the_package_carries_the_library(route, source, tmp_path):
    site = tmp_path / "site"
    if route == "wheel":
        package = source / "client/python"
        pip("wheel", "-w", tmp_path, package, PRIMEAP_LIBRARY=LIBRARY)
        [wheel] = tmp_path.glob("*-py3-none-linux_*.whl")
        pip("install", "--target", site, wheel)
    elif route == "sdist":
        sdist = make_sdist(source, tmp_path)
        pip("install", "--target", site, sdist, PRIMEAP_LIBRARY=LIBRARY)
    else:
        url = f"git+{source.as_uri()}"
        if route == "subdirectory":
            url += "#subdirectory=client/python"
        pip("install", "--target", site, url, PRIMEAP_LIBRARY=LIBRARY)

    # With -S, there is nothing but the standard library.
    job = "print(primeap.generate(q_bits=62, seed='42').p)"
    assert run_installed(site, job, "-S") == "1516079359\n"
    for name in "libprimeap.so", "py.typed", "v1/primeap_pb2.pyi":
        assert (site / "primeap" / name).exists()


def test_with_no_compiler_the_client_is_installed(source, tmp_path, server):
    site = tmp_path / "site"
    url = f"git+{source.as_uri()}#subdirectory=client/python"
    pip("install", "--target", site, url, CC="/nowhere", CXX="/nowhere")
    job = f"print(primeap.Client('{server.address}').plan(p=3).p_max)"
    assert run_installed(site, job) == "3\n"
    assert not (site / "primeap" / "libprimeap.so").exists()
    [wheel] = site.glob("*.dist-info/WHEEL")
    assert "Tag: py3-none-any" in wheel.read_text()
    job = (
        "\ntry: primeap.generate()"
        "\nexcept primeap.MissingLibraryError as error: print(error)"
    )
    assert "<gmp.h>" in run_installed(site, "pass" + job)


def test_with_no_compiler_the_sdist_names_what_is_missing(source, tmp_path):
    arguments = "install", "--target", tmp_path, make_sdist(source, tmp_path)
    with pytest.raises(subprocess.CalledProcessError) as failure:
        pip(*arguments, CC="/nowhere", CXX="/nowhere")
    assert "libgmp-dev" in failure.value.output
    assert "PRIMEAP_REQUIRE_LIBRARY=0" in failure.value.output
