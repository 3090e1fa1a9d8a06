#!/usr/bin/env bash
# Runs the deployment files under Podman. It needs root, but no engine and no
# registry of images.
#   deploy/podman.sh [STEP...]
#
# images      builds primeap's image, and one of Debian's HAProxy
# compose     restarts each of the three replicas during a stream through the
#             proxy, and compares what arrives with the right triples
# probes      asks a replica with grpcurl and grpc_health_probe, which Go builds
#             unless they are on PATH
# kubernetes  plays both Kustomize folders as pods, and asks each for a triple
#
# By default it takes all four. The images stay in PRIMEAP_ROOTS (./build-roots).
# Containers run in a network namespace that has no way out, and end with it.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

store=$(realpath -m "${PRIMEAP_ROOTS:-build-roots}/containers")
export CONTAINERS_CONF=$store/containers.conf CONTAINERS_STORAGE_CONF=$store/storage.conf
export PATH=$PATH:$store/bin DISABLE_HC_SYSTEMD=true
image=localhost/primeap:smoke
known_q=3168699705622322101

fail() {
  echo "$0: $1" >&2
  exit 1
}

# These settings need nothing of the host: not overlayfs, cgroups or systemd.
configure() {
  mkdir -p "$store"
  cat >"$CONTAINERS_STORAGE_CONF" <<EOF
[storage]
driver = "vfs"
graphroot = "$store/images"
runroot = "$store/run"
EOF
  cat >"$CONTAINERS_CONF" <<EOF
[containers]
cgroups = "disabled"
log_driver = "k8s-file"
default_ulimits = ["nofile=$(ulimit -Hn):$(ulimit -Hn)", "nproc=4096:4096"]
[engine]
cgroup_manager = "cgroupfs"
events_logger = "file"
pull_policy = "never"
runtime = "crun"
[network]
network_backend = "netavark"
network_config_dir = "/run/networks"
EOF
}

step_images() {
  deploy/smoke.sh buildah
  local proxy scratch
  proxy=docker.io/library/$(sed -n 's/^ *image: //p' deploy/compose/compose.yaml)
  buildah inspect --type image "$proxy" >/dev/null 2>&1 && return
  deploy/mmdebstrap.sh --quiet --variant=essential --include=haproxy bookworm "$store/proxy.tar"
  scratch=$(buildah from scratch)
  buildah add --quiet "$scratch" "$store/proxy.tar" /
  rm "$store/proxy.tar"
  # As in the official image, which this one stands in for.
  buildah config --user haproxy --stop-signal SIGUSR1 \
    --cmd '/usr/sbin/haproxy -W -db -f /usr/local/etc/haproxy/haproxy.cfg' "$scratch"
  buildah commit --quiet --rm "$scratch" "$proxy"
}

install_probes() {
  command -v grpcurl grpc-health-probe | wc -l | grep -qx 2 && return
  GOBIN=$store/bin go install github.com/fullstorydev/grpcurl/cmd/grpcurl@v1.9.4
  GOBIN=$store/bin go install github.com/grpc-ecosystem/grpc-health-probe@v0.4.63
}

# primeap ARGUMENT... runs the image's command, on this script's network.
primeap() { podman exec client primeap "$@"; }

# await_health ADDRESS
await_health() {
  local try
  for try in {1..20}; do
    primeap health --target "$1" >/dev/null 2>&1 && return
    sleep 0.5
  done
  podman ps --all --quiet | xargs podman logs --names --tail 5 >&2
  fail "$1 is not serving after $try tries"
}

address_of() {
  podman inspect --format '{{range .NetworkSettings.Networks}}{{.IPAddress}}{{end}}' "$1"
}

compose() {
  podman-compose --project-name primeap --file deploy/compose/compose.yaml "$@" \
    >"$work/compose.log" 2>&1 || fail "$(<"$work/compose.log")"
}

step_compose() {
  local portion=500000 proxy=127.0.0.1:50051 n replica stream
  local request=(generate --q-bits 62 --seed 42 --format csv --count $((5 * portion)))
  podman tag "$image" localhost/primeap_replica-{1,2,3}
  compose up --detach --no-build
  await_health "$proxy"
  # The stream cannot run far ahead of its reader, so each restart falls in it.
  exec {stream}< <(primeap "${request[@]}" --target "$proxy" --retry-for 60)
  local client=$!
  for n in 1 2 3; do
    replica=primeap_replica-${n}_1
    # A line has about 55 bytes.
    head --bytes $((55 * portion)) <&"$stream" >>"$work/received"
    podman stop "$replica" >/dev/null
    [[ $(podman wait "$replica") == 0 ]] || fail "$replica did not end cleanly"
    podman start "$replica" >/dev/null
    await_health "$(address_of "$replica"):50051"
    podman healthcheck run "$replica"
    echo "$replica restarted after $(wc -l <"$work/received") lines"
  done
  cat <&"$stream" >>"$work/received"
  wait "$client"
  primeap "${request[@]}" >"$work/expected"
  cmp "$work/received" "$work/expected"
  echo "All $(wc -l <"$work/received") lines are right."
  # A replica comes back at a new address, which the proxy must have found.
  podman stop primeap_replica-{2,3}_1 >/dev/null
  expect_triple --target "$proxy" --retry-for 60
  podman logs primeap_proxy_1
}

expect_triple() {
  primeap generate --q-bits 62 --seed 42 --format csv "$@" | grep -F "$known_q"
}

step_probes() {
  local server=127.0.0.1:50061
  podman run --detach --network host "$image" --listen "$server" >/dev/null
  await_health "$server"
  grpc-health-probe -addr "$server"
  grpc-health-probe -addr "$server" -service liveness
  ! grpc-health-probe -addr "$server" -service unknown || fail "any service is healthy"
  grpcurl -plaintext "$server" list | grep -Fx primeap.v1.TripleService
  grpcurl -plaintext -d '{"parameters": {"q_bits": 62}, "seed": "42"}' \
    "$server" primeap.v1.TripleService/Generate | grep -F "$known_q"
}

step_kubernetes() {
  local folder tls=/tmp/tls.crt flags=() pod
  # `kube play` insists on cgroups. Let Podman write them into an empty folder,
  # and crun ignore them: so the pods' limits of CPU and memory do not apply.
  mkdir "$work/cgroups"
  mount --bind "$work/cgroups" /sys/fs/cgroup
  printf '#!/bin/sh\nexec crun --cgroup-manager=disabled "$@"\n' >"$work/crun"
  chmod +x "$work/crun"
  sed "/^cgroups =/d; s|^runtime = .*|runtime = \"$work/crun\"|" "$CONTAINERS_CONF" >"$work/pods.conf"
  local -x CONTAINERS_CONF=$work/pods.conf
  podman tag "$image" "localhost/primeap:$(sed -n 's/.*newTag: //p' deploy/kubernetes/base/kustomization.yaml)"
  # One certificate is the authority, the server and the client.
  openssl req -x509 -newkey ed25519 -nodes -subj /CN=primeap \
    -keyout "$work/tls.key" -out "$work/tls.crt" 2>/dev/null
  chmod a+r "$work/tls.key"
  podman cp "$work/tls.crt" client:/tmp
  podman cp "$work/tls.key" client:/tmp
  for folder in base tls; do
    # Podman 4.3 mounts a Secret without decoding it, so a ConfigMap stands in.
    {
      kubectl create configmap primeap-tls --dry-run=client --output yaml \
        --from-file "$work/tls.crt" --from-file "$work/tls.key" --from-file ca.crt="$work/tls.crt"
      echo ---
      kubectl kustomize "deploy/kubernetes/$folder" | sed 's/secret:/configMap:/; s/secretName:/name:/'
    } >"$work/$folder.yaml"
    podman kube play --quiet "$work/$folder.yaml" >/dev/null
    pod=$(address_of "$(podman pod inspect --format '{{.InfraContainerID}}' primeap-pod-0)")
    await_health "$pod:50052"
    [[ $folder == base ]] ||
      flags=(--tls-ca "$tls" --tls-cert "$tls" --tls-key /tmp/tls.key --tls-server-name primeap)
    expect_triple --target "$pod:50051" "${flags[@]}"
    rm -r "$work"/cgroups/*
    podman kube down "$work/$folder.yaml" >/dev/null
  done
}

remove_containers() {
  rm -rf "$work"/cgroups/*
  podman pod rm --all --force --time 0 >/dev/null
  podman rm --all --force --time 0 >/dev/null
  podman volume rm --all --force >/dev/null
}

# isolated STEP takes a step as the first process of new namespaces.
isolated() {
  ip link set lo up
  mount -t tmpfs tmpfs /run
  mount -t tmpfs tmpfs /dev/shm
  # crun refuses a system that has both versions of cgroups.
  ! mountpoint --quiet /sys/fs/cgroup/unified || umount /sys/fs/cgroup/unified
  work=/run/work
  mkdir "$work"
  remove_containers
  trap remove_containers EXIT
  podman run --detach --name client --network host --entrypoint sleep "$image" infinity >/dev/null
  "step_$1"
}

if [[ ${1:-} == --isolated ]]; then
  (($$ == 1)) || fail "--isolated is for this script's own use"
  isolated "$2"
  exit
fi

steps=("$@")
(($# > 0)) || steps=(images compose probes kubernetes)
for step in "${steps[@]}"; do
  declare -F "step_$step" >/dev/null || fail "there is no step '$step'"
done
((EUID == 0)) || fail "namespaces need root; try sudo"
deploy/install-packages.sh podman
configure
for step in "${steps[@]}"; do
  [[ $step != probes ]] || install_probes
  [[ $step != kubernetes ]] || PATH=$(deploy/kubernetes/kubectl.sh):$PATH
  if [[ $step == images ]]; then
    step_images
  else
    unshare --net --mount --propagation private --pid --fork --kill-child --mount-proc \
      deploy/podman.sh --isolated "$step"
  fi
  echo "--- $step passed"
done
