# Mutual TLS. It needs a Secret primeap-tls with tls.crt, tls.key and ca.crt.
#   kubectl apply -k deploy/kubernetes/tls
# These two older field names work in every kubectl, Debian 12's included.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
bases:
  - ../base
patchesStrategicMerge:
  - deployment.yaml
