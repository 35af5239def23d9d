"""The two reflected 16-bit CRCs: X-25 for HDLC and ARC for telegrams."""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

X25 = 0x8408
ARC = 0xA001

_tables: "dict[int, array[int]]" = {}  # built on first use: a meter needs only one


def crc16(polynomial: int, crc: int, data: "Iterable[int]") -> int:
    if polynomial not in _tables:
        table = array("H", range(256))
        for index in range(256):
            for _ in range(8):
                table[index] = table[index] >> 1 ^ polynomial * (table[index] & 1)
        _tables[polynomial] = table
    table = _tables[polynomial]
    for byte in data:
        crc = crc >> 8 ^ table[crc & 255 ^ byte]
    return crc
