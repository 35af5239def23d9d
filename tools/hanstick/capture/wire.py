"""The facts about frames that mending and anonymizing share."""

import re

from hanport.crc import ARC, X25, crc16
from hanport.framing import HDLC, MAX_SIZE, length

NOTIFICATION = rb"\x0f.{4}(?:\x00|\x09?\x0c.{12})(?=[\x01\x02])"  # up to its body
_UNTAGGED = re.compile(rb"\x02\x02\x16.\x01.\x02\x02\x00", re.S)  # how a Czech list opens
STRINGS = 9, 10, 12
# A-XDR tags, by the size of their value.
_FIXED = {
    0: [0], 1: [3, 13, 15, 17, 22], 2: [16, 18], 4: [5, 6, 23, 27], 5: [26], 8: [20, 21, 24],
    12: [25],
}  # fmt: skip
_SIZES = {tag: size for size, tags in _FIXED.items() for tag in tags}


def x25(data: bytes) -> bytes:
    return (crc16(X25, 0xFFFF, data) ^ 0xFFFF).to_bytes(2, "little")


def arc(telegram: bytes) -> int:
    return crc16(ARC, 0, telegram)


def sealed(frame: bytes) -> bytes:
    """An HDLC or M-Bus frame with the checksum that its content calls for."""
    if frame[0] == HDLC:
        return frame[:-3] + x25(frame[1:-3]) + b"~"
    return frame[:-2] + bytes((sum(frame[4:-2]) & 255, 0x16))


def leaves(data: bytes, at: int) -> list[tuple[int, slice]]:
    """Tag and place of each scalar in the A-XDR value at `at`. A scaler with its unit is one.

    Raises IndexError if the data ends first, and ValueError if it is no such value.
    """
    found: list[tuple[int, slice]] = []
    left, limit = 1, at + MAX_SIZE
    untagged = _UNTAGGED.match(data, at)
    while left:
        if untagged and found and data[at : at + 3] == b"\2\2\0":  # class, code and attribute
            found.append((9, slice(at + 4, at + 10)))
            at += 11
        tag, at, left = data[at], at + 1, left - 1
        if tag == 2 and data[at : at + 2] == b"\x02\x0f" and data[at + 3] == 22:
            size = 5
        elif tag in _SIZES:
            size = _SIZES[tag]
        elif tag in (1, 2, 4, *STRINGS):
            size, at = length(data, at)
            if tag < 3:
                left += size
                continue
            size = (size + 7) // 8 if tag == 4 else size
        else:
            raise ValueError(f"unknown tag {tag}")
        found.append((tag, slice(at, at := at + size)))
        if at + left > limit:
            raise ValueError("too long")
    if at > len(data):
        raise IndexError
    return found
