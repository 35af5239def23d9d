"""Put asyncio on the board's time, which may run fast or be moved on in steps.

A step is answered once the firmware has done all that it caused, so tests need not guess.
"""

import asyncio
import time
from asyncio import core

from . import counters, heap, lwip, polling, uart, world
from .counters import counts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_real_sleep_ms = core.sleep_ms
_QUIET_ROUNDS = 2
_SOCKET_POLL_MS = 2  # real


def _sleep_ms(ms: int) -> "Any":
    """Short sleeps shrink only so far, because browsers and brokers get no faster."""
    if not ms:
        world.stirred = True  # between two slices of a job
    return _real_sleep_ms(max(min(ms // 4, 5), ms * 1000 // world.per_mille))


def _wake(within: int, others_too: bool) -> None:
    """Wake the tasks that are due within so many real ms, and bring the others that much closer."""
    since = counters.requested()
    queue, tasks, now = core._task_queue, [], time.ticks_ms()
    while queue.peek():
        tasks.append(queue.pop())
    for task in tasks:
        left = time.ticks_diff(task.ph_key, now)
        if left <= within or others_too:
            left = min(left, max(0, left - within))
        queue.push(task, time.ticks_add(now, left))
    counters.disown(since)


class _Poller:
    """The loop polls before each task that it runs, and then without a timeout."""

    def __init__(self) -> None:
        self._streams = polling.poll()
        self.register, self.modify = self._streams.register, self._streams.modify
        self.unregister = self._streams.unregister
        self._on_skip = self._skip  # bound once, so that a poll allocates nothing
        self._quiet_rounds = 0
        self._reads: "int | None" = None  # when the turn began

    def _skip(self, ms: int) -> None:
        world.stepping = world.stirred = True
        if world.waiting:  # let it notice, or steps would outrun its timeout
            world.busy_until = max(world.busy_until, world.real_ms() + 10)
        _wake(ms * 1000 // world.per_mille, True)

    def _settle(self, next_due: int) -> None:
        """No task is ready. End the short sleeps, until doing so leads to nothing more."""
        if world.real_ms() < max(world.busy_until, world.serving_until):
            world.unlocked(time.sleep_us, 50)
            return
        stirred = lwip.acknowledge(early=True) or world.stirred
        self._quiet_rounds = 0 if stirred else self._quiet_rounds + 1
        world.stirred = False
        if 0 < next_due <= world.SHORT_MS and self._quiet_rounds < _QUIET_ROUNDS:
            _wake(world.SHORT_MS, False)
        else:
            world.stepping = False
            world.tell(reply=None)

    def _sleep(self, ms: int) -> None:
        """Until the PC side sends something, which UART bytes are. Sockets have to be polled."""
        for stream in self._streams.streams:
            if not isinstance(stream, uart.UART):
                ms = _SOCKET_POLL_MS if ms < 0 else min(ms, _SOCKET_POLL_MS)
        world.sleep_on(world.incoming, ms)

    def _poll(self, timeout: int) -> None:
        if self._streams.ready() or world.commands:
            timeout = 0
        if world.stepping and timeout:
            self._settle(timeout)
            timeout = 0
        self._sleep(timeout)
        lwip.serve()
        world.idle(self._on_skip)

    def ipoll(self, timeout: int) -> "Any":
        if self._reads is not None:
            reads = counts["reads"] - self._reads
            counts["longest_turn"] = max(counts["longest_turn"], reads)
            world.stirred = world.stirred or reads > 0
        counts["wakeups"] += timeout <= 0
        heap.look()
        self._poll(timeout)
        while timeout < 0 and not self._streams.ready():
            self._poll(timeout)
        self._reads = counts["reads"]
        since = counters.requested()
        events = self._streams.ipoll(0)
        counters.disown(since)
        return events


def install() -> None:
    asyncio.sleep_ms = core.sleep_ms = _sleep_ms
    core._io_queue.poller = _Poller()
