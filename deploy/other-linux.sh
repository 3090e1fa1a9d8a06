#!/usr/bin/env bash
# Tries this checkout as a new user would, on a bare Debian made by mmdebstrap.
# It needs root.
#   deploy/other-linux.sh RELEASE [USER [CHECK...]]
#
# RELEASE  bookworm (Debian 12), trixie (13), or newest: sid, with the compiler
#          and the libraries of experimental
# USER     root, or sudo for an ordinary user who may use it; by default, both
# CHECK    run    deploy/run.sh gives a known triple
#          test   deploy/test.sh passes
#          deb    the .deb installs in another bare root, and gives the triple
#          image  deploy/smoke.sh passes, on a base of this release
#          quick  as run, but unoptimised, for CI
#          By default the first four, or for newest the first two.
#
# The roots stay in PRIMEAP_ROOTS (./build-roots), so a second run compiles only
# what changed. Delete that folder to start from nothing again.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

release=${1:-}
users=("${2:-root}")
(($# > 1)) || users+=(sudo)
checks=("${@:3}")
if ((${#checks[@]} == 0)); then
  checks=(run test)
  [[ $release == newest ]] || checks+=(deb image)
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

# make_root ROOT PACKAGE... makes a bare system, with an account named "user".
make_root() {
  local base="$roots/$release.tar" root=$1
  if [[ ! -e $base ]]; then
    mmdebstrap --variant=minbase --format=tar "${release/newest/sid}" "$base.part"
    mv "$base.part" "$base"
  fi
  rm -rf "$root"
  mkdir -p "$root"/{src,ccache}
  tar -xf "$base" -C "$root"
  echo "127.0.0.1 localhost $(<"$root/etc/hostname")" >"$root/etc/hosts"
  echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/unsafe-io"
  enter "$root" root useradd --create-home user
  local packages=("${@:2}") apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
  [[ $user == root ]] || packages+=(sudo)
  if [[ $release == newest ]]; then
    sed -n 's/ sid / experimental /p' "$root/etc/apt/sources.list" \
      >"$root/etc/apt/sources.list.d/experimental.list"
    apt+=(--target-release experimental)
    packages+=(cmake g++ lib{absl,flint,grpc++,protobuf}-dev protobuf-compiler{,-grpc})
  fi
  ((${#packages[@]} > 0)) || return 0
  enter "$root" root apt-get -qq update
  enter "$root" root "${apt[@]}" install --no-install-recommends "${packages[@]}" >/dev/null
  [[ $user == root ]] || echo 'user ALL=(ALL) NOPASSWD: ALL' >"$root/etc/sudoers.d/user"
  # A bare system has no lists of packages.
  rm -rf "$root"/var/lib/apt/lists/*
}

# in_checkout COMMAND... runs a command in the user's copy of this checkout.
in_checkout() {
  local root="$roots/$release-$user"
  if [[ ! -e $root/ready ]]; then
    # Through ccache, the two users' roots share their compiling.
    make_root "$root" ccache
    touch "$root/ready"
  fi
  rsync --recursive --links --perms --checksum --delete --exclude=/.git \
    --exclude='/build*/' --filter=':- .gitignore' ./ "$root/src"
  enter "$root" root chown -R "$account:" /src
  enter "$root" "$account" env CMAKE_CXX_COMPILER_LAUNCHER=ccache "$@"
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
  local flags=()
  # Python's gRPC is not rebuilt for experimental's libraries.
  [[ $release != newest ]] || flags=(--exclude-regex '^client/(python|tests|examples)/')
  in_checkout deploy/test.sh "${flags[@]}"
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

[[ $release =~ ^(bookworm|trixie|newest)$ ]] ||
  fail "the release must be bookworm, trixie or newest"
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
    echo "--- $release, $user: $check passed"
  done
done
