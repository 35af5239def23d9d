"""What the settings for the tariff's days and hours may be."""

from typing import Any

from ..system import kinds
from . import typed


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


RULES = {
    kinds.SOME: (_some, "one or more numbers from {} to {}"),
    kinds.HOURS: (_hours, "two different whole hours, such as 7-19"),
    kinds.HOLIDAYS: (_holidays, "dates such as 12-24 or 24.12, easter+1 or midsummer-eve"),
}
