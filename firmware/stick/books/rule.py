"""The capacity tariff: one rule, shaped by the `tariff_` settings. An hour's Wh is its mean W."""

from typing import Any

from ..system import zone
from .peaks import Peak


def easter(year: int) -> int:
    """Its Sunday, in days since 1970. This is Gauss's rule, which holds from 1900 to 2099."""
    moon = (19 * (year % 19) + 24) % 30
    moon -= moon == 29 or moon == 28 and year % 19 > 10
    full = zone.midnight(year, 3, 21) // 86400 + moon
    return full + 7 - (full + 4) % 7


def _holiday(holidays: list[str], local: tuple[int, ...]) -> bool:
    year, month, day, _, _, _, weekday = local
    return bool(holidays) and (
        "%02d-%02d" % (month, day) in holidays
        or "easter%+d" % (zone.midnight(year, month, day) // 86400 - easter(year)) in holidays
        or (month, weekday) == (6, 4)
        and 19 <= day <= 25
        and "midsummer-eve" in holidays
    )


def weight(settings: dict[str, Any], local: tuple[int, ...]) -> int:
    """How many percent of an hour count."""
    _, month, _, hour, _, _, weekday = local

    def within(start: int, end: int) -> bool:
        return start <= hour < end if start < end else not end <= hour < start

    if (
        not settings["tariff_enabled"]
        or month not in settings["tariff_months"]
        or weekday + 1 not in settings["tariff_weekdays"]
        or _holiday(settings["tariff_holidays"], local)
        or not within(*settings["tariff_hours"])
    ):
        return 0
    return int(settings["tariff_night_weight"]) if within(*settings["tariff_night_hours"]) else 100


def standing(
    settings: dict[str, Any], month: tuple[int, ...], peaks: list[Peak], missing: int
) -> dict[str, Any]:
    """A month's peaks, their mean and its step."""
    found: dict[str, Any] = {"month": "%04d-%02d" % month}
    if missing:
        found["missing_hours"] = missing
    total, count = 0, len(peaks) or 1
    for rank, peak in enumerate(peaks):
        name = "peak_%d" % (rank + 1)
        found[name] = peak.watts
        found[name + "_start"] = zone.iso(peak.hour * 3600)
        found[name + "_estimated"] = peak.estimated
        total += peak.watts
    if peaks:
        found["mean"] = total // count
    if steps := settings["tariff_enabled"] and settings["tariff_steps"]:
        passed = [0] + [step for step in steps if step * count <= total]
        found.update(step=len(passed), step_from=passed[-1])
        if len(passed) <= len(steps):
            found["step_to"] = steps[len(passed) - 1]
    return found
