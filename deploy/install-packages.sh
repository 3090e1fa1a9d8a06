#!/usr/bin/env bash
# Installs what is missing of some groups of deploy/packages.txt.
#   deploy/install-packages.sh build test
# Where there is no apt, it says what to install, and fails until that is there.
# PRIMEAP_SKIP_INSTALL=1 makes it do nothing.
# Before the groups, --list only names their packages, and --missing only names
# those whose header, module or command it cannot find.
set -euo pipefail

mode=install
if [[ ${1:-} =~ ^--(list|missing)$ ]]; then
  mode=$1
  shift
elif [[ -n ${PRIMEAP_SKIP_INSTALL:-} ]]; then
  exit 0
fi

list="$(dirname "${BASH_SOURCE[0]}")/packages.txt"

wanted=()
for group in "$@"; do
  lines=$(awk -v group="$group" '
    /^\[/ { gsub(/[][]/, " "); inside = index($0, " " group " "); next }
    inside && /^[a-z]/' "$list")
  if [[ -z $lines ]]; then
    echo "$list has no group '$group'" >&2
    exit 2
  fi
  mapfile -t -O "${#wanted[@]}" wanted <<<"$lines"
done

# Whether this system has the header, Python module or command that $1 names.
has() {
  case $1 in
    '<'*)
      printf '#if !__has_include(%s)\n#error\n#endif\n' "$1" |
        "${CXX:-c++}" -E -x c++ -
      ;;
    python:*) python3 -c "import ${1#python:}" ;;
    c++) command -v "${CXX:-c++}" ;;
    *) command -v "$1" ;;
  esac >/dev/null 2>&1
}

list_missing() {
  local line names sign
  for line in "${wanted[@]}"; do
    read -r names sign <<<"$line"
    [[ -z $sign ]] || has "$sign" || printf '  %-24s for %s\n' "${names##*|}" "$sign"
  done
}

advise() {
  local line missing unknown=()
  for line in "${wanted[@]}"; do
    [[ $line == *' '* ]] || unknown+=("${line##*|}")
  done
  missing=$(list_missing)
  echo "This system has no apt, so primeap cannot install what it needs."
  ((${#unknown[@]} == 0)) ||
    echo "See that you have the equivalents of Debian's ${unknown[*]}."
  if [[ -z $missing ]]; then
    echo "Going on, as nothing was found to be missing."
    return
  fi
  echo "Install your system's equivalents of these Debian packages, and try again:"
  echo "$missing"
  echo "If they are in a prefix that only CMake knows, set PRIMEAP_SKIP_INSTALL=1."
  return 1
}

if [[ $mode == --list ]]; then
  printf '%s\n' "${wanted[@]%% *}"
  exit
elif [[ $mode == --missing ]]; then
  list_missing
  exit
elif ! has apt-get || ! has dpkg-query; then
  advise >&2
  exit
fi

# What a package provides counts too: some builds of nodejs bring their own npm.
installed=$(dpkg-query --show \
  --showformat='${db:Status-Status} ${Package} ${Provides}\n' |
  sed -n 's/^installed //p' | tr -s ', ' '\n')
missing=()
for line in "${wanted[@]}"; do
  names=${line%% *}
  grep -qxF "${names//|/$'\n'}" <<<"$installed" || missing+=("$names")
done
((${#missing[@]} > 0)) || exit 0

echo "Installing ${missing[*]}" >&2
apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq
  -o DPkg::Lock::Timeout=300 -o Dpkg::Use-Pty=0)
if ((EUID != 0)); then
  if ! has sudo; then
    echo "That needs root or sudo." >&2
    exit 1
  fi
  apt=(sudo "${apt[@]}")
fi
# One broken third-party source should not stop us; a missing package will.
"${apt[@]}" update >&2 || true
"${apt[@]}" satisfy --yes --no-install-recommends "${missing[@]}" </dev/null >&2
