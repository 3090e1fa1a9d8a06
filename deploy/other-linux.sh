#!/usr/bin/env bash
# Tries this checkout as a new user would, on a bare Debian made by mmdebstrap.
# It needs root.
#   deploy/other-linux.sh RELEASE [USER [CHECK...]]
#   deploy/other-linux.sh RELEASE bench [FLAG...]
#
# RELEASE  bookworm (Debian 12), trixie (13), sid, or newest: sid, with the gRPC
#          and Protobuf of experimental
# USER     root, or sudo for an ordinary user who may use it; by default, both
# CHECK    run    deploy/run.sh gives a known triple
#          test   deploy/test.sh passes
#          deb    the .deb installs in another bare root, and gives the triple
#          image  deploy/smoke.sh passes, on a base of this release
#          quick  as run, but unoptimised, for CI
#          wheel  the wheel in build/dist works in a root that has only Python
#          By default the first four, or for sid and newest the first two.
# bench    builds primeap-bench against that system's FLINT and other peers, and
#          runs it with the flags. To time the whole command too, name one that
#          runs anywhere: PRIMEAP_COMMAND=build/wheel/primeap, which
#          deploy/packaging/wheel.sh leaves.
#
# The roots stay in PRIMEAP_ROOTS (./build-roots), so a second run compiles only
# what changed. Delete that folder to start from nothing again. A root's first
# build takes CMAKE_BUILD_TYPE from the environment; None is the quickest.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

release=${1:-}
suite=${release/newest/sid}
users=("${2:-root}")
(($# > 1)) || users+=(sudo)
checks=("${@:3}")
if [[ ${2:-} == bench ]]; then
  users=(root) checks=(bench) bench_flags=("${@:3}")
elif ((${#checks[@]} == 0)); then
  checks=(run test)
  [[ $suite == sid ]] || checks+=(deb image)
fi
roots=$(realpath -m "${PRIMEAP_ROOTS:-build-roots}")

request=(--q-bits 62 --seed 42 --format csv)
known_triple=0,1516079359,3168699705622322101,206560024713964406

fail() {
  echo "$0: $1" >&2
  exit 1
}

# enter ROOT ACCOUNT COMMAND... runs a command in ROOT's /src. Its mounts and
# its processes, such as daemons that a package starts, end with it.
enter() {
  # shellcheck disable=SC2016
  unshare --mount --pid --fork --kill-child bash -ec '
    mount --bind "$1" "$1"
    mount -t proc proc "$1/proc"
    mount --rbind /dev "$1/dev"
    mount --rbind /sys "$1/sys"
    mount --bind "$0" "$1/ccache"
    chroot "$1" setpriv --reuid "$2" --regid "$2" --init-groups --reset-env \
      env --chdir /src LANG=C.UTF-8 CCACHE_DIR=/ccache CCACHE_UMASK=0 "${@:3}"
  ' "$roots/ccache" "$@" </dev/null
}

# add_packages ROOT ARGUMENT... runs apt-get install there.
add_packages() {
  enter "$1" root apt-get -qq update
  enter "$1" root env DEBIAN_FRONTEND=noninteractive \
    apt-get -qq install --no-install-recommends "${@:2}" >/dev/null
  # A bare system has no lists of packages.
  rm -rf "$1"/var/lib/apt/lists/*
}

# make_root ROOT PACKAGE... makes a bare system, with an account named "user".
make_root() {
  local base="$roots/$suite.tar" root=$1 packages=("${@:2}")
  if [[ ! -e $base ]]; then
    deploy/mmdebstrap.sh --variant=minbase --format=tar "$suite" "$base.part"
    mv "$base.part" "$base"
  fi
  rm -rf "$root"
  mkdir -p "$root"/{src,ccache}
  tar -xf "$base" -C "$root"
  echo "127.0.0.1 localhost $(<"$root/etc/hostname")" >"$root/etc/hosts"
  echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/unsafe-io"
  enter "$root" root useradd --create-home user
  [[ $user == root ]] || packages+=(sudo)
  ((${#packages[@]} == 0)) || add_packages "$root" "${packages[@]}"
  [[ $user == root ]] || echo 'user ALL=(ALL) NOPASSWD: ALL' >"$root/etc/sudoers.d/user"
}

add_experimental() {
  # Experimental's gRPC is built for sid's Abseil and OpenSSL, and not for its own.
  add_packages "$1" libabsl-dev libssl-dev
  sed -n 's/ sid / experimental /p' "$1/etc/apt/sources.list" \
    >"$1/etc/apt/sources.list.d/experimental.list"
  # Python's gRPC and Protobuf stay those of sid.
  add_packages "$1" --target-release experimental \
    lib{grpc++,protobuf}-dev protobuf-compiler{,-grpc}
}

copy_checkout() {
  rsync --recursive --links --perms --checksum --delete --exclude=/.git \
    --exclude='/build*' --filter=':- .gitignore' ./ "$1/src"
  enter "$1" root chown -R "$account:" /src
}

# in_checkout COMMAND... runs a command in the user's copy of this checkout.
in_checkout() {
  local root="$roots/$release-$user"
  if [[ ! -e $root/ready ]]; then
    # Through ccache, the two users' roots share their compiling.
    make_root "$root" ccache >&2
    [[ $release != newest ]] || add_experimental "$root" >&2
    touch "$root/ready"
  fi
  copy_checkout "$root"
  enter "$root" "$account" env CMAKE_CXX_COMPILER_LAUNCHER=ccache \
    CMAKE_BUILD_TYPE="${CMAKE_BUILD_TYPE:-}" "$@"
}

expect_triple() {
  local output="$roots/$release-$user.csv"
  "$@" "${request[@]}" >"$output"
  [[ $(tail -n 1 "$output") == "$known_triple" ]] || fail "wrong triple in $output"
}

check_run() { expect_triple in_checkout deploy/run.sh; }

check_quick() {
  expect_triple in_checkout env CMAKE_BUILD_TYPE=None \
    PRIMEAP_BUILD_DIR=build-quick deploy/run.sh
}

check_test() {
  # The package's generated code is that of Debian 12's protoc.
  local options=
  [[ $release != newest ]] || options='-k "not generated_code"'
  in_checkout env PYTEST_ADDOPTS="$options" deploy/test.sh
}

check_deb() {
  in_checkout sh -ec 'deploy/install-packages.sh build test
    cmake -S . -B build --log-level=WARNING
    cmake --build build --parallel 2
    rm -f build/primeap_*.deb
    cpack --config build/CPackConfig.cmake -B build'
  local bare="$roots/$release-deb" sudo=${user#root}
  make_root "$bare"
  cp "$roots/$release-$user"/src/build/primeap_*.deb "$bare/src"
  enter "$bare" "$account" sh -ec "$sudo apt-get -qq update
    $sudo apt-get -qq install --no-install-recommends ./primeap_*.deb >/dev/null
    primeap-server --version"
  expect_triple enter "$bare" "$account" primeap generate
  rm -rf "$bare"
}

check_image() {
  in_checkout env BASE="debian:$release-slim" deploy/smoke.sh buildah
}

check_wheel() {
  local bare="$roots/$release-$user-python" wheels python
  wheels=(build/dist/primeap-*_"$(uname -m)".whl)
  [[ -e ${wheels[0]} ]] || fail "there is no wheel; run deploy/packaging/wheel.sh"
  if [[ ! -e $bare/ready ]]; then
    make_root "$bare" python3-venv
    touch "$bare/ready"
  fi
  copy_checkout "$bare"
  # This machine's pip fetches the other packages, as it knows where from.
  python=$(enter "$bare" root python3 -c 'import sys; print("%d.%d" % sys.version_info[:2])')
  rm -rf "$bare/wheels"
  "$(deploy/wheel/tools.sh)/pip" download --quiet --only-binary :all: \
    --python-version "$python" --dest "$bare/wheels" \
    "${wheels[0]}" gmpy2 numpy pytest python-flint uv
  enter "$bare" "$account" deploy/wheel/try.sh /wheels
}

check_bench() {
  # shellcheck disable=SC2016
  in_checkout sh -ec 'deploy/install-packages.sh library benchmarks peers
    cmake -S . -B build-bench -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=Release \
      -DPRIMEAP_BUILD_SERVICE=OFF -DPRIMEAP_BUILD_TESTS=OFF
    ninja -C build-bench -j "$(nproc)" primeap-bench' >&2
  local root="$roots/$release-$user"
  rm -f "$root/src/build-bench/bin/primeap"
  [[ -z ${PRIMEAP_COMMAND:-} ]] || cp "$PRIMEAP_COMMAND" "$root/src/build-bench/bin/primeap"
  enter "$root" "$account" build-bench/bin/primeap-bench "${bench_flags[@]}"
}

[[ $release =~ ^(bookworm|trixie|sid|newest)$ ]] ||
  fail "the release must be bookworm, trixie, sid or newest"
[[ ${users[0]} =~ ^(root|sudo)$ ]] || fail "the user must be root or sudo"
for check in "${checks[@]}"; do
  declare -F "check_$check" >/dev/null || fail "there is no check '$check'"
done
((EUID == 0)) || fail "making a root needs root; try sudo"

deploy/install-packages.sh roots
mkdir -p "$roots/ccache"
chmod 777 "$roots/ccache"
for user in "${users[@]}"; do
  account=${user/sudo/user}
  for check in "${checks[@]}"; do
    "check_$check"
    echo "--- $release, $user: $check passed" >&2
  done
done
