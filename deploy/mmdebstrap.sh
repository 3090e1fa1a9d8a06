#!/usr/bin/env bash
# Runs mmdebstrap with this machine's own settings for apt's downloads, such as
# a proxy. The new system keeps them, and has no others.
#   deploy/mmdebstrap.sh --variant=minbase trixie trixie.tar
set -euo pipefail

settings=$(mktemp)
trap 'rm -f "$settings"' EXIT
apt-config dump Acquire >"$settings"
mmdebstrap --aptopt="$settings" "$@"
