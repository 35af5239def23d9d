"""The ratio of a current transformer, for meters that leave it out of their numbers."""

from .message import Reading

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .message import Message


def apply(message: "Message", ratio: int) -> None:
    """Multiply current, power and energy, but not voltage or what a sub-meter counts."""
    for name, (obis, digits, exponent, unit) in message.values.items():
        if unit in ("A", "W", "var", "VA", "Wh", "varh") and ":" not in obis:
            message.values[name] = Reading(obis, digits * ratio, exponent, unit)
