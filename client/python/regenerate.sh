#!/bin/bash
# Regenerates primeap/v1 from the proto. The output is kept in the repository,
# so that the package installs without protoc; a test runs this into another
# folder and fails if the two differ.
#
#   regenerate.sh [FOLDER]
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
out=${1:-$here}
protoc -I "$here/../../proto" --python_out="$out" --pyi_out="$out" \
  primeap/v1/primeap.proto
sed -i '1a # flake8: noqa' "$out/primeap/v1/primeap_pb2.py"
