#!/usr/bin/env bash
# Installs the wheel in a folder with pip and with uv, and tries each copy. The
# folder also has the wheels of the other packages; deploy/other-linux.sh runs
# this in a bare system.
#   deploy/wheel/try.sh FOLDER
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
offline=(--quiet --no-index --find-links "$1")

# try PYTHON BIN PYTEST_FLAG... runs the checks on the programs in BIN.
try() {
  PRIMEAP_TEST_BIN=$2 "$1" -B -m pytest -c "$root/deploy/wheel/pytest.ini" \
    "$root/deploy/wheel/checks.py" "${@:3}"
}

python3 --version
python3 -m venv "$work/pip"
"$work/pip/bin/pip" install "${offline[@]}" --no-compile \
  primeap gmpy2 numpy pytest python-flint uv
try "$work/pip/bin/python" "$work/pip/bin"

UV_TOOL_DIR=$work/tools UV_TOOL_BIN_DIR=$work/bin PATH=$work/bin:$PATH \
  "$work/pip/bin/uv" tool install "${offline[@]}" --no-cache --with pytest primeap
try "$work/tools/primeap/bin/python" "$work/bin" -k 'not beside'
