"""What the capacity tariff's settings may be."""

from typing import Any

from ..system import kinds
from . import typed

_MOST_STEPS = 20


def _some(value: Any, low: int, high: int) -> list[int]:
    numbers = sorted({typed.whole(item, low, high) for item in typed.items(value)})
    typed.need(numbers)
    return numbers


def _hours(value: Any, low: int, high: int) -> list[int]:
    ends = [str(item).replace(":00", "") for item in typed.items(value, ",;-–")]
    start, end = [typed.whole(each, low, high) for each in ends]
    typed.need(start != end and start < high)
    return [start, end]


def _holiday(word: str, low: int, high: int) -> str:
    word = word.replace("påske", "easter").replace("påsk", "easter")
    if word.startswith("easter"):
        return "easter%+d" % typed.whole(word[6:] or 0, low, high)
    if word in ("midsummer-eve", "midsommarafton", "midtsommeraften"):
        return "midsummer-eve"
    parts = word.rstrip(".").replace("/", ".").replace("-", ".").split(".")
    day, month = [typed.whole(part, 1, 31) for part in parts]
    if "-" in word and day <= 12:  # with a hyphen the month comes first, if it can
        day, month = month, day
    typed.date(2028, month, day)
    return "%02d-%02d" % (month, day)


def _holidays(value: Any, low: int, high: int) -> list[str]:
    return sorted({_holiday(typed.text(item).lower(), low, high) for item in typed.items(value)})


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
    kinds.SOME: (_some, "one or more numbers from {} to {}"),
    kinds.HOURS: (_hours, "two different whole hours, such as 7-19"),
    kinds.HOLIDAYS: (_holidays, "dates such as 12-24 or 24.12, easter+1 or midsummer-eve"),
    kinds.PERCENT: (_percent, "a percentage from {} to {}"),
}
