#!/usr/bin/env bash
# Installs what is missing of some groups of deploy/packages.txt.
#   deploy/install-packages.sh build test
set -euo pipefail

list="$(dirname "${BASH_SOURCE[0]}")/packages.txt"

wanted=()
for group in "$@"; do
  if ! grep -qxF "[$group]" "$list"; then
    echo "$list has no group '$group'" >&2
    exit 2
  fi
  mapfile -t -O "${#wanted[@]}" wanted < <(awk -v header="[$group]" '
    /^\[/ { inside = ($0 == header) }
    inside && /^[a-z]/' "$list")
done

if ! command -v dpkg-query >/dev/null; then
  echo "This is not Debian: going on as if these were installed: ${wanted[*]}" >&2
  exit 0
fi

# What a package provides counts too: some builds of nodejs bring their own npm.
installed=$(dpkg-query --show \
  --showformat='${db:Status-Status} ${Package} ${Provides}\n' |
  sed -n 's/^installed //p' | tr -s ', ' '\n')
missing=()
for package in "${wanted[@]}"; do
  grep -qxF "$package" <<<"$installed" || missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0

echo "Installing ${missing[*]}" >&2
apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o Acquire::Retries=3
  -o DPkg::Lock::Timeout=300)
if ((EUID != 0)); then
  if ! command -v sudo >/dev/null; then
    echo "That needs root or sudo." >&2
    exit 1
  fi
  apt=(sudo "${apt[@]}")
fi
# One broken third-party source should not stop us; a missing package will.
"${apt[@]}" update >&2 || true
"${apt[@]}" install --yes --no-install-recommends "${missing[@]}" </dev/null >&2
