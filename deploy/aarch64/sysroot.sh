#!/usr/bin/env bash
# Unpacks this Debian release's libraries and Python for aarch64, unless that is
# done, and prints their folder, which is in PRIMEAP_ROOTS (./build-roots).
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

deploy/install-packages.sh emulation
sysroot=$(realpath -m "${PRIMEAP_ROOTS:-build-roots}/aarch64")
if [[ ! -e $sysroot/ready ]]; then
  libraries=$(deploy/install-packages.sh --list build | grep -e '-dev$' | paste -sd,)
  rm -rf "$sysroot"
  mkdir -p "$sysroot"
  # gRPC's CMake package insists on its plugin, though ours runs in its place.
  deploy/mmdebstrap.sh --quiet --variant=extract --architectures=arm64 \
    --include="$libraries,libgmock-dev,protobuf-compiler-grpc,python3-pytest" \
    "$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)" "$sysroot" >&2
  # An absolute link would lead to this machine's own library.
  find "$sysroot"/{,usr/}lib/ -lname '/*' -printf '%l\0%p\0' |
    while IFS= read -rd '' target && IFS= read -rd '' link; do
      ln --symbolic --relative --force --no-target-directory "$sysroot$target" "$link"
    done
  touch "$sysroot/ready"
fi
echo "$sysroot"
