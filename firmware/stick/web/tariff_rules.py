"""What the capacity tariff's amounts may be."""

from typing import Any

from ..system import kinds
from . import typed

_MOST_STEPS = 20


def _steps(value: Any, low: int, high: int) -> list[int]:
    """A list is in W. Text is in kW, where a lone comma between digits is a decimal comma."""
    if isinstance(value, list):
        steps = [typed.whole(item, low, high) for item in typed.items(value)]
    else:
        steps = []
        for word in typed.items(str(value).lower().replace("kw", " "), ";"):
            word = word.strip(",")
            listed = word.count(",") > 1 or "." in word
            steps += [
                typed.thousandths(item) for item in (word.split(",") if listed else [word]) if item
            ]
    typed.need(all(low <= step <= high for step in steps))
    typed.need(steps == sorted(set(steps)) and len(steps) <= _MOST_STEPS)
    return steps


def _target(value: Any, low: int, high: int) -> int | None:
    """In W. Text is in kW if it says so, or if it has no unit and is too low to be in W."""
    if value is None or value == "":
        return None
    if isinstance(value, str):
        number = value.lower().strip().rstrip("kw")
        watts = typed.thousandths(number.lstrip("+"))
        if "kw" in value.lower() or "w" not in value.lower() and watts < 1000 * low:
            value = watts
    return typed.whole(value, low, high, "w")


def _percent(value: Any, low: int, high: int) -> int:
    text = typed.text(str(value))
    fraction = "%" not in text and ("," in text or "." in text) and text[0] not in "+-"
    if fraction and typed.thousandths(text) <= 1000:
        return typed.thousandths(text) // 10
    return typed.whole(text, low, high, "%")


RULES = {
    kinds.TARGET: (_target, "empty, or whole watts from {} to {}, or text such as 5 kW"),
    kinds.STEPS: (_steps, "rising limits from 0,1 to 1000 kW, such as 2; 5; 7,5"),
    kinds.PERCENT: (_percent, "a percentage from {} to {}"),
}
