"""A gRPC channel that balances, retries and notices dead replicas."""

from __future__ import annotations

import json
import os
import ssl
from dataclasses import dataclass
from pathlib import Path

import grpc

from ._target import one_replica, resolve_target
from .errors import InvalidArgumentError

SERVICE = "primeap.v1.TripleService"

# Every method is a pure function of its request, so any may be repeated.
_SERVICE_CONFIG = {
    "loadBalancingConfig": [{"round_robin": {}}],
    "methodConfig": [
        {
            "name": [{"service": SERVICE}],
            "retryPolicy": {
                "maxAttempts": 5,
                "initialBackoff": "0.025s",
                "maxBackoff": "0.2s",
                "backoffMultiplier": 2,
                "retryableStatusCodes": ["UNAVAILABLE", "RESOURCE_EXHAUSTED"],
            },
        }
    ],
}

# The C++ client has the same settings, with the reason for each.
_OPTIONS: dict[str, int | str] = {
    "grpc.service_config": json.dumps(_SERVICE_CONFIG),
    "grpc.service_config_disable_resolution": 1,
    "grpc.max_receive_message_length": 64 << 20,
    "grpc.initial_reconnect_backoff_ms": 100,
    "grpc.max_reconnect_backoff_ms": 1000,
    "grpc.dns_min_time_between_resolutions_ms": 1000,
    "grpc.dns_ares_query_timeout": 5000,
    "grpc.min_reconnect_backoff_ms": 5000,
    "grpc.keepalive_time_ms": 10000,
    "grpc.keepalive_timeout_ms": 10000,
    "grpc.http2.ping_timeout_ms": 10000,
    "grpc.http2.max_pings_without_data": 0,
}


@dataclass(frozen=True)
class Tls:
    """Paths of PEM files. A pickled client carries the paths, never the key.

    ca_file: the authorities to trust; by default, the system's.
    cert_file, key_file: the client's own identity, for mutual TLS.
    server_name: the name on every replica's certificate; by default, the host
        of the target, or of its first address if it is a list.
    """

    ca_file: str | os.PathLike[str] | None = None
    cert_file: str | os.PathLike[str] | None = None
    key_file: str | os.PathLike[str] | None = None
    server_name: str | None = None


def _credentials(tls: Tls) -> grpc.ChannelCredentials:
    """Checks the files first: gRPC would only say that it cannot connect."""
    if (tls.cert_file is None) != (tls.key_file is None):
        raise InvalidArgumentError(
            "cert_file and key_file go together: give both or neither"
        )
    checker = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    try:
        rule = f"ca_file {tls.ca_file} must hold PEM certificates"
        if tls.ca_file is not None:
            checker.load_verify_locations(tls.ca_file)
        rule = (
            f"cert_file {tls.cert_file} and key_file {tls.key_file} must hold "
            "a PEM certificate and its unencrypted key"
        )
        if tls.cert_file is not None:
            checker.load_cert_chain(tls.cert_file, tls.key_file, password="")
    except OSError as error:
        raise InvalidArgumentError(f"{rule}: {error}") from None
    files = (tls.ca_file, tls.key_file, tls.cert_file)
    return grpc.ssl_channel_credentials(
        *(None if file is None else Path(file).read_bytes() for file in files)
    )


def open_channel(
    target: str, tls: Tls | None, address: str | None = None
) -> grpc.Channel:
    """To all the replicas of `target`, or only to the one at `address`."""
    uri, authority, may_use_proxy = (
        one_replica(target, address) if address else resolve_target(target)
    )
    options = dict(_OPTIONS)
    options["grpc.enable_http_proxy"] = int(may_use_proxy)
    if tls and tls.server_name:
        authority = tls.server_name
    if authority:
        options["grpc.default_authority"] = authority
    if tls is None:
        return grpc.insecure_channel(uri, list(options.items()))
    return grpc.secure_channel(uri, _credentials(tls), list(options.items()))
