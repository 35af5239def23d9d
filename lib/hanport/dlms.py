"""The meaning of a DLMS data notification: which number is what, and at which scale."""

from .axdr import code_of as code_of
from .axdr import flatten
from .message import Fault, Message, printable
from .names import describe

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from .framing import Bytes

    Fields = tuple[dict[str, Any], dict[str, Any]]

_UNITS = {
    13: "m3", 14: "m3", 27: "W", 28: "VA", 29: "var", 30: "Wh", 32: "varh",
    33: "A", 35: "V", 44: "Hz", 254: "", 255: "",
}  # fmt: skip
_ID_CODES = ["96.1.0", "0.0.5", "0.0.1", "42.0.0", "96.1.1"]

# Kaifa sends bare values: 9 for one phase or 13 for three, and five more with the energy.
_KAIFA = "0.2.129 96.1.0 96.1.7 1.7.0 2.7.0 3.7.0 4.7.0 31.7.0 %s 1.0.0 1.8.0 2.8.0 3.8.0 4.8.0"
_THREE_PHASES = "51.7.0 71.7.0 32.7.0 52.7.0 72.7.0"

_SCALED_AS = {"varh": "Wh", "var": "W", "VA": "W"}


def read(
    apdu: "Bytes",
    scales: "dict[str, int]",
    learned: "dict[str, Any]",
    list_codes: "Sequence[str]" = (),
    unknown: "dict[int, list[Any]] | None" = None,
) -> Message:
    at = 6 if apdu[5] == 9 else 5  # Kaifa and early Kamstrup put a tag before the header's time
    body = at + 1 + apdu[at]
    fields, stated = _fields(apdu, body, list_codes, unknown)
    message = Message("dlms")
    for clock in bytes(apdu[at + 1 : body]), fields.pop("1.0.0", None):
        if type(clock) is bytes and len(clock) == 12:
            message.set_time(clock[0] << 8 | clock[1], clock[2], clock[3], *clock[5:8])
    if (apdu[at] or clock) and not message.time:
        message.unread.append("1.0.0")
    type_code = "96.1.7"
    if "0.2.129" in fields:
        message.list_id = _text(fields.pop("0.2.129"))
        if (message.list_id or "").startswith("Kamstrup"):
            type_code = "96.1.1"  # a serial number on other makes
    if type_code in fields:
        message.meter_type = _text(fields.pop(type_code))
    for code in _ID_CODES:
        if code in fields:
            meter_id = _text(fields.pop(code))
            message.meter_id = message.meter_id or meter_id
    _add_numbers(message, fields, stated, scales, learned)
    if not message.values:
        raise Fault("unknown_list")
    return message


def _fields(
    apdu: "Bytes", body: int, list_codes: "Sequence[str]", unknown: "dict[int, list[Any]] | None"
) -> "Fields":
    """Values by code, and the scaler and unit of those that have them."""
    if apdu[body + 1] == 2 and apdu[body + 2] == 22 and apdu[body + 6 : body + 9] == b"\2\2\0":
        from . import untagged

        return _coded(untagged.flatten(apdu, body))
    leaves = flatten(apdu, body)
    if len(leaves) > 3 and type(leaves[3]) is int and leaves[:3] == [None] * 3:
        from . import lists

        return lists.described(leaves)
    fields, stated = _coded(leaves)
    if len(fields) < 2:  # a bare list may still open with the code of its sender
        fields = fields or _kaifa(leaves[1:])
        if list_codes or not fields:
            from . import named

            return named.read(apdu, body, list_codes, unknown, (fields, stated))
    return fields, stated


def _coded(leaves: "list[Any]") -> "Fields":
    fields: "dict[str, Any]" = {}
    stated = {}
    bare = {}
    code = before = None
    for leaf in leaves:
        kind = type(leaf)
        if kind is bytes and (found := code_of(leaf)):
            code = found
        elif code:
            before = None
            if code not in fields:
                fields[code] = leaf
                before = code
            code = None
        else:
            if before and kind is tuple:
                stated[before] = leaf
            elif kind is bytes and leaf and min(leaf) > 31:
                # Kamstrup opens with a bare list id; Austrian Kaifa closes with a bare number.
                bare["0.0.1" if fields else "0.2.129"] = leaf
            before = None
    if not (fields and bare):
        return fields, stated
    bare.update(fields)
    return bare, stated


def _kaifa(values: "list[Any]") -> "dict[str, Any]":
    if len(values) == 1:
        return {"1.7.0": values[0]}
    if len(values) in (9, 14, 13, 18) and (_text(values[0]) or "").startswith("KFM"):
        phases = "32.7.0" if len(values) in (9, 14) else _THREE_PHASES
        return dict(zip((_KAIFA % phases).split(), values))
    return {}


def _text(leaf: "Any") -> "str | None":
    if isinstance(leaf, int):
        return str(leaf)
    return printable(leaf) if isinstance(leaf, bytes) else None


def _add_numbers(
    message: Message,
    fields: "dict[str, Any]",
    stated: "dict[str, Any]",
    given: "dict[str, int]",
    learned: "dict[str, Any]",
) -> None:
    for code in fields:
        value = fields[code]
        if type(value) is int:
            exponent = 0
        elif type(value) is list:
            value, exponent = value
        else:
            message.unread.append(code)
            continue
        if code in stated:
            scale, unit_code = stated[code]
            unit = describe(code)[1] or "" if unit_code is None else _UNITS.get(unit_code)
        else:
            scale = 0
            unit = describe(code)[1]
            if unit is None:
                unit = ""
            elif type(fields[code]) is int:  # a float brings its own scale
                if not message.scales:
                    from . import models

                    message.scales = models.scales_of(message, fields, given, learned)
                if message.scales.get(unit, 0) is None:
                    from . import guess

                    guess.complete(message.scales, fields, message, learned)
                scale = message.scales.get(_SCALED_AS.get(unit, unit), 0)
        if unit is None or unit == "VAh":
            message.unread.append(code)
        else:
            message.add(code, value, exponent + scale, unit)
