"""Lists whose values stand apart from their codes: Swiss descriptors and Slovenian positions."""

from .axdr import code_of
from .message import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_ISKRA_POWER = (1, 2, 3, 4, 32, 52, 72, 31, 51, 71, 21, 41, 61, 22, 42, 62)
_ISKRA_ENERGY = "96.3.10 96.14.0 1.8.0 1.8.1 1.8.2 2.8.0 2.8.1 2.8.2 3.8.0 4.8.0"


def described(leaves: "list[Any]") -> "tuple[dict[str, Any], dict[str, tuple[int, int]]]":
    """Values and scalers by code, for a list that opens with an array of descriptors.

    A descriptor is five leaves: its opening, class, code, attribute and index. The first one
    stands for the array itself, so n descriptors are followed by n - 1 values.
    """
    count, rest = divmod(len(leaves) - 1, 6)
    fields: "dict[str, Any]" = {}
    stated = {}
    for index in range(1, count):
        at = 2 + 5 * index
        name = leaves[at + 2]
        value = leaves[1 + 5 * count + index]
        if rest or leaves[at] is not None or type(name) is not bytes:
            raise Fault("unknown_list")
        code = code_of(name)
        if code and leaves[at + 3] == 2:  # the attribute that holds the value
            fields.setdefault(code, value)
        elif code and type(value) is tuple:
            stated[code] = value
    return fields, stated


def positional(values: "list[Any]") -> "dict[str, Any]":
    """Values by code for Iskra's two lists. Nothing names them, so the numbers must fit as well."""
    numbers = values[2:]
    codes = []
    # Breaker and tariff, the first two of the energy list, need not be sent as numbers.
    if numbers and type(values[0]) is bytes and set(map(type, numbers[2:])) == {int}:
        if len(numbers) == 16 and 900 < max(numbers[4:7]) < 3000:  # mains voltage, in tenths
            codes = ["%d.7.0" % group for group in _ISKRA_POWER]
        elif len(numbers) == 10 and abs(numbers[2] - numbers[3] - numbers[4]) < 3:  # two tariffs
            codes = _ISKRA_ENERGY.split()
    if not codes:
        raise Fault("unknown_list")
    return dict(zip(["42.0.0", "96.1.1"] + codes, values))
