"""The capacity tariff: one rule, shaped by the `tariff_` settings. An hour's Wh is its mean W."""

import json

from ..system import zone
from . import running_hour

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .keeper import Books, Peak


def report(books: "Books") -> str:
    """The `tariff` topic."""
    settings, (used, estimated) = books.settings, running_hour.used(books)
    watts, most = books.tracks[0].watts or 0, settings["fuse"] * 690
    found = outlook(settings, books.peaks, books.clock.now(), used, watts, most)
    if used is not None:
        found["estimated"] = estimated
    return json.dumps(found)


def weight(settings: "dict[str, Any]", local: "tuple[int, ...]") -> int:
    """How many percent of an hour count."""
    _, month, day, hour, _, _, weekday = local

    def within(start: int, end: int) -> bool:
        return start <= hour < end if start < end else not end <= hour < start

    if (
        month not in settings["tariff_months"]
        or weekday + 1 not in settings["tariff_weekdays"]
        or "%02d-%02d" % (month, day) in settings["tariff_holidays"]
        or not within(*settings["tariff_hours"])
    ):
        return 0
    return int(settings["tariff_night_weight"]) if within(*settings["tariff_night_hours"]) else 100


def standing(settings: "dict[str, Any]", peaks: "list[Peak]") -> "dict[str, Any]":
    """A month's peaks, their mean and its step."""
    found: "dict[str, Any]" = {}
    total, count = 0, len(peaks) or 1
    for rank, peak in enumerate(peaks):
        name = "peak_%d" % (rank + 1)
        found[name] = peak.watts
        found[name + "_start"] = zone.iso(peak.hour * 3600)
        found[name + "_estimated"] = peak.estimated
        total += peak.watts
    if peaks:
        found["mean"] = total // count
    if steps := settings["tariff_steps"]:
        passed = [0] + [step for step in steps if step * count <= total]
        found.update(step=len(passed), step_from=passed[-1])
        if len(passed) <= len(steps):
            found["step_to"] = steps[len(passed) - 1]
    return found


def outlook(
    settings: "dict[str, Any]",
    peaks: "list[Peak]",
    now: int,
    used: "int | None",
    watts: int,
    most: int,
) -> "dict[str, Any]":
    """Where the month stands, given this hour's `used` Wh, the power now and the most possible."""
    local = zone.local(now, settings["time_zone"])
    percent = weight(settings, local)
    found = standing(settings, peaks)
    found.update(month="%04d-%02d" % local[:2], counts=percent > 0)
    if used is not None:
        # This hour would push out today's peak, or else the lowest one if all places are taken.
        one_per_day = settings["tariff_one_per_day"]
        rivals = [peak.watts for peak in peaks if peak.day != local[2] or not one_per_day]
        staying = rivals[: settings["tariff_peaks"] - 1]
        places, limit = len(staying) + 1, found.get("step_to")
        kept = sum([peak.watts for peak in peaks]) * places // (len(peaks) or 1)
        allowed = (limit * places - 1 if limit else kept) - sum(staying)
        left = 3600 - now % 3600
        headroom = (allowed * 100 // percent - used) * 3600 // left if percent else most
        found.update(used=used, forecast=used + watts * left // 3600)
        if limit or peaks or not percent:  # else there is no mean yet to stay under
            found["headroom"] = max(0, min(headroom, most))
    return found
