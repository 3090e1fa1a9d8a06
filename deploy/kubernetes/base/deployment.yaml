apiVersion: apps/v1
kind: Deployment
metadata:
  name: primeap
spec:
  # No `replicas`: the autoscaler owns that field.
  selector:
    matchLabels:
      app.kubernetes.io/name: primeap
  strategy:
    rollingUpdate:
      maxUnavailable: 0
      maxSurge: 1
  template:
    metadata:
      labels:
        app.kubernetes.io/name: primeap
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9464"
    spec:
      automountServiceAccountToken: false
      # Or the Service named primeap would set PRIMEAP_* variables.
      enableServiceLinks: false
      # The delay and the drain below, and time to exit.
      terminationGracePeriodSeconds: 35
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: primeap
      containers:
        - name: server
          image: primeap
          env:
            - name: PRIMEAP_LISTEN
              value: "0.0.0.0:50051"
            - name: PRIMEAP_METRICS_LISTEN
              value: "0.0.0.0:9464"
            # gRPC probes cannot speak TLS, so they have a plaintext port.
            - name: PRIMEAP_HEALTH_LISTEN
              value: "0.0.0.0:50052"
            # Clients look the Service up again only when they reconnect.
            - name: PRIMEAP_MAX_CONNECTION_AGE_SECONDS
              value: "120"
            # Time for the pod to leave the Service's DNS records.
            - name: PRIMEAP_DRAIN_DELAY_SECONDS
              value: "5"
            - name: PRIMEAP_DRAIN_SECONDS
              value: "20"
          ports:
            - name: grpc
              containerPort: 50051
            - name: health
              containerPort: 50052
            - name: metrics
              containerPort: 9464
          startupProbe:
            grpc:
              port: 50052
              service: liveness
            periodSeconds: 1
            failureThreshold: 30
          readinessProbe:
            grpc:
              port: 50052
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            grpc:
              port: 50052
              service: liveness
            periodSeconds: 10
            timeoutSeconds: 5
          # The server takes one worker for each CPU of the limit.
          resources:
            requests:
              cpu: "2"
              memory: 256Mi
            limits:
              cpu: "2"
              memory: 512Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
