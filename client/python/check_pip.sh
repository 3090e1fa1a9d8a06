#!/usr/bin/env bash
# Installs the last commit as docs/python.md says, into fresh environments
# outside the checkout: from a git URL, which compiles the library, and from the
# wheel that this gives. It takes minutes, so package_test.py does the same with
# a library that is built already.
set -euo pipefail

root=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset PRIMEAP_LIBRARY PYTHONPATH

url="git+file://$root@$(git -C "$root" rev-parse HEAD)#subdirectory=client/python"
job='import primeap; assert primeap.generate(q_bits=62, seed="42").p == 1516079359'

/usr/bin/python3 -m venv --system-site-packages from-git
from-git/bin/pip install --cache-dir cache --no-index --no-build-isolation "$url"
from-git/bin/python -c "$job"
echo "the package from git gives the expected triple"

# pip has kept the wheel, as the URL names a commit.
from-git/bin/pip wheel --cache-dir cache --no-index --no-build-isolation --no-deps "$url"
/usr/bin/python3 -m venv from-wheel
from-wheel/bin/pip install --no-index --no-deps primeap-*.whl
from-wheel/bin/python -c "$job"
echo "$(echo primeap-*.whl) gives the expected triple"
