"""The two reflected 16-bit CRCs: X-25 for HDLC and ARC for telegrams."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

X25 = 0x8408
ARC = 0xA001

_tables: "dict[int, tuple[bytearray, bytearray]]" = {}  # built on first use: a meter needs only one


def crc16(polynomial: int, crc: int, data: "Iterable[int]") -> int:
    """Works on the two halves of the CRC apart, which saves the shifting and masking."""
    if polynomial not in _tables:
        _tables[polynomial] = _table(polynomial)
    lows, highs = _tables[polynomial]
    low = crc & 255
    high = crc >> 8
    for byte in data:
        byte ^= low
        low = high ^ lows[byte]
        high = highs[byte]
    return high << 8 | low


def _table(polynomial: int) -> "tuple[bytearray, bytearray]":
    lows, highs = bytearray(256), bytearray(256)
    for index in range(256):
        entry = index
        for _ in range(8):
            entry = entry >> 1 ^ polynomial * (entry & 1)
        highs[index], lows[index] = divmod(entry, 256)
    return lows, highs


# A computer has quicker ways than byte by byte. On a board, their garbage would undo the gain.
if sys.implementation.name == "cpython":
    from binascii import crc_hqx  # type: ignore[attr-defined, unused-ignore]

    by_bytes = crc16
    _MIRRORED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))

    def crc16(polynomial: int, crc: int, data: "Iterable[int]") -> int:
        if polynomial == X25:  # the library's CRC is the same, with the bits in the other order
            crc = _MIRRORED[crc & 255] << 8 | _MIRRORED[crc >> 8]
            crc = crc_hqx(bytes(data).translate(_MIRRORED), crc)
            return _MIRRORED[crc & 255] << 8 | _MIRRORED[crc >> 8]
        shorter = _folded(bytes(data)) if polynomial == ARC and not crc else data
        return by_bytes(polynomial, crc, shorter)

    def _folded(data: bytes) -> bytes:
        """Under 44 bytes with the same ARC.

        Its polynomial divides x^29k + x^14k + x^k + 1 if k is a power of two. So a byte can be
        dropped if it is added to those that stand 15k, 28k and 29k bytes further on.
        """
        number, size = int.from_bytes(data, "little"), len(data)
        while size >= 15 + 29:
            k = 1 << (size // 44).bit_length() - 1
            head = number & (1 << 8 * 15 * k) - 1
            number = number >> 8 * 15 * k ^ head ^ head << 8 * 13 * k ^ head << 8 * 14 * k
            size -= 15 * k
        return number.to_bytes(size, "little")
