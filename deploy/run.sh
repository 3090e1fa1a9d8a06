#!/usr/bin/env bash
# Installs what is missing, builds, starts a server on loopback, asks it for a
# triple, and stops it. Arguments go to `primeap generate`:
#   deploy/run.sh --q-bits 62 --count 3
# It builds in ./build, or in PRIMEAP_BUILD_DIR.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${PRIMEAP_BUILD_DIR:-$root/build}

"$root/deploy/install-packages.sh" build
if [[ ! -e "$build/build.ninja" && ! -e "$build/Makefile" ]]; then
  echo "Building primeap; the first time takes a few minutes." >&2
  CMAKE_GENERATOR=Ninja cmake -S "$root" -B "$build" --log-level=WARNING \
    -DCMAKE_UNITY_BUILD=ON -DPRIMEAP_BUILD_TESTS=OFF \
    -DPRIMEAP_BUILD_BENCHMARKS=OFF >&2
fi
cmake --build "$build" --parallel "$(nproc)" \
  --target primeap primeap-server primeap_c >&2

log=$(mktemp)
"$build/bin/primeap-server" --listen 127.0.0.1:0 --log-level info \
  --drain-seconds 0 2>"$log" &
server=$!
trap 'kill "$server" 2>/dev/null && wait "$server"; rm -f "$log"' EXIT

# The server picks a free port, and logs it once it is serving.
until address=$(sed -n 's/.*"event":"serving","address":"\([^"]*\)".*/\1/p' "$log") &&
  [[ -n "$address" ]]; do
  if ! kill -0 "$server" 2>/dev/null; then
    cat "$log" >&2
    exit 3
  fi
  sleep 0.05
done

PRIMEAP_TARGET="$address" "$build/bin/primeap" generate "$@"
