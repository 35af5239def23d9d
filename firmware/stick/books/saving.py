"""Save the books' state, as docs/formats.md describes it. `opening` reads it back."""

from ..meter.live import EXPORT, IMPORT, MICRO
from ..system import store
from .track import FIRST_UTC, Point

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..meter.live import Live
    from .keeper import Books
    from .track import Track

VERSION = 1
_LEAST_WH = 250  # may accrue before the next save, or what the present power gives in so long:
_AHEAD_S = 200


async def run(books: "Books", live: "Live") -> None:
    if books.unsaved:  # pages come first: a state can catch up with them, but not they with it
        books.ask("booking")  # which tries them again
        return
    ceilings = [_ceiling(track) for track in books.tracks]
    try:
        store.save(books.folder + "/state.json", _state(books, live, ceilings))
    except OSError as error:
        books.faults["storage"] = store.cause(error)
        return
    for track, ceiling in zip(books.tracks, ceilings):
        track.ceiling = ceiling


def _ceiling(track: "Track") -> int:
    """How far `estimate` may go on this save. After a power cut, it resumes from there."""
    total = track.running_total()
    moving = track.watts or total > track.ceiling
    ahead = max(_LEAST_WH, (track.watts or 0) * _AHEAD_S // 3600) if moving else 0
    return max(total + ahead, track.shown)


def _state(books: "Books", live: "Live", ceilings: "list[int]") -> "dict[str, Any]":
    clock, meter_clock = books.clock, books.meter_clock
    counters = {name: c.value for name, c in books.counters.items() if c.value is not None}
    # An earlier release goes on from "open": the counters at the start of the next hour to book.
    at = books.hour * 3600
    last = [
        counters[name] // MICRO - track.reading.wh + track.booked if name in counters else None
        for name, track in zip((IMPORT, EXPORT), books.tracks)
    ]

    def utc(time: int) -> int:
        if time >= FIRST_UTC:
            return time
        return time + clock.offset if clock.source else meter_clock.earliest or FIRST_UTC

    def saved(track: "Track", ceiling: int, counter: "int | None") -> "dict[str, Any]":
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
        "count": books.count,
        "acked": books.acked,
        "discarded": books.discarded,
        "meter": books.meter,
        "counters": counters,
        "stamp": books.stamp,
        "lag": meter_clock.lag,
        "skew": meter_clock.skew,
        # Version 0.1.0 knows no kind "m3". The next telegram puts it right again.
        "quantities": {name: kind.replace("m3", "gas") for name, kind in live.quantities.items()},
        "meter_type": live.meter_type,
        "chart": [live.chart_end] + live.chart,
        "open": {"at": at, "last": last, "sum": [0, 0], "rough": True, "since": at, "slots": []},
        "books": {
            "with": [books.count, at],
            "tracks": [saved(*each) for each in zip(books.tracks, ceilings, last)],
            "sharp": books.sharp and books.unrelated + clock.offset <= at,
            "whole": books.whole,
            "hourly": books.hourly,
            "highest": books.highest,
            "season": meter_clock.season,
            "time": utc(clock.uptime),
        },
    }
    state.update(books.notes)
    return state
