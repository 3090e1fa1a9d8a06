#!/usr/bin/env bash
# Writes a self-contained wheel, and the sdist, to build/dist.
#   deploy/packaging/wheel.sh [x86_64|aarch64]
# The wheel needs a glibc about as new as this system's, so make it on Debian 12.
# It links the objects of ./build once more, or those of PRIMEAP_BUILD_DIR. For
# aarch64 on another CPU, it cross-compiles in ./build-aarch64.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

cpu=${1:-$(uname -m)}
most_bytes=25000000

fail() {
  echo "$0: $1" >&2
  exit 1
}

deploy/install-packages.sh build
tools=$(deploy/wheel/tools.sh)
flags=(-G Ninja -DPRIMEAP_BUILD_TESTS=OFF -DPRIMEAP_BUILD_BENCHMARKS=OFF)
if [[ $cpu == "$(uname -m)" ]]; then
  build=${PRIMEAP_BUILD_DIR:-build}
  sysroot=/
elif [[ $cpu == aarch64 ]]; then
  build=${PRIMEAP_BUILD_DIR:-build-aarch64}
  sysroot=$(deploy/aarch64/sysroot.sh)
  flags+=(--toolchain "$PWD/deploy/aarch64/toolchain.cmake" -DCMAKE_SYSROOT="$sysroot")
else
  fail "the CPU must be this machine's, or aarch64"
fi

[[ -e $build/build.ninja || -e $build/Makefile ]] ||
  cmake -S . -B "$build" --log-level=WARNING "${flags[@]}"
build=$(realpath "$build")
grep -qx "CMAKE_BUILD_TYPE:STRING=${CMAKE_BUILD_TYPE:-Release}" "$build/CMakeCache.txt" ||
  fail "$build is not a ${CMAKE_BUILD_TYPE:-Release} build; name another folder in PRIMEAP_BUILD_DIR"
cmake --build "$build" --parallel "$(nproc)" --target wheel_parts

PATH=$tools:$PATH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# This makes the sdist, and then the wheel from it, so the sdist is whole.
PRIMEAP_LIBRARY=$build/wheel/libprimeap.so \
  python -m build --outdir "$work" client/python >"$work/log" 2>&1 || fail "$(<"$work/log")"
mkdir -p build/dist
rm -f build/dist/primeap-*{_"$cpu".whl,.tar.gz}
mv "$work"/*.tar.gz build/dist
python deploy/wheel/assemble.py "$work"/*.whl "$build/wheel" "$sysroot" build/dist

wheel=$(echo build/dist/primeap-*_"$cpu".whl)
twine --no-color check --strict "$wheel" build/dist/*.tar.gz
bytes=$(stat --format %s "$wheel")
echo "$wheel has $bytes bytes."
((bytes < most_bytes)) || fail "the wheel is too large"
