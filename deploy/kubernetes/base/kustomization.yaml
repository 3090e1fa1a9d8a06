# kubectl apply -k deploy/kubernetes/base
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
  - autoscaler.yaml
  - disruption-budget.yaml
# Push the Dockerfile's image to your registry, and give its newName here.
images:
  - name: primeap
    newTag: 0.3.0
