"""`select`. The streams are the board's, so waiting is on its time and lets other threads run."""

import select

from . import world

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

POLLIN, POLLOUT, POLLERR, POLLHUP = select.POLLIN, select.POLLOUT, select.POLLERR, select.POLLHUP


class poll:
    def __init__(self) -> None:
        self._real = select.poll()

    def register(self, stream: "Any", events: int = POLLIN | POLLOUT) -> None:
        self._real.register(stream, events)

    def modify(self, stream: "Any", events: int) -> None:
        self._real.modify(stream, events)

    def unregister(self, stream: "Any") -> None:
        self._real.unregister(stream)

    def ready(self, _: int) -> bool:
        return world.finds(self._real)

    def _wait(self, ms: int) -> None:
        if ms and not self.ready(0):
            world.wait(None if ms < 0 else ms, self)

    def poll(self, ms: int = -1) -> "Any":
        self._wait(ms)
        return self._real.poll(0)

    def ipoll(self, ms: int = -1, flags: int = 0) -> "Any":
        self._wait(ms)
        return self._real.ipoll(0, flags)
