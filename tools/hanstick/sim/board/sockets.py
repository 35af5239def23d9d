"""`socket`, as on lwIP: ten in all, tuple addresses, and a timeout that setblocking(True) erases.

Nothing leaves loopback, except to a broker that the user has named.
"""

import io
import select
import socket as real

from . import network, world
from .counters import counts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

AF_INET, SOCK_STREAM, SOCK_DGRAM = 2, 1, 2
SOL_SOCKET, SO_REUSEADDR, IPPROTO_TCP, TCP_NODELAY = 4095, 4, 6, 1
ERRNO = {
    "EPERM": 1, "ENOENT": 2, "EIO": 5, "EBADF": 9, "EAGAIN": 11, "ENOMEM": 12, "EEXIST": 17,
    "EINVAL": 22, "ECONNRESET": 104, "ECONNREFUSED": 111, "ECONNABORTED": 113, "ETIMEDOUT": 116,
    "EHOSTUNREACH": 118, "EINPROGRESS": 119, "ENOTCONN": 128,
}  # fmt: skip
_DNS_STALL_MS = 7000
_SEND_BUFFER = 5760


def getaddrinfo(host: str, port: int, *_: int) -> "list[tuple[Any, ...]]":
    if not host.replace(".", "").isdigit():
        if world.facts["dns"] == "silent":
            world.busy_until = 0
            world.wait(_DNS_STALL_MS)
        if world.facts["dns"] != "ok" or not network.joined() or host not in world.facts["hosts"]:
            raise OSError(-202)
        host = world.facts["hosts"][host]
    return [(AF_INET, SOCK_STREAM, 0, "", (host, port))]


def _raw(host: str, port: int) -> "Any":
    return real.getaddrinfo(host, port)[0][-1]


def _tuple(raw: "Any") -> "tuple[str, int]":
    _, address, port = real.sockaddr(raw)[:3]
    return real.inet_ntop(real.AF_INET, address), port


class socket(io.IOBase):
    def __init__(
        self, family: int = AF_INET, kind: int = SOCK_STREAM, _: int = 0, inner: "Any" = None
    ) -> None:
        if counts["sockets"] >= 10:
            raise OSError(23)
        counts["sockets"] += 1
        counts["most_sockets"] = max(counts["most_sockets"], counts["sockets"])
        self._inner = inner or real.socket(
            real.AF_INET, real.SOCK_STREAM if kind == 1 else real.SOCK_DGRAM
        )
        self._inner.setblocking(False)
        self._poller = select.poll()
        self._timeout: "int | None" = None
        self._outbound = self._dead = False
        self._accepted = inner is not None
        self._swallowed = 0

    def settimeout(self, seconds: "float | None") -> None:
        self._timeout = None if seconds is None else int(seconds * 1000)

    def setblocking(self, blocking: bool) -> None:
        self._timeout = None if blocking else 0

    def setsockopt(self, level: int, option: int, value: int) -> None:
        if (level, option) == (SOL_SOCKET, SO_REUSEADDR):
            level, option = real.SOL_SOCKET, real.SO_REUSEADDR
        self._inner.setsockopt(level, option, value)

    def bind(self, address: "tuple[str, int]") -> None:
        self.setsockopt(SOL_SOCKET, SO_REUSEADDR, 1)
        self._inner.bind(_raw("127.0.0.1", world.facts["ports"][str(address[1])]))

    def listen(self, backlog: int = 2) -> None:
        self._inner.listen(backlog)

    def accept(self) -> "tuple[socket, tuple[str, int]]":
        if not self._ready(select.POLLIN):
            raise OSError(11)
        inner, address = self._inner.accept()
        try:
            accepted = socket(inner=inner)
        except OSError:
            inner.close()
            raise
        world.serving_until, world.stirred = world.real_ms() + 100, True
        return accepted, _tuple(address)

    def connect(self, address: "tuple[str, int]") -> None:
        host, port = address
        self._outbound = True
        if not network.joined():
            raise OSError(118)
        if not host.startswith("127.") and host not in world.facts["hosts"].values():
            world.wait(self._timeout or 19000)
            raise OSError(116 if self._timeout else 113)
        try:
            self._inner.connect(_raw(host, port))
        except OSError:
            self._ready(select.POLLOUT)
            if self._poller.poll(0)[0][1] & (select.POLLERR | select.POLLHUP):
                raise OSError(104)  # lwIP reports a refused connection as reset

    def _cut_off(self) -> bool:
        """A connection does not outlive the WiFi link, and is told nothing about it."""
        self._dead = self._dead or self._outbound and not network.joined()
        return self._dead

    def _ready(self, event: int) -> bool:
        if not self._inner:
            raise OSError(9)
        self._poller.register(self._inner, event)

        def ready() -> bool:
            return not self._cut_off() and bool(self._poller.poll(0))

        if ready() or self._timeout == 0:
            return ready()
        if not world.wait(self._timeout, ready, None if self._dead else self._poller):
            raise OSError(116)
        return True

    def _transfer(self, move: "Callable[[Any], Any]", event: int, data: "Any") -> "int | None":
        """Blocking calls move everything, or up to the end of the stream."""
        view, done = memoryview(data), 0
        while done < len(view):
            if not self._ready(event):
                return done or None
            try:
                size = move(view[done:])
            except OSError:
                raise OSError(104 if event == select.POLLIN else 113)
            if size == 0:
                break
            done += size or 0
        return done

    def readinto(self, buffer: "Any") -> "int | None":
        return self._transfer(self._inner and self._inner.readinto, select.POLLIN, buffer)

    def read(self, size: int) -> "bytes | None":
        buffer = bytearray(size)
        got = self.readinto(buffer)
        return None if got is None else bytes(memoryview(buffer)[:got])

    def write(self, data: "Any", size: "int | None" = None) -> "int | None":
        data = memoryview(data)[:size]
        if self._cut_off() and self._swallowed + len(data) <= _SEND_BUFFER:
            self._swallowed += len(data)
            return len(data)
        return self._transfer(self._inner and self._inner.write, select.POLLOUT, data)

    def recvfrom(self, size: int) -> "tuple[bytes, tuple[str, int]]":
        if not self._ready(select.POLLIN):
            raise OSError(11)
        data, address = self._inner.recvfrom(size)
        return data, _tuple(address)

    def sendto(self, data: bytes, address: "tuple[str, int]") -> int:
        if not address[0].startswith("127."):
            raise OSError(118)
        return int(self._inner.sendto(data, _raw(*address)))

    def close(self) -> None:
        if self._inner:
            self._inner.close()
            self._inner = None
            counts["sockets"] -= 1
            if self._accepted:
                world.serving_until = 0

    def ioctl(self, request: int, argument: int) -> int:
        if request == 10 and self._inner:  # the file number, by which poll waits
            return int(self._inner.fileno())
        if request == 4:
            self.close()
            return 0
        return -22
