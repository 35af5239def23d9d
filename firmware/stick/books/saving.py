"""Save the books' state, as docs/formats.md describes it. `opening` reads it back."""

from typing import TYPE_CHECKING, Any

from ..meter.live import EXPORT, IMPORT, MICRO, Live
from ..system import store
from ..system.clock import Clock
from .hour import OpenHour
from .ledger import Ledger
from .outbox import Outbox
from .peaks import Peaks
from .tally import Tally
from .track import AHEAD_S, FIRST_UTC, NOTHING_WH, Point, Track

if TYPE_CHECKING:
    Parts = tuple[Tally, OpenHour, Ledger, Peaks, Outbox]

VERSION = 1


def save(parts: "Parts", live: Live, clock: Clock, foreign: dict[str, Any]) -> None:
    tracks, ledger = parts[0].tracks, parts[2]
    ceilings = [_ceiling(track) for track in tracks]
    state = _state(parts, live, clock, ceilings)
    state.update(foreign)
    try:
        store.save(ledger.folder + "/state.json", state)
    except OSError as error:
        ledger.faults.note("storage", store.cause(error))
        return
    for track, ceiling in zip(tracks, ceilings):
        track.ceiling = ceiling


def _ceiling(track: Track) -> int:
    """How far `estimate` may go on this save. After a power cut, it resumes from there."""
    total = track.running_total()
    moving = track.watts or total > track.ceiling
    ahead = max(NOTHING_WH, (track.watts or 0) * AHEAD_S // 3600) if moving else 0
    return max(total + ahead, track.shown)


def _state(parts: "Parts", live: Live, clock: Clock, ceilings: list[int]) -> dict[str, Any]:
    tally, hour, ledger, peaks, outbox = parts
    meter_clock = tally.meter_clock
    counters = {name: c.value for name, c in tally.counters.items() if c.value is not None}
    # An earlier release goes on from "open": the counters at the start of the next hour to book.
    at = hour.number * 3600
    last = [
        counters[name] // MICRO - track.reading.wh + track.booked if name in counters else None
        for name, track in zip((IMPORT, EXPORT), tally.tracks)
    ]

    def utc(time: int) -> int:
        """Without a clock, the earliest that it can have been."""
        if time >= FIRST_UTC:
            return time
        return time + (clock.offset if clock.source else clock.saved or FIRST_UTC)

    def saved(track: Track, ceiling: int, counter: int | None) -> dict[str, Any]:
        points = track.points + [Point(track.time, track.joules, track.seconds, None)]
        return {
            "points": [[utc(point.time)] + list(point[1:]) for point in points],
            "booked": track.booked,
            "step": track.step,
            "origin": track.origin,
            "ceiling": ceiling,
            "lead": 0 if counter is None else (track.origin or 0) + track.booked - counter,
        }

    state = {
        "version": VERSION,
        "count": ledger.count,
        "acked": outbox.acked,
        "discarded": peaks.discarded,
        "meter": tally.meter,
        "counters": counters,
        "stamp": tally.stamp,
        "lag": meter_clock.lag,
        "skew": meter_clock.skew,
        # Version 0.1.0 knows no kind "m3". The next telegram puts it right again.
        "quantities": {name: kind.replace("m3", "gas") for name, kind in live.quantities.items()},
        "meter_type": live.meter_type,
        "chart": [live.chart_end] + live.chart,
        "open": {"at": at, "last": last, "sum": [0, 0], "rough": True, "since": at, "slots": []},
        "books": {
            "with": [ledger.count, at],
            "tracks": [saved(*each) for each in zip(tally.tracks, ceilings, last)],
            "sharp": hour.sharp and tally.unrelated + clock.offset <= at,
            "whole": hour.whole,
            "hourly": tally.hourly,
            "highest": tally.highest,
            "season": meter_clock.season,
            "time": utc(clock.uptime),
            "timed": clock.settled() or tally.first_read is None,
            "set_back": ledger.set_back,
            "scales": tally.found,
            "gross": tally.gross,
        },
    }
    keys = "announced", "announced_on", "published_on", "closing"
    state.update([pair for pair in zip(keys, outbox.announced + (outbox.closing,)) if pair[1]])
    return state
