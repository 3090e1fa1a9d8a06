"""Turns the targets that people write into those that gRPC dials."""

from __future__ import annotations

import ipaddress
import os
import re
import socket
from typing import NamedTuple

from .errors import InvalidArgumentError, UnavailableError

_DEFAULT_PORT = 50051
_SCHEME = re.compile(r"^(dns:///|dns:|ipv4:|ipv6:)")
# These are gRPC's to interpret: sockets, and names for a chosen DNS server.
_OPAQUE = re.compile(r"unix:|unix-abstract:|dns://[^/]")
_ENDPOINT = re.compile(
    r"(?:\[([0-9a-f:.]+)\]|(?!\d+\b(?!\.|-))([\w.-]+))(?::(\d{1,5}))?",
    re.ASCII | re.IGNORECASE,
)


class Endpoint(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{host}:{self.port}"


class Target(NamedTuple):
    uri: str
    # Set for a list, which has no name of its own: its first entry.
    authority: str | None
    # False for loopback, and for lists, which a proxy would take for one name.
    may_use_proxy: bool


def split_target(target: str) -> list[Endpoint]:
    """Checks the form of `target`. Empty if it is gRPC's to interpret."""
    if _OPAQUE.match(target):
        return []
    endpoints = []
    for entry in target.split(","):
        match = _ENDPOINT.fullmatch(_SCHEME.sub("", entry.strip()))
        port = int(match[3] or _DEFAULT_PORT) if match else 0
        if not match or not 0 < port < 2**16:
            raise InvalidArgumentError(
                "target must be host:port, a list of those, or "
                f"dns:///host:port, not {entry[:60]!r}; try '127.0.0.1:50051'"
            )
        endpoints.append(Endpoint(match[1] or match[2], port))
    return endpoints


def _is_loopback(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host.lower() == "localhost"
    return address.is_loopback or address.is_unspecified


def _look_up(endpoint: Endpoint) -> list[Endpoint]:
    try:
        found = socket.getaddrinfo(*endpoint, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        return []  # A name without an address is a replica that is down.
    return [Endpoint(entry[4][0], endpoint.port) for entry in found]


def resolve_target(target: str) -> Target:
    endpoints = split_target(target)
    if not endpoints:
        return Target(target, None, True)
    first = endpoints[0]
    if len(endpoints) == 1:
        return Target(f"dns:///{first}", None, not _is_loopback(first.host))

    addresses = [address for each in endpoints for address in _look_up(each)]
    if not addresses:
        raise UnavailableError(
            f"cannot reach {target}: no name has an address"
        )
    # gRPC takes lists of one family only, so in a mixed list the IPv4
    # addresses go in their IPv6 form.
    scheme = "ipv4:"
    if any(":" in host for host, _ in addresses):
        scheme = "ipv6:"
        addresses = [
            Endpoint(host if ":" in host else f"::ffff:{host}", port)
            for host, port in addresses
        ]
    return Target(scheme + ",".join(map(str, addresses)), str(first), False)


def replica_addresses(target: str) -> list[str]:
    """The addresses of the target just now. Empty if only gRPC, or an HTTP
    proxy on the way, can know them."""
    endpoints = split_target(target)
    proxies = ("grpc_proxy", "https_proxy", "http_proxy")
    if len(endpoints) == 1 and any(map(os.environ.get, proxies)):
        return []
    return sorted({str(at) for each in endpoints for at in _look_up(each)})


def one_replica(target: str, address: str) -> Target:
    """One of `replica_addresses`, under the name of the whole target."""
    scheme = "ipv6:" if address.startswith("[") else "ipv4:"
    return Target(scheme + address, str(split_target(target)[0]), False)
