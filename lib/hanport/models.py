"""The scales of a frame that states none: its model's, as far as physics allows."""

from .axdr import sizes
from .message import whole

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .message import Message

    Table = dict[str, Any]

# First guesses, as powers of ten. A row is how "LIST_ID TYPE" begins, how it ends, a unit and its
# exponent. Later rows overrule earlier ones, and None leaves it to guess.py.
_MODELS: "list[Any]" = [
    "KFM", "", "V", -1,
    "KFM", "", "A", -3,
    "Kamstrup", "", "V", 0,
    "Kamstrup", "", "A", -2,
    "Kamstrup", "", "Wh", 1,
    "Kamstrup", "", "", -2,  # power factor
    "Kamstrup", "090", "Wh", 0,  # Swedish meters
    "Kamstrup", "092", "Wh", 0,
]  # fmt: skip
# How the models begin that may have transformers, and then count finer than the table says.
_MILLIAMPERES = ("Kamstrup_V0001 ", "Kamstrup_V0001 685")
_PROOFS = 3  # messages in a row, since power and current are not sampled at the same instant


def scales_of(
    message: "Message", fields: "dict[str, Any]", given: "dict[str, int]", learned: "dict[str, Any]"
) -> "dict[str, Any]":
    """Exponents by unit. Those that are `given` overrule all else."""
    scales: "dict[str, Any]" = {"V": None, "A": None, "Hz": None, "": -3, "W": 0, "Wh": 0}
    model = "%s %s" % (message.list_id, message.meter_type or "")
    for row in range(0, len(_MODELS) if message.list_id else 0, 4):
        if model.startswith(_MODELS[row]) and model.endswith(_MODELS[row + 1]):
            scales[_MODELS[row + 2]] = _MODELS[row + 3]
    if message.meter_id and message.meter_id != learned.get("meter"):
        learned.clear()
        learned["meter"] = message.meter_id
    if scales["A"] is not None:
        volts = max(sizes(fields, 32, 52, 72))
        if volts and not 50 <= whole(volts, scales["V"]) < 800:
            scales["V"] = None
            message.corrected = "V"
        scales.update(given)
        if shift := _weigh(message, fields, scales, learned):
            scales["A"] += shift
            message.corrected += "A"
        elif model[:18] in _MILLIAMPERES:
            scales["A"] = None
    scales.update(given)
    return scales


def _weigh(message: "Message", fields: "Table", scales: "Table", learned: "Table") -> "int | None":
    """The power of ten by which the currents must be raised to fit the power."""
    volts, amperes = sizes(fields, 32, 52, 72), sizes(fields, 31, 51, 71)
    watts = whole(sum(sizes(fields, 1, 2)), scales["W"])
    apparent = whole(230 * sum(amperes), scales["A"] + 3)  # in thousandths
    shift = None
    if watts > 200 and apparent:
        for power in range(-3, 4):
            if 900 * watts < whole(apparent, power) < 3000 * watts:
                shift = power
        # Too much current can be solar on one phase, unless no fuse carries it. Too little can be
        # a phase whose current is missing.
        if (shift or 0) < 0 and whole(max(amperes), scales["A"]) > 125:
            return shift
        if shift and (shift < 0 or any(volts[1:] + amperes[1:]) and not all(amperes)):
            shift = None
    # The highest that has lasted counts, since solar power can make any lower one look right.
    learned["run"] = learned["run"] + 1 if learned.get("shift", -1) == shift else 1
    learned["shift"] = shift
    if shift is not None and learned["run"] >= _PROOFS:
        learned["excess"] = max(shift, learned.get("excess", 0))
    message.excess = learned.get("excess")
    return shift if message.excess is None else message.excess
