#!/usr/bin/env bash
# Installs the tools that make and check wheels into ./build-tools, unless they
# are there, and prints the folder of their commands.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
tools=$root/build-tools
if [[ ! -x $tools/bin/twine ]]; then
  "$root/deploy/install-packages.sh" wheel
  /usr/bin/python3 -m venv "$tools"
  "$tools/bin/pip" install --quiet 'auditwheel>=6.8' build patchelf twine wheel >&2
fi
echo "$tools/bin"
