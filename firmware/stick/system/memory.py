"""The system heap, which WiFi, sockets, TLS, thread stacks and the UART's ring draw on.

A write holds 1.6 kB of it until it is acknowledged, and with none left the radio cannot even
receive that acknowledgement. So every writer leaves room for those that come before it.
"""

import select

import esp32

PIECE = 1024  # the most to write at once
# The bytes that must be free for a write.
FOR_MQTT = 7500
FOR_PORTAL = 9500
FOR_STREAM = 13_500
_TIGHT = 11_500
_COMFORTABLE = 17_000
_FREE, _LEAST = 1, 3  # columns of idf_heap_info
_lowest = _before = 1 << 29


def free() -> int:
    global _lowest
    now = sum([region[_FREE] for region in esp32.idf_heap_info(esp32.HEAP_DATA)])
    _lowest = min(_lowest, now)
    return now


def least(as_seen: bool) -> int:
    """Since the start: the chip's own record, or the least that `free` has seen."""
    return _lowest if as_seen else sum([r[_LEAST] for r in esp32.idf_heap_info(esp32.HEAP_DATA)])


def can_send(waited_ms: int, floor: int) -> bool:
    """Yes if there is plenty free, or as much as before the previous write, which is then through.

    If waiting frees nothing, less will do, and after a second anything above the writer's floor.
    """
    global _before
    now, wanted = free(), min(_COMFORTABLE, _before)
    if waited_ms < 1000:
        floor = max(wanted - 20 * waited_ms, min(wanted, _TIGHT), floor)
    if now < floor:
        return False
    _before = now
    return True


def keeps_up(sock: object) -> bool:
    """Whether a client has under 2.9 kB unacknowledged. That is held for minutes if it vanishes."""
    poller = select.poll()
    poller.register(sock, select.POLLOUT)
    return bool(poller.poll(0))
