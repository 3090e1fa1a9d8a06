// Checks the deployment files offline: the rendered Kubernetes manifests against
// the API's schemas, and all of them against the server's real settings.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { parse, parseAllDocuments } from "yaml";

// A warning, such as one of a deprecated field, is a failure.
function run(program, ...args) {
  const { error, status, stdout, stderr } = spawnSync(program, args, { encoding: "utf8" });
  assert.ifError(error);
  assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
  return stdout;
}

function render(overlay) {
  const text = run("kubectl", "kustomize", `deploy/kubernetes/${overlay}`);
  const objects = parseAllDocuments(text).map((document) => document.toJS());
  return Object.fromEntries(objects.map((object) => [object.kind, object]));
}

async function validate(object) {
  const models = await import(`kubernetes-models/${object.apiVersion}`);
  new models[object.kind](object).validate();
}

const serverHelp = run("build/bin/primeap-server", "--help");
const portOf = (address) => Number(address.split(":").pop());

for (const overlay of ["base", "tls"]) {
  const objects = render(overlay);
  const { metadata, spec: pod } = objects.Deployment.spec.template;
  const [container] = pod.containers;
  const env = Object.fromEntries(container.env.map((v) => [v.name, v.value]));

  test(`${overlay}: every object fits its schema`, async () => {
    assert.equal(Object.keys(objects).length, 4);
    await Promise.all(Object.values(objects).map(validate));
    const broken = structuredClone(objects.Deployment);
    broken.spec.template.spec.containers[0].livenessProbe.grpc.port = "health";
    await assert.rejects(validate(broken));
  });

  test(`${overlay}: the server knows every variable`, () => {
    for (const name of Object.keys(env)) {
      assert.ok(serverHelp.includes(`Env:${name})`), name);
    }
  });

  test(`${overlay}: probes go to the plaintext port`, () => {
    for (const probe of ["startupProbe", "readinessProbe", "livenessProbe"]) {
      assert.equal(container[probe].grpc.port, portOf(env.PRIMEAP_HEALTH_LISTEN));
    }
    assert.equal(container.livenessProbe.grpc.service, "liveness");
  });

  test(`${overlay}: the objects refer to each other`, () => {
    const { Service, PodDisruptionBudget, HorizontalPodAutoscaler } = objects;
    assert.deepEqual(Service.spec.selector, metadata.labels);
    assert.deepEqual(PodDisruptionBudget.spec.selector.matchLabels, metadata.labels);
    assert.equal(HorizontalPodAutoscaler.spec.scaleTargetRef.name,
      objects.Deployment.metadata.name);
    const port = container.ports.find((p) => p.name === Service.spec.ports[0].targetPort);
    assert.equal(port.containerPort, portOf(env.PRIMEAP_LISTEN));
  });

  test(`${overlay}: the drain ends before the pod is killed`, () => {
    const drain = Number(env.PRIMEAP_DRAIN_DELAY_SECONDS) + Number(env.PRIMEAP_DRAIN_SECONDS);
    assert.ok(drain < pod.terminationGracePeriodSeconds);
  });

  test(`${overlay}: TLS files are mounted`, () => {
    const files = Object.keys(env).filter((name) => name.startsWith("PRIMEAP_TLS_"));
    assert.equal(files.length, overlay === "tls" ? 3 : 0);
    for (const name of files) {
      assert.ok(env[name].startsWith(`${container.volumeMounts[0].mountPath}/`));
    }
  });
}

test("Compose gives the proxy every variable, and three real replicas", () => {
  const read = (name) => readFileSync(`deploy/compose/${name}`, "utf8");
  const { proxy, ...replicas } = parse(read("compose.yaml")).services;
  const wanted = [...read("haproxy.cfg").matchAll(/\$\{(\w+)\}/g)].map((m) => m[1]);
  assert.deepEqual(Object.keys(proxy.environment), wanted);
  assert.deepEqual(Object.values(proxy.environment).slice(1),
    Object.keys(replicas).map((name) => `${name}:50051`));
});
