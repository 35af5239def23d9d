"""What the capacity tariff's settings may be."""

from typing import Any

from ..system import zone
from . import typed


def _some(value: Any, high: int) -> list[int]:
    numbers = sorted({typed.whole(item, 1, high) for item in typed.items(value)})
    typed.need(numbers)
    return numbers


def _window(value: Any) -> list[int]:
    start, end = [
        typed.whole(str(item).replace(":00", ""), 0, 24) for item in typed.items(value, ",;-–")
    ]
    typed.need(start != end and start < 24)
    return [start, end]


def _holidays(value: Any) -> list[str]:
    days = set()
    for item in typed.items(value):
        word = typed.text(item).lower()
        if word.startswith("easter"):
            days.add("easter%+d" % typed.whole(word[6:] or 0, -60, 60))
            continue
        if word == "midsummer-eve":
            days.add(word)
            continue
        # 24.12 is how the Nordic countries write it. With a hyphen, the month comes first.
        parts = reversed(word.rstrip(".").split(".")) if "." in word else word.split("-")
        month, day = [typed.whole(part, 1, 31) for part in parts]
        typed.need(zone.fields(zone.midnight(2028, month, day))[1:3] == (month, day))
        days.add("%02d-%02d" % (month, day))
    return sorted(days)


def _steps(value: Any) -> list[int]:
    """A list is in W. Text is in kW, where a lone comma between digits is a decimal comma."""
    if isinstance(value, list):
        steps = [typed.whole(item, 1, 10**7) for item in typed.items(value)]
    else:
        steps = []
        for word in typed.items(str(value).lower().replace("kw", " "), ";"):
            word = word.strip(",")
            listed = word.count(",") > 1 or "." in word
            steps += [
                typed.thousandths(item) for item in (word.split(",") if listed else [word]) if item
            ]
    typed.need(all(100 <= step <= 10**6 for step in steps))
    typed.need(steps == sorted(set(steps)) and len(steps) <= 20)
    return steps


def _target(value: Any) -> int | None:
    return None if value is None or value == "" else typed.whole(value, 100, 10**6, "w")


def _percent(value: Any) -> int:
    text = typed.text(str(value))
    if "%" not in text and ("," in text or "." in text) and typed.thousandths(text) <= 1000:
        return typed.thousandths(text) // 10
    return typed.whole(text, 0, 100, "%")


_WINDOW = _window, "two different whole hours, such as 7-19"
RULES = {
    "price_plan": (lambda value: typed.exact(value, 900), "text of at most 900 bytes"),
    "tariff_enabled": (typed.flag, "true or false"),
    "tariff_target": (_target, "empty, or whole watts from 100 to 1000000"),
    "tariff_peaks": (lambda value: typed.whole(value, 1, 10), "a number from 1 to 10"),
    "tariff_one_per_day": (typed.flag, "true or false"),
    "tariff_months": (lambda value: _some(value, 12), "one or more months from 1 to 12"),
    "tariff_weekdays": (lambda value: _some(value, 7), "one or more days from 1 (Monday) to 7"),
    "tariff_holidays": (_holidays, "dates such as 12-24 or 24.12, easter+1 or midsummer-eve"),
    "tariff_hours": _WINDOW,
    "tariff_night_hours": _WINDOW,
    "tariff_night_weight": (_percent, "a percentage from 0 to 100"),
    "tariff_steps": (_steps, "rising limits from 0,1 to 1000 kW, such as 2; 5; 7,5"),
}
