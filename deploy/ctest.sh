#!/usr/bin/env bash
# Runs the tests of a build, leaves their report in BUILD/junit.xml, and lists
# those that were skipped.
#   deploy/ctest.sh BUILD [CTEST_FLAG...]
set -euo pipefail

report=$(realpath "$1")/junit.xml
# One more than the cores, as many tests wait for a server. Pytest names its
# skips last, so the report must keep all of a suite's output.
ctest --test-dir "$1" --parallel "$(($(nproc) + 1))" --output-on-failure \
  --no-tests=error --output-junit "$report" \
  --test-output-size-passed 1000000 "${@:2}"
# Flags such as --show-only leave no report.
[[ ! -e $report ]] || python3 "$(dirname "${BASH_SOURCE[0]}")/skips.py" "$report"
