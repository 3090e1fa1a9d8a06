#!/usr/bin/env bash
# Unpacks Debian 13's kubectl into ./build-tools, unless it is there, and prints
# its folder. That of Debian 12 is too old for the Kustomize files.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

folder=$PWD/build-tools/kubernetes
if [[ ! -x $folder/kubectl ]]; then
  deploy/install-packages.sh roots
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  deploy/mmdebstrap.sh --quiet --variant=extract --include=kubectl trixie "$work/root" >&2
  install -D "$work/root/usr/bin/kubectl" "$folder/kubectl"
fi
echo "$folder"
