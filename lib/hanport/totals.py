"""The power in each direction, for meters that send it only by phase, or as one sum."""

from .message import whole

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .message import Message


def add_power(message: "Message", learned: "dict[str, Any]") -> None:
    """Add `power_import` and `power_export` where they follow from the rest."""
    values = message.values
    net = _sum(message, "power_net")
    if not net and "power_absolute" in values and "power_import_l1" not in values:
        sign = _direction(values, learned)
        _, digits, exponent, _ = values["power_absolute"]
        net = (sign * digits, exponent) if sign else None
    for code, name, sign in ("1.7.0", "power_import", 1), ("2.7.0", "power_export", -1):
        if total := (max(sign * net[0], 0), net[1]) if net else _sum(message, name):
            message.add(code, total[0], total[1], "W")


def _sum(message: "Message", name: str) -> "Any":
    """Digits and exponent: as sent, or else of the phases together, if none can be missing."""
    values = message.values
    if name in values:
        return values[name][1:3]
    if name + "_l1" not in values or ".7.0" in str(message.unread):
        return None
    total = 0
    for phase in "_l1", "_l2", "_l3":
        if part := values.get(name + phase):
            total += whole(part.digits, part.exponent + 3)
    return total, -3


def _direction(values: "dict[str, Any]", learned: "dict[str, Any]") -> int:
    """1 or -1 for an absolute power, which flows the way of the counter that moved last. Or 0."""
    if export := values.get("power_export"):
        return -1 if export.digits else 1
    drawn, fed = before = learned.get("counters", (None, 0))
    if "energy_import" in values:
        drawn, fed = values["energy_import"].digits, values.get("energy_export", (0, 0))[1]
        learned["counters"] = drawn, fed
        if before[0] is not None and (drawn > before[0]) != (fed > before[1]):
            learned["sign"] = 1 if drawn > before[0] else -1
        return int(learned.get("sign", 0)) if fed else 1
    return int(drawn is not None and not fed)  # between counters, only for a house that never feeds
