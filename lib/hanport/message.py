"""What the decoder hands out. A number is an integer and a power of ten, so it is always exact."""

import sys
from collections import namedtuple

from .names import describe

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

Reading = namedtuple("Reading", ["obis", "digits", "exponent", "unit"])

# The most that a mains connection can have. Only voltage and frequency have a least as well.
_MOST = {"V": 800, "A": 6300, "W": 4_400_000, "Hz": 70}
_LEAST = {"V": 50, "Hz": 15}


class Fault(Exception):
    """A message cannot be used. The argument is the cause under which it is counted."""


def decimal(digits: int, exponent: int) -> str:
    """The text of digits * 10**exponent without trailing zeros, which is also valid JSON."""
    while exponent < 0 and not digits % 10:
        digits //= 10
        exponent += 1
    if exponent >= 0:
        return str(digits * 10**exponent)
    one = 10**-exponent
    size = abs(digits)
    return ("-%d.%0*d" if digits < 0 else "%d.%0*d") % (size // one, -exponent, size % one)


def whole(digits: int, exponent: int) -> int:
    """digits * 10**exponent, rounded down."""
    return int(digits * 10**exponent if exponent >= 0 else digits // 10**-exponent)


def printable(raw: bytes) -> "str | None":
    """An identifier as text, or as hexadecimal if it is not plain ASCII."""
    text = raw[:64].rstrip(b"\0 ")
    if not text:
        return None
    return text.decode() if min(text) > 31 and max(text) < 127 else raw[:64].hex()


def _name(obis: str, unit: str) -> str:
    name, usual_unit = describe(obis)
    return name if unit == usual_unit else obis


class Message:
    """One list or telegram. What the meter did not send is None, or absent from `values`."""

    # Where the frame states no scale: the powers of ten that were used, by unit, and the units,
    # run together, for which physics has refused the model's.
    scales: "dict[str, Any] | None" = None
    corrected = ""
    # The power of ten by which power outruns voltage times current. With 0, they agree.
    excess: "int | None" = None

    def __init__(self, format: str) -> None:
        self.format = format
        self.list_id: "str | None" = None
        self.meter_id: "str | None" = None
        self.meter_type: "str | None" = None
        self.time: "str | None" = None
        self.summer: "bool | None" = None  # a telegram's S or W
        self.checked = True  # False for a telegram without CRC
        self.values: "dict[str, Reading]" = {}
        self.media: "dict[str, int]" = {}  # sub-meter channel: M-Bus device type
        self.unread: "list[str]" = []  # codes whose value was sent but could not be read

    def add(self, obis: str, digits: int, exponent: int, unit: str) -> None:
        """Keep a number under its name. Of a repeated code, the first counts."""
        name = _name(obis, unit)
        if name not in self.values:
            self.values[name] = Reading(obis, digits, exponent, unit)

    def set_time(self, *fields: int) -> None:
        """Take year, month, day, hour, minute and second, unless they are a placeholder."""
        year, month, day, hour, minute, second = fields
        if (
            year < 2200
            and 0 < month < 13
            and 0 < day < 32
            and hour < 24
            and max(minute, second) < 60
        ):
            self.time = "%04d-%02d-%02dT%02d:%02d:%02d" % fields

    def implausible(self) -> "list[str]":
        """The units, of V, A, W and Hz, in which no mains connection can have these values.

        The largest value of each is judged, since a lost phase has next to no voltage.
        """
        units = []
        for unit in _MOST:
            size = -1
            for reading in self.values.values():
                if reading.unit == unit and reading.digits:
                    size = max(size, whole(abs(reading.digits), reading.exponent))
            if size > _MOST[unit] or 0 <= size < _LEAST.get(unit, 0):
                units.append(unit)
        return units

    def to_json(self) -> str:
        from .jsonline import compose

        return compose(self, decimal)


# A meter repeats its codes, so a computer remembers them. On a board, heap is dearer than time.
if sys.implementation.name == "cpython":
    from functools import lru_cache

    _name = lru_cache(256)(_name)
    printable = lru_cache(16)(printable)
