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
_SAFE_PERCENT = 98  # of what an hour may use, since a load follows headroom a little late


def report(
    settings: dict[str, Any], peaks: Peaks, track: Track, hour: OpenHour, live: Live, clock: Clock
) -> str:
    """The `tariff` topic."""
    used, estimated = _used(track, hour, clock)
    watts, wiring = track.watts or 0, connection(settings, live)
    most = settings["fuse"] * _WATTS_PER_100_A[wiring] // 1000 * 10
    found = outlook(settings, peaks, clock.now(), used, watts, most)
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
    # Others measure each wire against the middle of the three, which is 230 V over the root of 3.
    volts = [str(live.values.get("voltage_l%d" % phase, 0)).split(".")[0] for phase in (1, 2, 3)]
    three_wires |= all(115 <= int(each) < 150 for each in volts)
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
    settings: dict[str, Any], peaks: Peaks, now: int, used: int | None, watts: int, most: int
) -> dict[str, Any]:
    """Where the month stands, given this hour's `used` Wh, the power now and the most possible."""
    local = zone.local(now, settings["time_zone"])
    percent = rule.weight(settings, local)
    highest = peaks.highest[: settings["tariff_peaks"]]  # which may just have been changed
    found = rule.standing(settings, local[:2], highest, peaks.missing)
    found["counts"] = percent > 0
    if settings["tariff_enabled"] and settings["tariff_target"]:
        found["target"] = settings["tariff_target"]
    if limit := settings["tariff_enabled"] and _limit(settings, highest):
        found["headroom_limit"] = limit
    if used is not None:
        left = 3600 - now % 3600
        found.update(used=used, forecast=used + watts * left // 3600)
        if not percent:
            found["headroom"] = most
        elif limit:
            allowed = _level(settings, highest, limit, local[2]) * _SAFE_PERCENT // percent
            found["headroom"] = max(0, min((allowed - used) * 3600 // left, most))
    return found


def _limit(settings: dict[str, Any], peaks: list[Peak]) -> int:
    """The mean to stay under: the target, or the lowest step that can be kept if that is lost.

    Without a target it is the present step. Where there is no step above, it is the mean itself.
    """
    target, total = settings["tariff_target"], sum([peak.watts for peak in peaks])
    # With a target, the places that are not yet filled might still stay empty.
    mean = total // (settings["tariff_peaks"] if target else len(peaks) or 1)
    above = [limit for limit in [target or 0] + settings["tariff_steps"] if limit > mean]
    return int(above[0] if above else mean and mean + 1)


def _level(settings: dict[str, Any], peaks: list[Peak], limit: int, today: int) -> int:
    """The peak that this hour and all later ones may reach, with the mean still under `limit`."""
    places = settings["tariff_peaks"]
    room = limit * places - 1
    for peak in peaks:  # one above the level stays, and the other places share what it leaves
        if peak.watts > room // places:
            room, places = room - peak.watts, places - 1
    # Where a day has only one peak, it costs nothing to match today's.
    free = [peak.watts for peak in peaks if peak.day == today and settings["tariff_one_per_day"]]
    return int(max([room // places] + free))
