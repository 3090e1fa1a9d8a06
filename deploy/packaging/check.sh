#!/usr/bin/env bash
# Gets triples from a packaged primeap, outside the checkout, and compares them
# with those of the programs in BUILD (./build by default).
#   check.sh install [BUILD]   cmake --install, then find_package; a CTest test
#   check.sh deb [BUILD]       CPack's .deb, in a bare root of this Debian; needs root
#   check.sh fetch [BUILD]     FetchContent from this repository's last commit
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$(cd "$here/../.." && pwd)
build=$(cd "${2:-$root/build}" && pwd)
work=$(mktemp -d)
server=
trap '[[ -z "$server" ]] || { kill "$server"; wait "$server"; }; rm -rf "$work"' EXIT
cd "$work"

# What the examples ask for.
request=(generate --q-bits 62 --seed job-1 --count 3 --format csv)
csv=$("$build/bin/primeap" "${request[@]}" 2>/dev/null)
triples=$(tail -n 3 <<<"$csv" | cut -d, -f2- | tr , ' ')

expect_triples() {
  "$@" >output
  diff <(head -n 3 output) - <<<"$triples"
  echo "${1##*/} gives the expected triples"
}

configure_consumer() {
  cp -r "$here/consumer" .
  cp "$root"/client/examples/with_{core.cc,client.cc,c.c} consumer
  cp -r "$root/client/tests/release/0.1.0/examples" consumer/released
  cmake -S consumer -B "$1" -G Ninja --log-level=WARNING "${@:2}"
}

# run_examples DIRECTORY SERVER
run_examples() {
  expect_triples "$1/with_core"
  expect_triples "$1/with_c"
  expect_triples "$1/released_with_core"
  "$2" --listen "unix:$work/socket" --log-level error --drain-seconds 0 &
  server=$!
  # The client waits for the server to come up.
  expect_triples "$1/with_client" "unix:$work/socket"
  expect_triples "$1/released_with_client" "unix:$work/socket"
}

case "${1:-}" in
  install)
    cmake --install "$build" --prefix "$work/elsewhere" >/dev/null
    mv elsewhere prefix # An installation can be moved.
    pc=$(find "$work/prefix" -name primeap.pc -printf %h)
    read -ra flags <<<"$(PKG_CONFIG_PATH=$pc pkg-config --cflags --libs primeap)"
    cc -std=c99 -o by_pkg_config "$root/client/examples/with_c.c" "${flags[@]}"
    LD_LIBRARY_PATH=$pc/.. expect_triples ./by_pkg_config
    test -s prefix/include/primeap/v1/primeap.proto
    diff <(prefix/bin/primeap "${request[@]}" 2>/dev/null) - <<<"$csv"
    configure_consumer core -DCMAKE_PREFIX_PATH="$work/prefix" \
      -DPRIMEAP_PARTS=core -DCMAKE_DISABLE_FIND_PACKAGE_gRPC=ON --no-warn-unused-cli
    configure_consumer all -DCMAKE_PREFIX_PATH="$work/prefix"
    cmake --build all
    run_examples all prefix/bin/primeap-server
    ;;
  deb)
    "$root/deploy/install-packages.sh" buildah
    cpack --config "$build/CPackConfig.cmake" -B "$work"
    chmod a+rx "$work"
    release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
    "$root/deploy/mmdebstrap.sh" --quiet --variant=minbase \
      --hook-dir=/usr/share/mmdebstrap/hooks/file-mirror-automount \
      --include="$(echo "$work"/primeap_*.deb)" "$release" bare
    chroot bare primeap-server --version
    diff <(chroot bare primeap "${request[@]}") - <<<"$csv"
    chroot bare ldconfig -p | grep -F libprimeap.so.0
    echo "the package gives the expected triples"
    ;;
  fetch)
    configure_consumer fetched \
      -DPRIMEAP_URL="file://$root" -DPRIMEAP_TAG="$(git -C "$root" rev-parse HEAD)"
    cmake --build fetched --parallel "$(nproc)" --target with_c {,released_}with_{core,client}
    run_examples fetched "$build/bin/primeap-server"
    ;;
  *)
    echo "usage: $0 install|deb|fetch [BUILD]" >&2
    exit 2
    ;;
esac
