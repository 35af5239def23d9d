"""Find a month's highest hours in the ledger."""

import asyncio
import json
from typing import Any

from ..system import zone
from . import history, records, rule
from .ledger import Ledger
from .outbox import Outbox
from .peaks import OVERDUE_S, Peak, Peaks
from .track import NOTHING_WH

_LAST_HOUR_S = 90


async def update(
    parts: tuple[Peaks, Ledger, Outbox], booked: tuple[int, int], settings: dict[str, Any], now: int
) -> None:
    """Bring this month's peaks up to date. `booked` is the hour that was open, and the one that is.

    If a month's last hour lies between those, that month gets a last report.
    """
    peaks, ledger, outbox = parts
    was_open, is_open = booked
    old, new, month = [
        zone.local(time, settings["time_zone"])[:2]
        for time in (was_open * 3600 or now, is_open * 3600 or now, now)
    ]
    if was_open and old < new:
        closing = await find(ledger, settings, peaks.discarded, old, is_open)
        outbox.owe(json.dumps(rule.standing(settings, old, *closing)))
    if peaks.month == new < month and now % 3600 < _LAST_HOUR_S:
        return  # the old month's last hour is about to be booked, and its report goes first
    end = max(min(is_open, now // 3600), (now - OVERDUE_S) // 3600)
    highest, missing = await find(ledger, settings, peaks.discarded, month, end)
    peaks.take(month, highest, missing, end)


async def find(
    ledger: Ledger, settings: dict[str, Any], discarded: list[int], month: tuple[int, ...], end: int
) -> tuple[list[Peak], int]:
    """The peaks, highest first, and how many hours before `end` count but are not known."""
    year, number = month
    first = records.day_start(year, number, 1, settings["time_zone"])
    last = records.day_start(year + number // 12, number % 12 + 1, 1, settings["time_zone"])
    peaks: list[Peak] = []
    missing, known, previous = 0, first, 0  # hours before `known` are accounted for
    for booked in history.read(ledger, first):
        if booked.hour % 32 == 0:
            await asyncio.sleep(0)
        if booked.hour >= last + 48 and not ledger.set_back:
            break
        if first <= booked.hour < last:
            guessed = booked.drawn - booked.placed > NOTHING_WH + booked.drawn // 20
            begun_late = booked.estimated and booked.hour != previous + 1
            if not (guessed or begun_late) and known <= booked.hour < end:
                missing += await _counting(settings, known, booked.hour)
                known = booked.hour + 1
            if booked.hour not in discarded:
                consider(settings, peaks, booked)
        previous = booked.hour
    return peaks, missing + await _counting(settings, known, min(end, last))


async def _counting(settings: dict[str, Any], first: int, end: int) -> int:
    """How many of these hours count towards the tariff."""
    count = 0
    for hour in range(first, end):
        if hour % 32 == 0:
            await asyncio.sleep(0)
        count += rule.weight(settings, zone.local(hour * 3600, settings["time_zone"])) > 0
    return count


def consider(settings: dict[str, Any], peaks: list[Peak], booked: records.Hour) -> None:
    wanted = settings["tariff_peaks"]
    if booked.drawn and not booked.placed or len(peaks) == wanted and booked.placed <= peaks[-1][0]:
        return
    local = zone.local(booked.hour * 3600, settings["time_zone"])
    if percent := rule.weight(settings, local):
        watts = booked.placed * percent // 100
        peaks.append(Peak(watts, booked.hour, local[2], booked.estimated))
        peaks.sort(key=lambda peak: (-peak.watts, peak.hour))
        same_day = [peak for peak in peaks if peak.day == local[2]]
        if settings["tariff_one_per_day"] and len(same_day) > 1:
            peaks.remove(same_day[1])
        del peaks[wanted:]
