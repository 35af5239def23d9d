"""What the board's parts share: the facts of the world, its time, and the link to the PC side.

MicroPython on a PC has no GIL and the board has, so this supplies one: a thread runs only while it
holds `gil`, and lets go only while it waits.
"""

import _thread
import json
import os
import select
import socket
import time

from micropython import RingIO

from . import counters

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

facts: "dict[str, Any]" = json.loads(os.getenv("HANSTICK_BOARD"))
per_mille = int(facts["speed"] * 1000)
on_idle: "list[Callable[[], None]]" = []
on_uart: "list[Callable[[memoryview], None]]" = []
probes: "dict[str, Any]" = {}  # the names that code from the PC side can use
stepping = False  # whether a time step has yet to be answered
stirred = False  # whether anything has happened that the firmware may still act on
busy_until = 0  # real ms until which a time step waits for the worker
serving_until = 0  # and for an open request
waiting = False  # whether the worker is waiting for the board's time to pass
_pause_in = -1  # calls of `idle`
HOLD_MS = 400
SHORT_MS = 20  # the firmware's short sleeps, by which its tasks hand work to each other

gil = _thread.allocate_lock()
gil.acquire()

link = socket.socket()
link.connect(socket.getaddrinfo("127.0.0.1", facts["link"])[0][-1])
link.setsockopt(6, 1, 1)  # TCP_NODELAY
incoming = select.poll()
incoming.register(link, select.POLLIN)
_buffers = [bytearray(512)]  # with their owners kept, the census knows them while they are blank
_buffer = memoryview(_buffers[0])
commands: "list[dict[str, Any]]" = []


def ring(size: int) -> RingIO:
    _buffers.append(bytearray(size + 1))
    return RingIO(_buffers[-1])


def real_ms() -> int:
    return time.time_ns() // 1_000_000


def utc_ms() -> int:
    return int(facts["origin"]) + (time.time_ns() // 1000 - facts["wall"]) * per_mille // 1_000_000


_booted = utc_ms()


def uptime_ms() -> int:
    return utc_ms() - _booted


def tell(**event: object) -> None:
    since = counters.requested()
    link.write(json.dumps(event) + "\n")
    counters.disown(since)


def halt(**event: object) -> None:
    """Stop dead, with nothing flushed or closed, until the PC side ends the process."""
    tell(**event)
    while True:
        time.sleep(1)


def unlocked(function: "Callable[[Any], Any]", argument: object) -> "Any":
    gil.release()
    try:
        return function(argument)
    finally:
        gil.acquire()


def finds(poller: "Any") -> bool:
    """Whether a poll finds anything, without allocating."""
    for _ in poller.ipoll(0):
        return True
    return False


def wait(ms: "int | None", stream: "Any" = None, event: int = 0, poller: "Any" = None) -> bool:
    """Wait for `stream.ready(event)`, or for `ms` of the board's time.

    Real peers get a little real time too. `poller` shows when it is worth asking again.
    """
    global waiting, busy_until
    start, real_start, waiting = uptime_ms(), real_ms(), True
    try:
        while not (stream and stream.ready(event)):
            patient = stream and real_ms() - real_start < min(ms or 0, 300)
            if ms is not None and uptime_ms() - start >= ms and not patient:
                return False
            if poller:
                sleep_on(poller, 2)
            else:
                unlocked(time.sleep_ms, 2)
        return True
    finally:
        waiting, busy_until = False, real_ms() + HOLD_MS


def sleep_on(poller: "Any", ms: int) -> None:
    gil.release()
    try:
        poller.ipoll(ms)
    finally:
        gil.acquire()


def receive() -> None:
    """Take in UART bytes, up to the next command. A frame is a kind, a size and a payload."""
    while not commands and finds(incoming):
        since = counters.requested()
        if link.readinto(_buffer, 3) != 3:
            os.system("kill -9 $PPID")  # the PC side is gone
        size = _buffer[1] << 8 | _buffer[2]
        if _buffer[0] == ord("C"):
            commands.append(json.loads(link.read(size)))
        else:
            link.readinto(_buffer, size)
            for take in on_uart:
                take(_buffer[:size])
        counters.disown(since)


def idle(skip: "Callable[[int], None] | None" = None) -> None:
    """The main thread has nothing to do: obey the PC side, and run soft interrupts."""
    global _pause_in
    _pause_in -= 1
    receive()
    while commands or not _pause_in:
        if not _pause_in:
            _pause()
        command = commands.pop()
        if "facts" in command:
            facts.update(command["facts"])
        if "skip" in command:
            facts["origin"] += command["skip"]
            if skip:
                skip(command["skip"])
            else:
                tell(reply=None)
        _pause_in = command.get("pause", _pause_in)
        if "panic" in command:
            halt(reset=2)
        if "code" in command:
            _run(command["code"])
        receive()
    for hook in on_idle:
        hook()


def _pause() -> None:
    global _pause_in
    _pause_in = -1
    tell(reply=None)
    while not commands:
        incoming.ipoll(-1)
        receive()


def _run(code: str) -> None:
    names = dict(probes)
    try:
        exec(code, names)
        tell(reply=names.get("result"))
    except Exception as error:
        tell(reply=None, error=repr(error))
