apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: primeap
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: primeap
