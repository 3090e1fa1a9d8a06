#!/usr/bin/env bash
# Builds the image, runs it, checks its health, and gets a known triple from it.
#   deploy/smoke.sh [docker|buildah]
#   BASE=debian:trixie-slim deploy/smoke.sh
# The default is Docker if its engine answers. Buildah needs root or sudo, but no
# engine and no registry: unless it has the image BASE, it makes a base of the
# same Debian release with mmdebstrap.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

BASE=${BASE:-debian:bookworm-slim}
image=localhost/primeap:smoke
max_bytes_above_base=80000000
build_flags=(--build-arg CMAKE_BUILD_TYPE="${CMAKE_BUILD_TYPE:-Release}" --tag "$image")
work=
container=
health_command=
# Newer Buildah asks for higher limits, which a container may not be allowed.
ulimits=(--ulimit "nofile=$(ulimit -Hn)" --ulimit nproc=4096)

fail() {
  echo "smoke test failed: $1" >&2
  [[ ! -s "$work/log" ]] || cat "$work/log" >&2
  exit 1
}

docker_build() {
  docker image inspect "$BASE" >/dev/null 2>&1 || docker pull "$BASE"
  docker build --build-arg BASE="$BASE" "${build_flags[@]}" .
}
docker_bytes() { docker image inspect --format '{{.Size}}' "$1"; }
docker_start() {
  container=$(docker run --detach --read-only --cap-drop ALL "$image")
  health_command=$(docker image inspect \
    --format '{{index .Config.Healthcheck.Test 1}}' "$image")
}
docker_run() { docker exec "$container" "$@"; }
docker_stop() {
  docker stop "$container" >/dev/null
  [[ $(docker wait "$container") == 0 ]]
}
docker_clean() { docker rm --force "$container"; }

buildah_build() {
  deploy/install-packages.sh buildah
  export STORAGE_DRIVER=${STORAGE_DRIVER:-vfs} BUILDAH_ISOLATION=chroot
  local release=${BASE##*:}
  release=${release%-slim}
  buildah inspect --type image "$BASE" >/dev/null 2>&1 ||
    BASE=localhost/primeap-base:$release
  if ! buildah inspect --type image "$BASE" >/dev/null 2>&1; then
    deploy/mmdebstrap.sh --variant=minbase "$release" "$work/base.tar"
    local scratch
    scratch=$(buildah from scratch)
    buildah add --quiet "$scratch" "$work/base.tar" /
    buildah commit --quiet --rm "$scratch" "$BASE"
  fi
  buildah bud --format docker --pull-never --build-arg BASE="$BASE" \
    "${ulimits[@]}" "${build_flags[@]}" .
}
buildah_bytes() {
  local copy
  copy=$(buildah from --pull-never "$1")
  du --summarize --bytes "$(buildah mount "$copy")" | cut -f1
  buildah rm "$copy" >/dev/null
}
buildah_start() {
  container=$(buildah from --pull-never "${ulimits[@]}" "$image")
  health_command=$(buildah inspect --type image \
    --format '{{index .Docker.Config.Healthcheck.Test 1}}' "$image")
  local entrypoint address
  entrypoint=$(buildah inspect --type image \
    --format '{{index .Docker.Config.Entrypoint 0}}' "$image")
  # A chroot shares this machine's network, so it keeps to a free loopback port.
  # shellcheck disable=SC2016
  buildah_run sh -c 'echo "$$" && exec "$0" --listen 127.0.0.1:0' "$entrypoint" \
    >"$work/pid" 2>"$work/log" &
  runner=$!
  until address=$(grep -o '127\.0\.0\.1:[1-9][0-9]*' "$work/log"); do
    kill -0 "$runner" 2>/dev/null || fail "the server did not start"
    sleep 0.1
  done
  buildah config --env PRIMEAP_LISTEN="$address" "$container"
}
buildah_run() { buildah run "$container" -- "$@"; }
buildah_stop() {
  local pid
  pid=$(<"$work/pid")
  rm "$work/pid"
  [[ $(<"/proc/$pid/comm") == primeap-server ]] && kill "$pid" && wait "$runner"
}
buildah_clean() {
  [[ ! -s "$work/pid" ]] || buildah_stop
  buildah rm "$container"
}

engine=${1:-$(docker info >/dev/null 2>&1 && echo docker || echo buildah)}
[[ $engine == docker || $engine == buildah ]] ||
  fail "the engine must be docker or buildah"
if [[ $engine == buildah ]] && ((EUID != 0)); then
  exec sudo env BASE="$BASE" CMAKE_BUILD_TYPE="${CMAKE_BUILD_TYPE:-}" deploy/smoke.sh buildah
fi
work=$(mktemp -d)
trap '[[ -z "$container" ]] || "${engine}_clean" >/dev/null || true; rm -rf "$work"' EXIT

"${engine}_build"
bytes=$(($("${engine}_bytes" "$image") - $("${engine}_bytes" "$BASE")))
echo "The image is $((bytes / 1000000)) MB above its base."
((bytes < max_bytes_above_base)) || fail "the image is too large"

"${engine}_start"
tries=0
until "${engine}_run" sh -c "$health_command"; do
  ((++tries < 10)) || fail "the HEALTHCHECK does not pass"
  sleep 1
done
[[ $("${engine}_run" id -u) != 0 ]] || fail "it runs as root"

# shellcheck disable=SC2016
triple=$("${engine}_run" sh -c 'primeap generate --target "$PRIMEAP_LISTEN" \
  --p-bits 31 --q-bits 62 --seed 42 --format csv' | tail -n 1)
echo "$triple"
[[ $triple == 0,1516079359,3168699705622322101,206560024713964406 ]] ||
  fail "the triple is wrong"

"${engine}_stop" || fail "SIGTERM did not end it cleanly"
echo "The image works."
