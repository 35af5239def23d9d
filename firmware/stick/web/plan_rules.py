"""What a price plan may be. Only the portal uses it; docs/formats.md describes it."""

import json
from typing import Any

from ..system import kinds
from . import typed

_AREAS = ("", "NO1", "NO2", "NO3", "NO4", "NO5", "SE1", "SE2", "SE3", "SE4")
_NORWEGIAN = ("support", "norgespris", "fixed")
_SWEDISH = ("hourly", "quarterly", "monthly_mean", "fixed")
_DAYS = ("working_days", "weekdays", "all")
_MOST_BRACKETS = 80  # more than a sound plan has room for, and each takes heap


def _parsed(text: str) -> Any:
    typed.need(text.count("[") + text.count("{") <= _MOST_BRACKETS)
    plan = json.loads(text)
    again = json.dumps(plan)  # MicroPython overlooks missing and stray separators
    typed.need(isinstance(plan, dict) and all(text.count(c) == again.count(c) for c in ",:"))
    return plan


def _day(value: Any) -> None:
    typed.need(isinstance(value, str))
    year, month, day = [int(part) for part in value.split("-")]
    typed.need(value == "%04d-%02d-%02d" % (year, month, day) and year <= 9999)
    typed.date(year, month, day)


def _rate(entries: Any, stepped: bool) -> None:
    typed.need(isinstance(entries, list))
    for entry in entries:
        typed.need(isinstance(entry, list) and 2 <= len(entry) <= 3)
        typed.need(isinstance(entry[1], list) == stepped)
        for amount in entry[1] if stepped else entry[1:2]:
            typed.need(not isinstance(amount, bool) and abs(amount) < 10**6)
        for day in entry[:1] + entry[2:]:
            _day(day)


def _earlier(terms: Any, schemes: tuple[str, ...]) -> None:
    typed.need(isinstance(terms, dict))
    for term, periods in terms.items():
        typed.need(isinstance(periods, list))
        before = ""
        for until, value in periods:
            _day(until)
            typed.need(until > before and isinstance(value, str))
            typed.need(term != "scheme" or value in schemes)
            before = until


def _high(window: Any) -> None:
    typed.need(isinstance(window, dict) and window.get("days", "all") in _DAYS)
    for key, low, high in ("months", 1, 12), ("hours", 0, 24):
        first, last = window.get(key, (low, high))
        typed.need(first in range(low, high + 1) and last in range(low, high + 1))


def _plan(value: Any, _: int, longest: int) -> str:
    text = typed.exact(value, longest)
    plan = _parsed(text or "{}")
    area, rates = plan.get("area", ""), plan.get("rates", {})
    typed.need(area in _AREAS and isinstance(rates, dict))
    schemes = {"NO": _NORWEGIAN, "SE": _SWEDISH}.get(area[:2], _NORWEGIAN + _SWEDISH)
    _earlier(plan.get("earlier", {}), schemes)
    _high(plan.get("high", {}))
    for key, choices in (
        ("scheme", schemes),
        ("region", ("south", "north", "finnmark")),
        ("days", _DAYS),
        ("cabin", (False, True)),
        ("lowerTax", (False, True)),
    ):
        typed.need(key not in plan or plan[key] in choices)
    for name, entries in rates.items():
        _rate(entries, name.startswith("capacity"))
    return text


RULES = {
    kinds.PLAN: (_plan, "empty, or a plan in JSON as the Cost page saves it, of at most {1} bytes")
}
