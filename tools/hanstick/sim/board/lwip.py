"""What the network stack does behind the sockets, and the system heap that it takes for it.

It takes in connections and data before the firmware asks for them, and keeps what was sent until it
is acknowledged. While the system heap is nearly full, none of that arrives.
"""

import gc
import select
import socket as real

from . import counters, network, system_heap, world
from .system_heap import figures

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SEGMENT = 1436
_WINDOW = 4 * _SEGMENT  # in each direction
# The chip's Python is so slow that the first segment is acknowledged before a fourth write.
_IN_FLIGHT = 3
_MOST_CONNECTIONS = 12
_CLOSED_MS = 120_000
_NO_LINGER = b"\1\0\0\0\0\0\0\0"
_scratch = bytearray(_SEGMENT)


def _packets(size: int) -> int:
    return (size + _SEGMENT - 1) // _SEGMENT


class Endpoint:
    """The stack's side of a socket. It can be there before the socket, and after it."""

    def __init__(self) -> None:
        self.poller = select.poll()
        self.poller.register(world.link)  # which makes its tables before the firmware starts
        self.poller.unregister(world.link)
        self.poller.ipoll(0)
        self.received = world.ring(_WINDOW)
        self._share = system_heap.Share()
        self.open(None)

    def open(self, host: "Any") -> None:
        """`host` is the PC's socket."""
        self.host = host
        self.peer = 0  # the port of one that came in
        self.backlog: "list[Endpoint] | None" = None  # of a listener
        self.places = 0  # in the backlog
        self.outbound = self.no_delay = self.ended = self.broken = self._dead = False
        self._closed_first = False
        self._unacknowledged = self._segments = self._unfilled = self._due = 0
        if host:
            host.setblocking(False)
            self.poller.register(host, select.POLLIN)
            self._hold(0, 0)

    def _hold(self, unread: int, segments: int) -> bool:
        held = _packets(unread) * figures["incoming"] + segments * figures["segment"]
        return self._share.resize(figures["socket"] + held)

    def cut_off(self) -> bool:
        """A connection does not outlive the WiFi link, and is told nothing about it."""
        self._dead = self._dead or self.outbound and not network.joined()
        return self._dead

    def receive(self) -> None:
        while not (self.ended or self.cut_off() or system_heap.deaf()):
            room = min(_SEGMENT, _WINDOW - self.received.any())
            try:
                size = self.host.readinto(_scratch, room) if room else None
            except OSError:
                size, self.broken = 0, True
            if size is None:
                break
            self.acknowledge(early=True)  # whatever comes from the peer carries that
            self.ended = not size
            self.received.write(_scratch, size)  # type: ignore[call-arg]  # as any stream
            self.account()

    def account(self) -> None:
        """Call after reading from `received`."""
        self._hold(self.received.any(), self._segments)

    def take_in(self) -> None:
        """Fill a listener's backlog."""
        assert self.backlog is not None
        while len(self.backlog) < self.places and world.finds(self.poller):
            if system_heap.deaf() or not _spare:
                break
            since = counters.requested()
            # The chip keeps this outside the Python heap. Here it should at least lie low in it.
            gc.collect()
            host, address = self.host.accept()
            self.backlog.append(claim(host))
            self.backlog[-1].peer = real.sockaddr(address)[2]
            self.backlog[-1].receive()
            counters.disown(since)

    def _unheard(self) -> bool:
        """Whether no acknowledgement comes."""
        stalled = self.peer in world.facts["unacknowledging"]
        return stalled or self.cut_off() or system_heap.deaf()

    def below_low_water(self) -> bool:
        """Only then does a poll call it writable."""
        return self._unacknowledged < _WINDOW // 2

    def send_room(self) -> int:
        unfilled = self._unfilled if self._joins() else 0
        segments = system_heap.for_packets() // figures["segment"]
        if self._segments and not self._unheard():
            segments = min(segments, max(0, _IN_FLIGHT - self._segments))
        return min(_WINDOW - self._unacknowledged, unfilled + segments * _SEGMENT)

    def _joins(self) -> bool:
        """Whether the last segment is still unsent, and so takes more."""
        return self.cut_off() or self._segments >= (_IN_FLIGHT if self.no_delay else 2)

    def send(self, data: "Any", start: int, size: int) -> int:
        size = min(size, self.send_room())
        if size and not self.cut_off():
            size = self.host.write(data, start, size) or 0
        if size:
            beyond = size - (self._unfilled if self._joins() else 0)
            added = _packets(beyond)
            if not self._segments:
                self._due = world.uptime_ms() + figures["acknowledge_ms"]
            self._unacknowledged += size
            self._segments += added
            self._unfilled = added * _SEGMENT - beyond
            self.account()
            system_heap.borrow(size + _packets(size) * figures["outgoing"])  # the driver's copy
        return size

    def acknowledge(self, early: bool) -> bool:
        if not self._segments or self._unheard():
            return False
        if not early and world.uptime_ms() < self._due:
            return False
        system_heap.borrow(figures["incoming"])
        self._unacknowledged = self._segments = self._unfilled = 0
        self.account()
        if not self.host:
            self._release()
        return True

    def close(self) -> None:
        """With data unread, it resets the connection. Otherwise what was sent stays held."""
        for waiting in self.backlog or ():
            waiting.close()
        reset = self.received.any() > 0
        self._closed_first = not (self.ended or reset)
        if reset:
            self.host.setsockopt(real.SOL_SOCKET, real.SO_LINGER, _NO_LINGER)
        while self.received.readinto(_scratch):
            pass
        self.poller.unregister(self.host)
        self.host.close()
        self.host = self.backlog = None
        if reset or self.cut_off() or not self._segments:
            self._release()

    def _release(self) -> None:
        global _closed, _closed_until
        self._share.resize(0)
        _in_use.remove(self)
        _spare.append(self)
        if self.peer and self._closed_first:
            _closed = min(_closed + 1, _MOST_CONNECTIONS - len(_in_use))
            _closed_until = world.uptime_ms() + _CLOSED_MS
            _closed_share.resize(max(0, _closed) * figures["closed_socket"])


# Made before the firmware starts, so as not to be on its heap. Two are for the listener and UDP.
_spare = [Endpoint() for _ in range(_MOST_CONNECTIONS + 2)]
_in_use: "list[Endpoint]" = []
_closed = _closed_until = 0  # connections in TIME_WAIT
_closed_share = system_heap.Share()


def has_room() -> bool:
    return bool(_spare) and system_heap.free() >= figures["socket"]


def claim(host: "Any") -> Endpoint:
    endpoint = _spare.pop()
    endpoint.open(host)
    _in_use.append(endpoint)
    return endpoint


def acknowledge(early: bool = False) -> bool:
    """Whether anything was. With `early`, what is not yet due is acknowledged too."""
    acknowledged = False
    for at in range(len(_in_use) - 1, -1, -1):
        acknowledged = _in_use[at].acknowledge(early) or acknowledged
    return acknowledged


def serve() -> None:
    """Do what the stack would have done in the background by now.

    An outbound connection receives only when its socket is used: a thread may be waiting on it.
    """
    global _closed
    acknowledge()
    if _closed and world.uptime_ms() >= _closed_until:
        _closed = 0
        _closed_share.resize(0)
    for endpoint in _in_use:
        if endpoint.backlog is not None:
            endpoint.take_in()
        elif endpoint.peer and endpoint.host:
            endpoint.receive()
