"""The A-XDR scalars other than integers and strings: floats, BCD, bits, dates and times."""

from .framing import length
from .message import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .framing import Bytes

_FLOATS = {23: (4, 23), 24: (8, 52)}  # tag: bytes, fraction bits
_OCTETS = {25: 12, 26: 5, 27: 4}  # tag: bytes


def read(tag: int, data: "Bytes", at: int) -> "tuple[object, int]":
    """The leaf that starts at `at`, and where it ends."""
    if tag in _FLOATS:
        size, fraction = _FLOATS[tag]
        return _float(int.from_bytes(data[at : at + size], "big"), 8 * size, fraction), at + size
    if tag in _OCTETS:
        return bytes(data[at : at + _OCTETS[tag]]), at + _OCTETS[tag]
    if tag == 13:
        return (data[at] >> 4) * 10 + (data[at] & 15), at + 1
    if tag == 4:
        bits, at = length(data, at)
        return None, at + (bits + 7) // 8
    raise Fault("malformed")


def _float(bits: int, width: int, fraction: int) -> "list[int] | None":
    """The shortest decimal that an IEEE 754 value stands for; None if it can be no reading."""
    sign, bits = divmod(bits, 1 << width - 1)
    if not bits:
        return [0, 0]
    power = (bits >> fraction) - (1 << width - fraction - 2) + 1
    if abs(power) > 64:  # infinity and NaN too
        return None
    one = 1 << fraction
    # The value is top / bottom, and its neighbours lie `step` / bottom away.
    step = 1 << max(power - fraction, 0)
    top, bottom = (one + bits % one) * step, 1 << max(fraction - power, 0)
    exponent = 0
    while True:
        digits = (2 * top + bottom) // (2 * bottom)
        if 2 * abs(digits * bottom - top) < step:
            return [-digits if sign else digits, exponent]
        top, step, exponent = top * 10, step * 10, exponent - 1
