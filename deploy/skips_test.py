"""skips.py, on the reports of real runs of CTest."""

import subprocess
import sys
from pathlib import Path

import pytest
import skips

HERE = Path(__file__).parent
REFUSAL = "kernel ifma needs instructions that this CPU lacks; use one of: ..."


def judge(folder, tests, *flags):
    (folder / "CTestTestfile.cmake").write_text(tests)
    subprocess.run(
        [HERE / "ctest.sh", folder], capture_output=True, check=True
    )
    done = subprocess.run(
        [sys.executable, HERE / "skips.py", *flags, folder / "junit.xml"],
        stdout=subprocess.PIPE,
        text=True,
    )
    return done.returncode, done.stdout


def test_a_run_without_skips_passes(tmp_path):
    verdict = judge(tmp_path, "add_test(fine true)", "--strict")
    assert verdict == (0, "Skipped tests: none\n")


@pytest.mark.parametrize("flags, code", [([], 0), (["--strict"], 1)])
def test_a_skip_is_found_inside_a_passing_suite(tmp_path, flags, code):
    # So much output that the reason lies past what CTest keeps by default.
    (tmp_path / "some_test.py").write_text(
        "import pytest\n"
        "def test_passes(): print('.' * 5000)\n"
        "def test_skips(): pytest.skip('no such tool')\n"
    )
    tests = f"add_test(suite {sys.executable} -m pytest -s -rs some_test.py)"
    actual, listing = judge(tmp_path, tests, *flags)
    assert actual == code
    assert "suite: some_test.py:3: no such tool" in listing


@pytest.mark.parametrize(
    "mark, reason",
    [
        ("SKIP_REGULAR_EXPRESSION SKIPPED", "no HAProxy"),
        ("DISABLED TRUE", "did not run"),
    ],
)
def test_what_ctest_did_not_run_fails(tmp_path, mark, reason):
    tests = rf"""
        add_test(fine true)
        add_test(some printf "a.cc:3: Skipped\nno HAProxy\n[ SKIPPED ]")
        set_tests_properties(some PROPERTIES {mark})"""
    code, listing = judge(tmp_path, tests, "--strict")
    assert code == 1
    assert f"NOT ALLOWED: some: {reason}" in listing


def test_only_a_kernel_that_the_cpu_lacks_is_excused():
    assert skips.is_excused(REFUSAL, {"avx2", "avx512f"})
    assert not skips.is_excused(REFUSAL, {"avx512f", "avx512ifma"})
    assert not skips.is_excused(REFUSAL.replace("ifma", "portable"), set())
    assert not skips.is_excused("no HAProxy", set())


@pytest.mark.parametrize("lacks", [False, True])
def test_a_handshake_is_excused_only_without_dhe(monkeypatch, lacks):
    monkeypatch.setattr(skips, "lacks_dhe", lambda: lacks)
    reason = "a.py:3: this system's OpenSSL has no DHE cipher suite"
    assert skips.is_excused(reason, set()) == lacks
