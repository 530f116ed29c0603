#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Echoes over TCP and UDP on loopback, and hangs up on "bye".

Prints three ports in hex: TCP, UDP, and a TCP port that refuses connections.
"""
import socket
import socketserver
import threading

ANY_PORT = ("127.0.0.1", 0)


class Stream(socketserver.BaseRequestHandler):
    def handle(self):
        while (data := self.request.recv(4096)) not in (b"", b"bye"):
            self.request.sendall(data)


class Datagram(socketserver.BaseRequestHandler):
    def handle(self):
        data, server = self.request
        server.sendto(data, self.client_address)


tcp = socketserver.ThreadingTCPServer(ANY_PORT, Stream)
udp = socketserver.UDPServer(ANY_PORT, Datagram)
closed = socket.socket()
closed.bind(ANY_PORT)
print(*(f"{each.getsockname()[1]:04X}" for each in (tcp.socket, udp.socket, closed)), flush=True)
threading.Thread(target=udp.serve_forever, daemon=True).start()
tcp.serve_forever()
