"""The capacity tariff: one rule, shaped by the `tariff_` settings. An hour's Wh is its mean W."""

import json
from typing import Any

from ..meter.live import Live
from ..system import zone
from ..system.clock import Clock
from . import running_hour
from .hour import OpenHour
from .peaks import Peak, Peaks
from .track import Track

_WATTS_PER_100_A = {"1x230": 23_000, "3x230": 39_850, "3x400": 69_000}
_KAMSTRUP_THREE_WIRES = "684112"


def report(
    settings: dict[str, Any], peaks: Peaks, track: Track, hour: OpenHour, live: Live, clock: Clock
) -> str:
    """The `tariff` topic."""
    used, estimated = running_hour.used(track, hour, clock)
    watts, wiring = track.watts or 0, connection(settings, live)
    most = settings["fuse"] * _WATTS_PER_100_A[wiring] // 1000 * 10
    found = outlook(settings, peaks.highest, clock.now(), used, watts, most)
    if used is not None:
        found["estimated"] = estimated
    found["connection"] = wiring
    return json.dumps(found)


def connection(settings: dict[str, Any], live: Live) -> str:
    """The setting, or else what the meter's quantities and type tell."""
    if settings["connection"] != "auto":
        return str(settings["connection"])
    first, second, third = [
        ["%s_l%d" % (name, phase) in live.quantities for name in ("voltage", "current")]
        for phase in (1, 2, 3)
    ]
    if any(first) and not any(third):
        return "1x230"
    # A three-wire Aidon sends no second current, and a Kaifa no second voltage.
    three_wires = second != third or (live.meter_type or "").startswith(_KAMSTRUP_THREE_WIRES)
    return "3x230" if three_wires else "3x400"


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


def standing(settings: dict[str, Any], peaks: list[Peak]) -> dict[str, Any]:
    """A month's peaks, their mean and its step."""
    found: dict[str, Any] = {}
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


def outlook(
    settings: dict[str, Any],
    peaks: list[Peak],
    now: int,
    used: int | None,
    watts: int,
    most: int,
) -> dict[str, Any]:
    """Where the month stands, given this hour's `used` Wh, the power now and the most possible."""
    local = zone.local(now, settings["time_zone"])
    percent = weight(settings, local)
    found = standing(settings, peaks)
    found.update(month="%04d-%02d" % local[:2], counts=percent > 0)
    target = settings["tariff_enabled"] and settings["tariff_target"] or 0
    if target:
        found["target"] = target
    if used is not None:
        # This hour would push out today's peak, or else the lowest one if all places are taken.
        one_per_day = settings["tariff_one_per_day"]
        rivals = [peak.watts for peak in peaks if peak.day != local[2] or not one_per_day]
        staying = rivals[: settings["tariff_peaks"] - 1]
        places, limit = len(staying) + 1, found.get("step_to")
        kept = sum([peak.watts for peak in peaks]) * places // (len(peaks) or 1)
        allowed = max(limit * places - 1 if limit else kept, target * places - 1) - sum(staying)
        left = 3600 - now % 3600
        headroom = (allowed * 100 // percent - used) * 3600 // left if percent else most
        found.update(used=used, forecast=used + watts * left // 3600)
        if limit or target or peaks or not percent:  # else there is no mean yet to stay under
            found["headroom"] = max(0, min(headroom, most))
    return found
