"""Where the month and the hour under way stand against the capacity tariff."""

import json
from typing import Any

from ..meter.live import Live
from ..system import zone
from ..system.clock import Clock
from . import rule
from .hour import OpenHour
from .peaks import Peak, Peaks
from .track import HOLD_S, Track

_WATTS_PER_100_A = {"1x230": 23_000, "3x230": 39_850, "3x400": 69_000}
_KAMSTRUP_THREE_WIRES = "684112"
_UNKNOWN_S = 2100


def report(
    settings: dict[str, Any], peaks: Peaks, track: Track, hour: OpenHour, live: Live, clock: Clock
) -> str:
    """The `tariff` topic."""
    used, estimated = _used(track, hour, clock)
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


def _used(track: Track, hour: OpenHour, clock: Clock) -> tuple[int | None, bool]:
    """The hour's Wh so far, None if too little is known, and whether that is estimated."""
    now = clock.uptime
    start = clock.hour_start(now)
    if track.watts is None or now - track.time > HOLD_S:
        return None, True
    wh = unseen = 0
    guessed = False
    if hour.number == clock.now() // 3600 and hour.whole and track.origin is not None:
        wh, guessed = max(track.height() - track.booked, 0), not hour.sharp
        unseen = min(track.unseen(track.reading), now - start)
    elif points := [point for point in track.points if track.uptime(point) >= start]:
        wh = (track.joules - points[0].joules) // 3600
        unseen = track.time - start - (track.seconds - points[0].seconds)
    if unseen > _UNKNOWN_S:
        return None, True
    wh += track.watts * (now - max(track.time, start)) // 3600
    rough, seen = unseen > HOLD_S, now - start - unseen
    wh += unseen * wh // seen if rough and seen > 0 else unseen * track.watts // 3600
    return wh, rough or guessed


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
    percent = rule.weight(settings, local)
    found = rule.standing(settings, peaks)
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
