"""What the hour under way has used so far."""

from ..system.clock import Clock
from .hour import OpenHour
from .track import HOLD_S, Track

_UNKNOWN_S = 2100


def used(track: Track, hour: OpenHour, clock: Clock) -> tuple[int | None, bool]:
    """Its import in Wh, None if too little is known, and whether that is estimated."""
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
