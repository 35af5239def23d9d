"""Ready-made tariff rules."""

from collections.abc import Iterator
from typing import Any

from .. import Refusal
from ..system import settings

_WINTER = [1, 2, 3, 11, 12]
_WORKDAYS = [1, 2, 3, 4, 5]
_HOLIDAYS = ["01-01", "01-06", "12-24", "12-25", "12-26", "12-31"]
# How each differs from Norway's rule. The Swedish ones have no steps.
_PRESETS: dict[str, dict[str, Any]] = {
    "norway": {},
    "sweden_three_peaks": {},
    "sweden_one_peak": {"peaks": 1},
    "sweden_half_night": {"night_weight": 50},
    "sweden_weekdays": {"weekdays": _WORKDAYS, "hours": [7, 19], "one_per_day": False},
    "sweden_winter": {
        "months": _WINTER, "weekdays": _WORKDAYS, "hours": [7, 19], "holidays": _HOLIDAYS,
    },
}  # fmt: skip


def rule_of(name: object) -> dict[str, Any]:
    if not isinstance(name, str) or name not in _PRESETS:
        wanted = "tariff_preset must be one of: %s." % ", ".join(sorted(_PRESETS))
        raise Refusal(wanted, 400, "tariff_preset")
    rule = settings.defaults(settings.RULE)
    if name != "norway":
        rule["tariff_steps"] = []
    for key, value in _PRESETS[name].items():
        rule["tariff_" + key] = value
    return rule


def each() -> Iterator[tuple[str, dict[str, Any]]]:
    """Each name and rule, made one at a time."""
    for name in _PRESETS:
        yield name, rule_of(name)
