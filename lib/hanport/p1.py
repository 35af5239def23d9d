"""The meaning of an ASCII telegram. A line that cannot be read costs only itself.

Lines in the plain form, such as 1-0:1.7.0(001.023*kW), are read where they lie. Only the others
are cut out, for dsmr.py.
"""

import sys

from .message import Fault, Message

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .framing import Bytes

_LONGEST = 42  # a code and its value together, which keeps a number of reasonable size
# Meters disagree on the case of units, and on what to put before them.
_UNITS = {
    "w": "W", "wh": "Wh", "var": "var", "varh": "varh", "va": "VA",
    "v": "V", "a": "A", "hz": "Hz", "m3": "m3", "j": "GJ",
}  # fmt: skip
_PREFIXES = {0x6B: 3, 0x6D: 6, 0x67: 9}  # k, m and g, in either case


def read(text: bytes, checked: bool) -> "tuple[Message, int]":
    """The message, and how many of its lines made no sense."""
    message = Message("p1")
    message.checked = checked
    odd = 0
    if others := _read_plain(message, text):
        from . import dsmr

        odd = dsmr.read(message, others, add, set_clock)
    if not message.values:
        raise Fault("unknown_list")
    return message, odd


def _read_plain(message: Message, text: bytes) -> "list[str]":
    """Take the header, the clock and the plain lines, and give the others."""
    if max(text) > 127:  # Sanxing fills its text message with FF
        text = bytes(min(byte, 127) for byte in text)
    view = memoryview(text)
    others = []
    start = 0
    line_feed = text.find(b"\n")
    while line_feed >= 0:
        end = text.find(b"\r", start, line_feed)  # a line ends at either, or at both
        if end < 0:
            end = line_feed
        bracket = text.find(b"(", start, end)
        closed = bracket > 0 and text[end - 1] == 0x29  # ")"
        if not start:
            message.meter_type = str(view[1 : min(end, 65)], "ascii").rstrip() or None
        elif closed and text.startswith(b"0-0:1.0.0(", start):
            set_clock(message, str(view[bracket + 1 : end - 1], "ascii"))
            if not message.time:
                others.append(str(view[start:end], "ascii"))
        elif end > start and not (
            closed
            and text.startswith(b"1-0:", start)
            and add(
                message, "", str(view[start + 4 : bracket], "ascii"), view, bracket + 1, end - 1
            )
        ):
            others.append(str(view[start:end], "ascii"))
        start = end + 1
        if start >= line_feed:
            start = line_feed + 1
            line_feed = text.find(b"\n", start)
    return others


def add(message: Message, channel: str, code: str, text: "Bytes", start: int, end: int) -> bool:
    """Add text[start:end], such as 001.023*kW, under a code such as 1.7.0, if both look so.

    The value's closing bracket must stand at `end`.
    """
    three_parts = code.count(".") == 2 and ".." not in code and code.strip(".") == code
    if not three_parts or code.strip(".0123456789") or len(code) + end - start > _LONGEST:
        return False
    negative = text[start] == 0x2D  # "-"
    if negative or text[start] == 0x2B:  # "+"
        start += 1
    digits = point = 0
    for at in range(start, end + 1):
        byte = text[at]
        if 0x30 <= byte <= 0x39:
            digits = digits * 10 + byte - 0x30
        elif byte == 0x2E and at > start and not point:  # "."
            point = at + 1
        else:
            break
    if byte != 0x2A or at == start:  # "*"
        return False
    prefix = _PREFIXES.get(text[at + 1] | 0x20, 0)
    if prefix and text[at + 2] == 0x33:  # m3
        prefix = 0
    name = str(text[at + 1 + (prefix > 0) : end], "ascii")
    unit = _UNITS.get(name.lower())
    if not unit:
        return False
    if unit == "GJ":
        prefix -= 9
    elif prefix == 6 and unit in ("V", "A", "Hz"):  # no meter counts these in millions
        prefix = -3
    elif prefix == 6 and text[at + 1] == 0x6D:  # a small m
        if name.islower():  # mwh can be milli or mega
            return False
        prefix = -3
    exponent = prefix + (point and point - at)
    message.add(channel + code, -digits if negative else digits, exponent, unit)
    return True


def set_clock(message: Message, stamp: str) -> None:
    """Take YYMMDDhhmmss or YYYYMMDDhhmmss, with or without W or S."""
    digits = stamp.rstrip("WS")
    if len(digits) == 12:
        digits = "20" + digits
    if len(digits) == 14 and digits.isdigit() and digits > "19":
        fields = [int(digits[:4])]
        for at in range(4, 14, 2):
            fields.append(int(digits[at]) * 10 + int(digits[at + 1]))
        message.set_time(*fields)
        if message.time and stamp[-1] in "WS":
            message.summer = stamp[-1] == "S"


# A computer has the memory to cut out every line, and to remember what `add` makes of its code and
# unit. On a board that would double the garbage, and gain no time.
if sys.implementation.name == "cpython":
    import re
    from functools import lru_cache

    from .message import Reading

    _PLAIN = re.compile(rb"1-0:([\d.]+)\(([-+]?\d+)\.?(\d*)\*(\w+)\)")
    in_place = _read_plain

    def _read_plain(message: Message, text: bytes) -> "list[str]":
        rest = []
        for line in text[: text.rfind(b"\n")].splitlines():
            match = len(line) <= _LONGEST + len("1-0:()") and _PLAIN.fullmatch(line)
            if match and (meaning := _meaning(*match.group(1, 4))):
                name, (code, _, exponent, unit) = meaning
                reading = Reading(code, int(match[2] + match[3]), exponent - len(match[3]), unit)
                message.values.setdefault(name, reading)
            else:
                rest.append(line)
        return in_place(message, b"\n".join(rest) + b"\n")

    def _meaning(code: bytes, unit: bytes) -> "tuple[str, Reading] | None":
        sample = Message("p1")
        add(sample, "", code.decode(), b"1*%s)" % unit, 0, len(unit) + 2)
        return next(iter(sample.values.items()), None)

    _meaning = lru_cache(256)(_meaning)
