#!/usr/bin/env bash
# Installs what is missing, builds everything, and runs the tests. Arguments go
# to CTest:
#   deploy/test.sh --tests-regex Tls
# PRIMEAP_WERROR=ON turns compiler warnings into errors.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build="$root/build"

"$root/deploy/install-packages.sh" build test
CMAKE_GENERATOR=Ninja cmake -S "$root" -B "$build" --log-level=WARNING \
  -DCMAKE_UNITY_BUILD=ON -DCMAKE_EXPORT_COMPILE_COMMANDS=ON \
  -DPRIMEAP_BUILD_TESTS=ON -DPRIMEAP_BUILD_BENCHMARKS=ON \
  -DPRIMEAP_WERROR="${PRIMEAP_WERROR:-OFF}"
cmake --build "$build" --parallel "$(nproc)"
"$root/deploy/ctest.sh" "$build" "$@"
