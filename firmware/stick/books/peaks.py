"""Find a month's highest hours in the ledger."""

import asyncio
import json

from ..system import zone
from . import ledger, tariff
from .keeper import Peak

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .keeper import Books

_LAST_HOUR_S = 90
_LONGEST = 800  # hours; more than any month has


async def run(books: "Books", _: object) -> None:
    """Bring this month's peaks up to date. A month that has ended gets a last report first."""
    if not (now := books.clock.now()):
        return
    month, ended = zone.local(now, books.settings["time_zone"])[:2], books.month
    if ended and ended < month:
        if books.hour == now // 3600 - 1 and now % 3600 < _LAST_HOUR_S:
            return  # its last hour is about to be booked
        closing = tariff.standing(books.settings, await find(books, *ended))
        books.notes["closing"] = json.dumps(dict(closing, month="%04d-%02d" % ended))
    books.peaks, books.month = await find(books, *month), month


async def find(books: "Books", year: int, month: int) -> "list[Peak]":
    """Highest first."""
    first = zone.midnight(year, month, 1) // 3600 - 3
    peaks: "list[Peak]" = []
    for booked in ledger.read(books, ledger.number_before(books, first)):
        if booked.number % 32 == 0:
            await asyncio.sleep(0)
        if booked.hour > first + _LONGEST and booked.number < books.count - _LONGEST:
            break
        if booked.hour >= first and booked.hour not in books.discarded:
            consider(books.settings, (year, month), peaks, booked)
    return peaks


def consider(
    settings: "dict[str, Any]", month: "tuple[int, int]", peaks: "list[Peak]", booked: ledger.Hour
) -> None:
    wanted = settings["tariff_peaks"]
    if booked.drawn and not booked.placed or len(peaks) == wanted and booked.placed <= peaks[-1][0]:
        return
    local = zone.local(booked.hour * 3600, settings["time_zone"])
    percent = tariff.weight(settings, local)
    if local[:2] == month and percent:
        watts = booked.placed * percent // 100
        peaks.append(Peak(watts, booked.hour, local[2], booked.estimated))
        peaks.sort(key=lambda peak: (-peak.watts, peak.hour))
        same_day = [peak for peak in peaks if peak.day == local[2]]
        if settings["tariff_one_per_day"] and len(same_day) > 1:
            peaks.remove(same_day[1])
        del peaks[wanted:]
