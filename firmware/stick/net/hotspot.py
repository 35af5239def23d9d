"""The set-up access point. Its DNS leads every name to the stick, so phones open the portal."""

import asyncio
import socket
from typing import Any

import network

from ..system import jobs

_WPA2 = 3


def answer(query: bytes, address: str) -> bytes | None:
    end = 12
    while end < len(query) and query[end]:
        end += query[end] + 1
    end += 5
    if end > len(query) or query[2] & 0xF8 or query[4:6] != b"\0\1":
        return None  # not one plain question
    record = b""
    if query[end - 4 : end] == b"\0\1\0\1":  # only IPv4 has an answer; it is not to be cached
        record = b"\xc0\x0c\0\1\0\1\0\0\0\0\0\4" + bytes([int(part) for part in address.split(".")])
    counts = bytes((0, 1, 0, 1 if record else 0, 0, 0, 0, 0))
    return query[:2] + bytes((0x84 | query[2] & 1, 0x80)) + counts + query[12:end] + record


class Hotspot:
    def __init__(self, name: str, password: str) -> None:
        self._radio: Any = network.WLAN(network.AP_IF)
        # It cannot be set up until it is on. A key alone would leave it open.
        self._radio.active(True)
        try:
            self._radio.config(ssid=name, key=password, security=_WPA2)
        except Exception:
            self._radio.active(False)
            raise
        self.address: str = self._radio.ifconfig()[0]
        self._socket: Any = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self._socket.setblocking(False)
        self._socket.bind((self.address, 53))
        self._task = asyncio.create_task(self._serve())
        jobs.hold(__name__)

    def joined(self) -> bool:
        """Whether someone is on the access point."""
        return bool(self._radio.isconnected())

    def close(self) -> None:
        self._task.cancel()
        self._socket.close()
        self._radio.active(False)
        jobs.release(__name__)

    async def _serve(self) -> None:
        while True:
            try:
                query, asker = self._socket.recvfrom(256)
                if reply := answer(query, self.address):
                    self._socket.sendto(reply, asker)
                await asyncio.sleep_ms(0)
            except (OSError, MemoryError):  # nothing waiting, or no room to answer
                await asyncio.sleep_ms(100)
