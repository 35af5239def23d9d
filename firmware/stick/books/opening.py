"""Read the books' state back at the start, and bring it level with the ledger's pages."""

import os
from typing import Any

from ..meter.live import EXPORT, IMPORT, MICRO, Live
from ..system import store
from ..system.clock import Clock
from . import records
from .counters import Counter
from .keeper import Books
from .ledger import RECORD
from .tally import Tally
from .track import FIRST_UTC, Point, Track


def restore(books: Books, live: Live, clock: Clock) -> None:
    tally, ledger = books.tally, books.ledger
    state, damaged = store.load(ledger.folder + "/state.json")
    if damaged:
        ledger.faults.note("storage", "ledger_restored")
    take = state.pop
    take("version", None)
    count = take("count", 0)
    announced = take("announced", ""), take("announced_on", ""), take("published_on", "")
    books.outbox.resume(take("acked", 0), take("closing", ""), announced)
    books.peaks.leave_out(take("discarded", []))
    tally.meter, tally.stamp = take("meter", ""), take("stamp", None)
    tally.meter_clock.meter_id = tally.meter_id()
    tally.counters = {name: Counter(value) for name, value in take("counters", {}).items()}
    tally.meter_clock.lag, tally.meter_clock.skew = take("lag", 0), take("skew", 0)
    live.quantities, live.meter_type = take("quantities", {}), take("meter_type", None)
    live.chart = take("chart", [0])
    live.chart_end = live.chart.pop(0) or 0
    opened, own = take("open", None), take("books", None)
    kept = own or {}
    ledger.set_back = kept.get("set_back", 0)
    tally.found, tally.gross = kept.get("scales", {}), kept.get("gross", False)
    if opened:
        if not own or own["with"] != [count, opened["at"]]:
            own = _from_open(tally, opened, own)
        books.hour.open(opened["at"] // 3600, own["sharp"], own["whole"])
        tally.hourly, tally.highest = own["hourly"], own["highest"]
        tally.meter_clock.season, clock.saved = own["season"], own["time"]
        if not own.get("timed", True):
            tally.unrelated = 0
        for track, saved in zip(tally.tracks, own["tracks"]):
            _restore(track, saved)
    books.foreign.update(state.items())
    _catch_up(books, count)


def _restore(track: Track, saved: dict[str, Any]) -> None:
    track.points = [Point(*point) for point in saved["points"]]
    track.reading = [point for point in track.points if point.wh is not None][-1]
    _, track.joules, track.seconds, _ = track.points[-1]
    track.booked, track.step, track.origin = saved["booked"], saved["step"], saved["origin"]
    track.shown = track.ceiling = saved["ceiling"]
    track.resumed = False
    track.forgotten = track.ceiling - track.running_total()


def _from_open(
    tally: Tally, opened: dict[str, Any], outdated: dict[str, Any] | None
) -> dict[str, Any]:
    """The tracks of a state that an earlier release saved last, perhaps after a rollback."""
    at, tracks = opened["at"], []
    for side, name in enumerate((IMPORT, EXPORT)):
        last = opened["last"][side]
        if last is None:
            tally.counters.pop(name, None)
        else:
            tally.counters[name] = Counter(last * MICRO)
        points: list[list[Any]] = [[max(at, FIRST_UTC), 0, 0, last or 0]]
        for slot in opened["slots"][-8:]:  # the hour, joules in and out, and seconds
            time, joules, seconds, _ = points[-1]
            time = max(time, slot[0] * 3600) + slot[3]
            points.append([time, joules + slot[1 + side], seconds + slot[3], None])
        before = outdated["tracks"][side] if outdated else {"lead": 0, "ceiling": 0}
        tracks.append(
            {
                "points": points,
                "booked": (last or 0) - opened["sum"][side],
                "step": 1,
                "origin": None if last is None else before["lead"],
                "ceiling": max(before["ceiling"], before["lead"] + (last or 0)),
            }
        )
    whole = opened["since"] <= at - at % 3600
    known = {"sharp": not opened["rough"], "whole": whole, "tracks": tracks, "time": at}
    return dict(known, hourly=None, highest=0, season=None)


def _catch_up(books: Books, known: int) -> None:
    """Move past hours that reached the flash just before a power cut, as the state did not."""
    ledger, hour = books.ledger, books.hour
    try:
        names = os.listdir(ledger.folder)
    except OSError:
        return
    count = known
    pages = [int(name[:5]) for name in names if name[5:] in (".a", ".b") and name[:5].isdigit()]
    if pages:
        size = sum(map(len, records.read_page(ledger, max(pages))))
        count = max(known, max(pages) * records.PER_PAGE + size // RECORD)
    ledger.resume(count, hour.number)
    # Without an open hour, the state is lost or older than the first. None may be booked again.
    for booked in records.read(ledger, known if hour.number else count - 1):
        ledger.resume(count, booked.hour + 1)
        if hour.number:
            hour.open(booked.hour + 1, not booked.estimated, True)
            for track, amount in zip(books.tally.tracks, (booked.drawn, booked.fed or 0)):
                track.book(amount)
