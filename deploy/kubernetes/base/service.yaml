# Headless: dns:///primeap:50051 lists the ready pods, and clients balance their
# calls. A cluster IP would tie each client to one pod.
apiVersion: v1
kind: Service
metadata:
  name: primeap
spec:
  clusterIP: None
  selector:
    app.kubernetes.io/name: primeap
  ports:
    - name: grpc
      port: 50051
      targetPort: grpc
