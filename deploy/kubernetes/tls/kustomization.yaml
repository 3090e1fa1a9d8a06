# Mutual TLS. It needs a Secret primeap-tls with tls.crt, tls.key and ca.crt.
#   kubectl apply -k deploy/kubernetes/tls
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../base
patches:
  - path: deployment.yaml
