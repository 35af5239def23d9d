"""A-XDR data as a flat list of leaves. Meters nest the same facts in many ways, but keep order.

A leaf is an int, bytes, a (scaler, unit) tuple, a [digits, exponent] list for a float, or None for
a null and for the opening of an array or structure. There is no recursion.
"""

import sys

from .framing import length as length
from .message import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .framing import Bytes

MAX_DEPTH = 8
_COUNTED = (2, 9, 1, 10, 12)  # a length follows: structure, octets, array and two kinds of text
# Tag: size in bytes, negative if signed. Booleans and enumerations count as integers.
_INTEGERS = {3: 1, 5: -4, 6: 4, 15: -1, 16: -2, 17: 1, 18: 2, 20: -8, 21: 8, 22: 1}


def code_of(leaf: "Any") -> "str | None":
    """C.D.E of an OBIS code, with the channel in front for a sub-meter; None for other leaves."""
    return _code(leaf) if type(leaf) is bytes and len(leaf) == 6 and leaf[5] == 255 else None


def _code(leaf: bytes) -> str:
    code = "%d.%d.%d" % (leaf[2], leaf[3], leaf[4])
    if leaf[0] > 1 or not leaf[0] and leaf[1] and leaf[2] > 1:
        return "%d:%s" % (leaf[1], code)
    return code


def sizes(fields: "dict[str, Any]", *groups: int) -> "list[int]":
    """The momentary values of these OBIS groups, without signs. One that is not sent is 0."""
    found = []
    for group in groups:
        value = fields.get("%d.7.0" % group)
        found.append(abs(value) if type(value) is int else 0)
    return found


def flatten(data: "Bytes", at: int) -> "list[Any]":
    """The leaves of the one value that fills `data` from `at` to its very end."""
    leaves: "list[Any]" = []
    if walk(data, at, leaves) != len(data):
        raise Fault("malformed")
    return leaves


def walk(data: "Bytes", at: int, leaves: "list[Any]", opening: "Any" = None) -> int:
    """Add the leaves of the value at `at`, and give its end."""
    outer: "list[int]" = []  # how many elements each enclosing container has left
    left = 1
    end = len(data)
    while left and at < end:
        left -= 1
        tag = data[at]
        at += 1
        leaf: "Any" = None
        if tag == 2 and data[at] == 2 and data[at + 1] == 15 and data[at + 3] == 22:
            leaf = (data[at + 2] ^ 128) - 128, data[at + 4]
            at += 5
        elif tag in _COUNTED:
            size = data[at]
            at += 1
            if size > 127:
                size, at = length(data, at - 1)
            if tag > 2:
                leaf = bytes(data[at : at + size]) if size < end else None
                at += size
            elif len(outer) < MAX_DEPTH:
                leaf = opening
                outer.append(left)
                left = size
            else:
                raise Fault("too_deep")
        elif tag in _INTEGERS:
            size = _INTEGERS[tag]
            leaf = data[at] - 256 if size < 0 and data[at] > 127 else data[at]
            stop = at + abs(size)
            while (at := at + 1) < stop:
                leaf = leaf << 8 | data[at]
        elif tag:
            from . import scalars

            leaf, at = scalars.read(tag, data, at)
        leaves.append(leaf)
        while not left and outer:
            left = outer.pop()
    if left:
        raise Fault("malformed")
    return at


# A meter repeats its codes, so a computer remembers them. On a board, heap is dearer than time.
if sys.implementation.name == "cpython":
    from functools import lru_cache

    _code = lru_cache(256)(_code)
