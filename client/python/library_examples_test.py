"""The examples in which an interpreter loads the library.

They are apart from client/examples/examples_test.py, which also runs under the
sanitizers, since no interpreter can load a sanitized library.
"""

import os
import subprocess
import sys

import determinant
import negacyclic_product
import pytest
from programs import BIN, LIBRARY, PATIENCE, ROOT

EXAMPLES = ROOT / "client" / "examples"


def test_lua_prints_what_the_core_does():
    header = ROOT / "core/include/primeap/primeap.h"
    command = "luajit", EXAMPLES / "with_ffi.lua", header, LIBRARY
    assert subprocess.check_output(command) == subprocess.check_output(
        BIN.parent / "examples/with_core"
    )


def run_python(name, *arguments, **options):
    return subprocess.check_output(
        [sys.executable, "-B", EXAMPLES / name, *arguments],
        text=True,
        timeout=PATIENCE,
        env={**os.environ, "PYTHONPATH": str(ROOT / "client" / "python")},
        **options,
    )


@pytest.mark.parametrize("name", ["determinant.py", "negacyclic_product.py"])
def test_the_remaindering_examples_agree_with_direct_work(name, server):
    assert "agree" in run_python(name)
    assert "agree" in run_python(name, "--target", server.address)


def test_determinants_at_hadamards_bound_and_at_zero():
    for a in 2**30, 2**31 - 1, 3**200:
        assert determinant.determinant([[a, a], [a, -a]]) == -2 * a * a
        assert determinant.determinant([[0, a], [a, 0]]) == -a * a
        assert determinant.determinant([[a, 1], [0, 0]]) == 0


def test_products_at_their_greatest_height():
    for a in 2**28, 2**29, 3**200:
        product = negacyclic_product.product([a] * 4, [-a] * 4)
        assert product == [2 * a * a, 0, -2 * a * a, -4 * a * a]


def test_interpolation_with_no_server(tmp_path):
    printed = run_python(
        "sparse_interpolation.py", "--no-server", cwd=tmp_path
    )
    assert "recovered all 50 terms exactly" in printed
