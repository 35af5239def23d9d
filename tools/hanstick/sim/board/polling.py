"""`select`. The streams are the board's, so waiting is on its time and lets other threads run."""

import select

from . import world

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

POLLIN, POLLOUT, POLLERR, POLLHUP = select.POLLIN, select.POLLOUT, select.POLLERR, select.POLLHUP
_POLL = 3  # the stream protocol's request


def _events(stream: "Any", wanted: int) -> int:
    """The port's own poll sleeps a millisecond on such streams, so it is the last resort."""
    if not hasattr(stream, "ioctl"):  # a TLS socket
        poller = select.poll()
        poller.register(stream, wanted)
        return sum(events for _, events in poller.poll(0))
    events = stream.ioctl(_POLL, wanted)
    if events < 0:
        raise OSError(-events)
    return events


class poll:
    def __init__(self) -> None:
        self.streams: "dict[Any, int]" = {}  # and the events that are wanted of each

    def register(self, stream: "Any", events: int = POLLIN | POLLOUT) -> None:
        self.streams[stream] = events

    modify = register

    def unregister(self, stream: "Any") -> None:
        self.streams.pop(stream, None)

    def ready(self, _: int = 0) -> bool:
        for stream in self.streams:  # noqa: SIM110  # a generator would allocate
            if _events(stream, self.streams[stream]):
                return True
        return False

    def ipoll(self, ms: int = -1) -> "Any":
        if not (self.ready() or ms and world.wait(None if ms < 0 else ms, self)):
            return ()
        found = [(stream, _events(stream, wanted)) for stream, wanted in self.streams.items()]
        return [pair for pair in found if pair[1]]

    def poll(self, ms: int = -1) -> "Any":
        return list(self.ipoll(ms))
