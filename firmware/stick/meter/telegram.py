"""Write readings as the telegram of a Swedish P1 port, whatever meter they came from."""

from collections.abc import Callable

from hanport.crc import ARC, crc16
from hanport.names import describe

from ..system import zone

# The first numbers of the codes in the Swedish list, in its order.
_COUNTERS = (1, 2, 3, 4)
_MOMENTARY = (1, 2, 3, 4, 21, 22, 41, 42, 61, 62, 23, 24, 43, 44, 63, 64, 32, 52, 72, 31, 51, 71)


def compose(value_of: Callable[[str], object], utc: int, time_zone: str) -> bytearray:
    """`value_of` gives a quantity's number as MQTT has it, or None. `utc` is 0 if unknown."""
    text = bytearray(b"/HAN5hanstick\r\n\r\n")
    if utc:
        year, month, day, hour, minute, second, _ = zone.local(utc, time_zone)
        season = "S" if zone.offset(utc, time_zone) > zone.OFFSETS[time_zone] else "W"
        stamp = year % 100, month, day, hour, minute, second, season
        text.extend(("0-0:1.0.0(%02d%02d%02d%02d%02d%02d%s)\r\n" % stamp).encode())
    for pattern, groups in ("%d.8.0", _COUNTERS), ("%d.7.0", _MOMENTARY):
        for group in groups:
            code = pattern % group
            name, unit = describe(code)
            if unit and (value := value_of(name)) is not None:
                text.extend(("1-0:%s(%s)\r\n" % (code, _amount(str(value), unit))).encode())
    text.extend(b"!")
    text.extend(b"%04X\r\n" % crc16(ARC, 0, text))
    return text


def _amount(number: str, unit: str) -> str:
    """With at least the digits that the list prescribes. None is rounded away."""
    sign = "-" if number[0] == "-" else ""
    whole, _, fraction = number.lstrip("-").partition(".")
    if unit in ("V", "A"):
        return "%s%03d.%s*%s" % (sign, int(whole), fraction or "0", unit)
    width, size = 8 if unit[-1] == "h" else 4, int(whole)
    return "%s%0*d.%03d%s*k%s" % (sign, width, size // 1000, size % 1000, fraction, unit)
