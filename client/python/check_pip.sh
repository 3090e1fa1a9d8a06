#!/usr/bin/env bash
# Tries the package in fresh environments, outside the checkout.
#   client/python/check_pip.sh [CHECK...]
#
# debian  pip compiles the last commit from its git URL, with Debian's tools alone
# git     the same, with build isolation
# sdist   pip compiles the sdist in build/dist, with build isolation
# newest  the package's tests pass with PyPI's newest grpcio, protobuf and NumPy
# oldest  and with the oldest, which need Python 3.10 or 3.11
#
# By default it takes all five, for some minutes each. The last two test the
# programs in build/bin, or in PRIMEAP_TEST_BIN. PYTHON names another Python.
set -euo pipefail

root=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
url="git+file://$root@$(git -C "$root" rev-parse HEAD)"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset PRIMEAP_LIBRARY PYTHONPATH

# enter NAME VENV_FLAG... makes an environment, and activates it.
enter() {
  "${PYTHON:-/usr/bin/python3}" -m venv "${@:2}" "$1"
  PATH=$work/$1/bin:$PATH
}

expect_triple() {
  python -c 'import primeap; assert primeap.generate(q_bits=62, seed="42").p == 1516079359'
}

check_debian() {
  enter debian --system-site-packages
  pip install --quiet --no-cache-dir --no-index --no-build-isolation "$url#subdirectory=client/python"
  expect_triple
}

check_git() {
  enter git
  pip install --quiet "$url"
  expect_triple
}

check_sdist() {
  enter sdist
  pip install --quiet "$root"/build/dist/primeap-*.tar.gz
  expect_triple
}

# run_tests REQUIREMENT...
run_tests() {
  pip install --quiet --only-binary :all: --no-compile "$@" distributed gmpy2 pytest setuptools wheel
  python --version
  pip freeze | grep -iE '^(grpcio|protobuf|numpy)='
  (cd "$root/client" && python -B -m pytest -q -rs -p no:cacheprovider python)
}

check_newest() {
  enter newest
  run_tests grpcio protobuf numpy
}

# These are the least versions in pyproject.toml that PyPI has not withdrawn.
check_oldest() {
  enter oldest
  run_tests grpcio==1.51.1 protobuf==4.21.1 numpy==1.23.2
}

(($# > 0)) || set -- debian git sdist newest oldest
for check; do
  declare -F "check_$check" >/dev/null || {
    echo "$0: there is no check '$check'" >&2
    exit 2
  }
  "check_$check"
  echo "--- $check passed"
done
