"""Czech lists, whose codes lack the tags that would make them A-XDR.

The list is a version and an array. Each element is 02 02, then nine bare bytes of class, code and
attribute, and then the value with its tag.
"""

from .axdr import walk
from .framing import length
from .message import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .framing import Bytes


def flatten(data: "Bytes", at: int) -> "list[Any]":
    """As axdr.py would give the list if it had its tags."""
    leaves: "list[Any]" = []
    count, at = length(data, at + 5)
    for _ in range(count):
        if data[at] != 2 or data[at + 1] != 2:
            raise Fault("malformed")
        value: "list[Any]" = []
        code, at = bytes(data[at + 4 : at + 10]), walk(data, at + 11, value)
        if len(value) == 1 and not (type(value[0]) is bytes and value[0] == code):
            leaves += code, value[0]
    if at != len(data):
        raise Fault("malformed")
    return leaves
