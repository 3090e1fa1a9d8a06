#!/usr/bin/env bash
# Tries primeap, under QEMU, on CPUs that this machine is not. It takes several
# minutes, so CI leaves it out: run it after a change to core/kernels.
#   deploy/other-cpus.sh x86            the programs of ./build, on older x86-64 CPUs
#   deploy/other-cpus.sh aarch64        the core's tests, cross-compiled
#   deploy/other-cpus.sh aarch64-wheel  the wheel in build/dist
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# check_x86 CPU KERNEL checks a CPU model that lacks KERNEL.
check_x86() {
  local primeap="$root/build/bin/primeap" sizes expected actual refusal
  for sizes in 31/62 64/128 139/828; do
    local request=(generate --format csv --seed 42 --count 3
      --p-bits "${sizes%/*}" --q-bits "${sizes#*/}")
    expected=$("$primeap" "${request[@]}" 2>/dev/null)
    actual=$(qemu-x86_64 -cpu "$1" "$primeap" "${request[@]}" 2>/dev/null)
    [[ "$actual" == "$expected" ]] || {
      echo "$1 gives other triples at $sizes" >&2
      return 1
    }
  done
  refusal=$(qemu-x86_64 -cpu "$1" "$primeap" generate --kernel "$2" 2>&1) || true
  grep -F 'this CPU lacks' <<<"$refusal"
  echo "$1: the same triples, and $2 is refused"
}

test_core_on_aarch64() {
  local build="$root/build-aarch64-tests" tests=(kernels_test plan_test search_test) program
  cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING \
    --toolchain "$root/deploy/aarch64/toolchain.cmake" -DCMAKE_SYSROOT="$sysroot" \
    -DPRIMEAP_BUILD_SERVICE=OFF -DPRIMEAP_BUILD_BENCHMARKS=OFF
  ninja -C "$build" -j "$(nproc)" "${tests[@]}"
  for program in "${tests[@]}"; do
    "${qemu[@]}" "$build/tests/$program" --gtest_brief=1 \
      --gtest_filter="-*/avx2:*/avx512:*/ifma"
  done
}

try_wheel_on_aarch64() {
  local wheel program
  wheel=$(echo "$root"/build/dist/primeap-*_aarch64.whl)
  [[ -e $wheel ]] || {
    echo "There is no wheel; run deploy/packaging/wheel.sh aarch64" >&2
    return 1
  }
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  "$("$root/deploy/wheel/tools.sh")/pip" install --quiet --no-deps --no-compile \
    --root-user-action ignore --platform "$(basename "${wheel##*-}" .whl)" \
    --target "$work/site" "$wheel"
  for program in primeap primeap-server; do
    printf '#!/usr/bin/env bash\nexec %s "$@"\n' \
      "$(printf '%q ' "${qemu[@]}" "$work/site/bin/$program")" >"$work/$program"
    chmod +x "$work/$program"
  done
  PRIMEAP_TEST_BIN=$work PYTHONPATH=$work/site "${qemu[@]}" "$sysroot/usr/bin/python3" \
    -m pytest -c "$root/deploy/wheel/pytest.ini" "$root/deploy/wheel/checks.py" \
    -k 'stored or readme or tls or notices'
}

case "${1:-}" in
  x86)
    "$root/deploy/install-packages.sh" emulation
    check_x86 qemu64 avx2
    check_x86 Nehalem avx2
    check_x86 Haswell avx512
    check_x86 Haswell,-fma ifma
    ;;
  aarch64 | aarch64-wheel)
    "$root/deploy/install-packages.sh" build
    sysroot=$("$root/deploy/aarch64/sysroot.sh")
    qemu=(qemu-aarch64 -L "$sysroot")
    if [[ $1 == aarch64 ]]; then test_core_on_aarch64; else try_wheel_on_aarch64; fi
    ;;
  *)
    echo "usage: $0 x86|aarch64|aarch64-wheel" >&2
    exit 2
    ;;
esac
