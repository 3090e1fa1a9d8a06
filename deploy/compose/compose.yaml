# Three replicas behind HAProxy, at 127.0.0.1:50051:
#   docker compose -f deploy/compose/compose.yaml up --build
name: primeap

x-replica: &replica
  build: ../..
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    # Time for the proxy to see that a replica is no longer ready.
    PRIMEAP_DRAIN_DELAY_SECONDS: "2"
  # Longer than that and the server's drain, which is 10 s.
  stop_grace_period: 15s

services:
  replica-1: *replica
  replica-2: *replica
  replica-3: *replica

  proxy:
    image: haproxy:2.6
    restart: unless-stopped
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    environment:
      PROXY_LISTEN: ":50051"
      REPLICA_1: replica-1:50051
      REPLICA_2: replica-2:50051
      REPLICA_3: replica-3:50051
    volumes:
      - ./haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro
    # Plaintext, so it is published on loopback only.
    ports:
      - 127.0.0.1:50051:50051
    depends_on:
      replica-1: {condition: service_healthy}
      replica-2: {condition: service_healthy}
      replica-3: {condition: service_healthy}
