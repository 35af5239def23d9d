"""Ready-made tariff rules."""

from typing import Any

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


def presets() -> dict[str, dict[str, Any]]:
    rules = {}
    for name, differences in _PRESETS.items():
        rules[name] = settings.defaults(settings.RULE)
        if name != "norway":
            rules[name]["tariff_steps"] = []
        for key, value in differences.items():
            rules[name]["tariff_" + key] = value
    return rules
