"""The system heap, which WiFi, sockets, TLS, thread stacks and the UART's ring draw on.

A write holds some of it until it is acknowledged, and with none left the radio cannot even receive
that acknowledgement. So every write first asks `can_send`.
"""

import esp32

FREE, LARGEST, LEAST = 1, 2, 3  # the columns of `regions`
PIECE = 1024  # the most to write at once
STARVED = 11_000  # with less than this free, nothing is sent
_COMFORTABLE = 17_000
pinned: object = None  # keeps an area of the Python heap from going back; see startup.py
_lowest = _before = 0


def regions(column: int) -> "list[int]":
    return [region[column] for region in esp32.idf_heap_info(esp32.HEAP_DATA)]


def free() -> int:
    global _lowest
    now = sum(regions(FREE))
    _lowest = min(_lowest, now) if pinned else now
    return now


def least() -> int:
    """Since the start. Making room for TLS spoils the chip's own record, so then it is as seen."""
    return _lowest if pinned else sum(regions(LEAST))


def can_send(waited_ms: int) -> bool:
    """Yes if there is plenty free, or as much as before the previous write, which is then through.

    If waiting frees nothing, it is not our writes that hold the heap, and less will do.
    """
    global _before
    now = free()
    if now < max(min(_COMFORTABLE, _before) - 20 * waited_ms, STARVED):
        return False
    _before = now
    return True
