"""Find a month's highest hours in the ledger."""

import asyncio
import json
from typing import Any

from ..system import zone
from . import records, rule
from .ledger import Ledger
from .outbox import Outbox
from .peaks import Peak, Peaks

_LAST_HOUR_S = 90
_LONGEST = 800  # hours; more than any month has


async def update(
    parts: tuple[Peaks, Ledger, Outbox], open_hour: int, settings: dict[str, Any], now: int
) -> None:
    """Bring this month's peaks up to date. A month that has ended gets a last report first."""
    peaks, ledger, outbox = parts
    month, ended = zone.local(now, settings["time_zone"])[:2], peaks.month
    if ended and ended < month:
        if open_hour == now // 3600 - 1 and now % 3600 < _LAST_HOUR_S:
            return  # its last hour is about to be booked
        closing = rule.standing(settings, await find(ledger, settings, peaks.discarded, ended))
        outbox.owe(json.dumps(dict(closing, month="%04d-%02d" % ended)))
    peaks.take(month, await find(ledger, settings, peaks.discarded, month))


async def find(
    ledger: Ledger, settings: dict[str, Any], discarded: list[int], month: tuple[int, ...]
) -> list[Peak]:
    """Highest first."""
    first = zone.midnight(month[0], month[1], 1) // 3600 - 3
    peaks: list[Peak] = []
    for booked in records.read(ledger, records.number_before(ledger, first)):
        if booked.number % 32 == 0:
            await asyncio.sleep(0)
        if booked.hour > first + _LONGEST and booked.number < ledger.count - _LONGEST:
            break
        if booked.hour >= first and booked.hour not in discarded:
            consider(settings, month, peaks, booked)
    return peaks


def consider(
    settings: dict[str, Any], month: tuple[int, ...], peaks: list[Peak], booked: records.Hour
) -> None:
    wanted = settings["tariff_peaks"]
    if booked.drawn and not booked.placed or len(peaks) == wanted and booked.placed <= peaks[-1][0]:
        return
    local = zone.local(booked.hour * 3600, settings["time_zone"])
    percent = rule.weight(settings, local)
    if local[:2] == month and percent:
        watts = booked.placed * percent // 100
        peaks.append(Peak(watts, booked.hour, local[2], booked.estimated))
        peaks.sort(key=lambda peak: (-peak.watts, peak.hour))
        same_day = [peak for peak in peaks if peak.day == local[2]]
        if settings["tariff_one_per_day"] and len(same_day) > 1:
            peaks.remove(same_day[1])
        del peaks[wanted:]
