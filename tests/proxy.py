"""A TCP relay in front of Mosquitto that fails on demand."""

import contextlib
import select
import socket
import threading
import time


class Proxy:
    """`mode` is pass, drop (hang up), mute (accept and never answer) or freeze (in mid-packet)."""

    def __init__(self, target):
        self.mode = "pass"
        self.delay = 0  # real seconds, for each answer
        self.hang_ups = 0  # on the next connections
        self.longest = None  # bytes at once, beyond which it goes mute
        self._target = target
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        relay = None
        while True:
            client, _ = self._listener.accept()
            if self.hang_ups:
                self.hang_ups -= 1
                client.close()
                continue
            if relay:
                relay.join(0.1)  # or this login could overtake the last connection's DISCONNECT
            relay = threading.Thread(target=self._relay, args=(client,), daemon=True)
            relay.start()

    def _relay(self, client):
        upstream = socket.create_connection(("127.0.0.1", self._target))
        with contextlib.suppress(OSError), client, upstream:
            for end in client, upstream:
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            dead = False  # a connection that has failed stays so, as after a router's restart
            while self.mode != "drop":
                for end in select.select([client, upstream], [], [], 0.05)[0]:
                    if not (data := end.recv(65536)):
                        return
                    dead = dead or self.mode == "mute" or len(data) > (self.longest or len(data))
                    if self.mode == "freeze" and end is upstream and not dead:
                        client.sendall(data[:1])
                        dead = True
                    if not dead:
                        time.sleep(self.delay * (end is upstream))
                        (upstream if end is client else client).sendall(data)
