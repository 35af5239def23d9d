"""One MQTT connection through umqtt.simple. Every method blocks, so only the worker calls them.

The connection poses as umqtt's TLS context and then as its socket. That keeps the timeout, which
umqtt erases with setblocking(True), and sends each packet in one piece instead of five.
"""

import socket
import time
from typing import Any

from umqtt.simple import MQTTClient

from .. import About
from ..system import memory

TIMEOUT_S = 10
_LONGEST = 256
_ENOMEM = 12


class Broker:
    def __init__(self, about: About) -> None:
        self.about = about
        self._pending, self._filled, self._messages = bytearray(memory.PIECE), 0, 0
        self._client: Any = None
        self._context: Any = None  # for TLS
        self._plain: Any = None
        self._stream: Any = None
        self.base = ""  # what the topics begin with
        self.retains, self._qos = True, 1  # what the broker allows
        self.stage = "connect"  # how far it got: connect, tls, login, online, discovery
        self.birth = False  # whether everything is to be sent anew, as for Home Assistant's start

    def begin(self, context: object, base: str, retains: bool, qos: int, *login: Any) -> Any:
        """Gives umqtt's client for a new connection, which `connecting` logs in with."""
        self.close()
        self.stage, self._context, self.base = "connect", context, base
        self.retains, self._qos, self._client = retains, qos, MQTTClient(*login)
        self._client.set_callback(self._receive)
        return self._client

    def publish(self, topic: str, payload: Any, retain: bool, qos: int) -> None:
        """`payload` is bytes, or anything with a length that gives its bytes in pieces."""
        self._client.pid %= 65535  # umqtt lets it outgrow its two bytes
        self._client.publish(topic.encode(), payload, retain and self.retains, min(qos, self._qos))
        self._flush()
        if qos > self._qos:  # the answer to a ping shows that all before it has arrived
            self.listen(True)

    def listen(self, ping: bool) -> None:
        (self._client.ping if ping else self._client.check_msg)()
        while ping:  # the timeout ends this if the link is dead
            before = self._messages
            self._client.wait_msg()
            ping = self._messages != before  # then that was not the answer

    def _receive(self, topic: bytes, payload: bytes) -> None:
        self._messages += 1
        self.birth = self.birth or payload == b"online"

    def leave(self) -> None:
        self.write(b"\xe0\0")  # DISCONNECT
        self._flush()

    def close(self) -> None:
        """Without a goodbye, so that the broker publishes the last will."""
        for sock in self._stream, self._plain or self._client and self._client.sock:
            try:
                if sock:
                    sock.close()
            except OSError:
                pass
        self._client = self._context = self._plain = self._stream = None
        self._filled = 0

    def wrap_socket(self, sock: Any, server_hostname: str) -> "Broker":
        self._plain = self._stream = sock
        sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if self._context:
            self.stage = "tls"
            self._stream = self._context.wrap_socket(sock, server_hostname=server_hostname)
        self.stage = "login"
        return self

    def setblocking(self, blocking: bool) -> None:
        self._flush()
        self._plain.settimeout(TIMEOUT_S if blocking else 0)

    def write(self, data: Any, size: int | None = None) -> None:
        for piece in (data,) if isinstance(data, (bytes, bytearray)) else data:
            rest = memoryview(piece)[:size]
            while rest:
                part = rest[: memory.PIECE - self._filled]
                self._pending[self._filled : self._filled + len(part)] = part
                self._filled += len(part)
                rest = rest[len(part) :]
                if rest:
                    self._flush()

    def read(self, size: int) -> Any:
        self._flush()
        while size > _LONGEST:  # no message meant for the stick is this long: skip it
            size -= len(self._stream.read(_LONGEST)) or size
        return self._stream.read(size)

    def _flush(self) -> None:
        size, self._filled, waited = self._filled, 0, 0
        while size and not memory.can_send(waited, memory.FOR_MQTT):
            if waited > 1000 * TIMEOUT_S:
                raise OSError(_ENOMEM)
            time.sleep_ms(20)
            waited += 20
        if size and self._stream.write(self._pending, size) != size:
            raise OSError(-1)
