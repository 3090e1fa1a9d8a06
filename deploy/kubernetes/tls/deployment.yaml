apiVersion: apps/v1
kind: Deployment
metadata:
  name: primeap
spec:
  template:
    spec:
      containers:
        - name: server
          env:
            - name: PRIMEAP_TLS_CERT
              value: /etc/primeap/tls/tls.crt
            - name: PRIMEAP_TLS_KEY
              value: /etc/primeap/tls/tls.key
            # Remove this one to take clients that have no certificate.
            - name: PRIMEAP_TLS_CLIENT_CA
              value: /etc/primeap/tls/ca.crt
          volumeMounts:
            - name: tls
              mountPath: /etc/primeap/tls
              readOnly: true
      volumes:
        - name: tls
          secret:
            secretName: primeap-tls
            defaultMode: 288 # 0440
