"""Lists that come with no codes: their owner names the values, or is shown them."""

from .axdr import walk
from .lists import positional
from .message import Fault, decimal, printable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from .framing import Bytes

    Fields = tuple[dict[str, Any], dict[str, Any]]

_MOST_VALUES = 100
_MOST_UNKNOWN = 3


def codes(text: str) -> "list[tuple[str, int]]":
    """Each code and power of ten in a text such as "-,1.7.0,32.7.0:-1". Raises ValueError."""
    found = []
    for entry in text.split(","):
        code, colon, power = entry.partition(":")
        exponent = int(power) if colon else 0
        if entry != "-":
            c, d, e = bytes(map(int, code.split(".")))
            if code != "%d.%d.%d" % (c, d, e) or abs(exponent) > 6:
                raise ValueError
        found.append((code, exponent))
    return found


def read(
    apdu: "Bytes",
    body: int,
    lists: "Iterable[str]",
    unknown: "dict[int, list[Any]] | None",
    otherwise: "Fields",
) -> "Fields":
    """By the one of `lists` that has as many values. A few of the `unknown` ones are kept."""
    sent: "list[Any]" = []
    walk(apdu, body, sent, ())
    sent = [leaf for leaf in sent if type(leaf) is not tuple]  # arrays and scalers are no values
    for text in lists:
        if text.count(",") + 1 == len(sent):
            fields, stated = {}, {}
            for (code, exponent), value in zip(codes(text), sent):
                fields[code], stated[code] = value, (exponent, None)
            fields.pop("-", None)
            return fields, stated
    try:
        return otherwise if otherwise[0] else (positional(sent), {})
    except Fault:
        if unknown is not None and 0 < len(sent) <= _MOST_VALUES:
            if len(unknown) >= _MOST_UNKNOWN and len(sent) not in unknown:
                unknown.clear()
            unknown[len(sent)] = list(map(_shown, sent))
        raise


def _shown(leaf: "Any") -> "int | str | None":
    if type(leaf) is list:  # a float
        return decimal(*leaf)
    return printable(leaf[:20]) if type(leaf) is bytes else leaf
