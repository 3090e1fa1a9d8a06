"""A DNS server on loopback that gives every name the same IPv4 addresses."""

import socket
import socketserver
import struct
import threading

_TYPE_A = b"\0\1"


class _Answer(socketserver.BaseRequestHandler):
    def handle(self):
        query, sender = self.request
        question = query[12:].partition(b"\0")[0]
        kind_at = 12 + len(question) + 1
        (kind,) = struct.unpack_from("2s", query, kind_at)
        hosts = self.server.hosts if kind == _TYPE_A else []
        reply = query[:2] + struct.pack(">5H", 0x8180, 1, len(hosts), 0, 0)
        reply += question + b"\0" + kind + b"\0\1"
        for host in hosts:
            # The name at offset 12, type A, class IN, no caching, four bytes.
            reply += struct.pack(">3HIH", 0xC00C, 1, 1, 0, 4)
            reply += socket.inet_aton(host)
        sender.sendto(reply, self.client_address)


class NameServer(socketserver.UDPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Answer)
        self.hosts = []
        threading.Thread(target=self.serve_forever, args=[0.02]).start()

    def target(self, port):
        return f"dns://127.0.0.1:{self.server_address[1]}/replicas.test:{port}"

    def server_close(self):
        self.shutdown()
        super().server_close()
