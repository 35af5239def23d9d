"""Close hours, each once and in order. Their sum is exactly what the counters have gained."""

import asyncio

from . import recording
from .keeper import MAX_GAP_HOURS, MAX_UNSAVED
from .track import NOTHING_WH, Point

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..meter.live import Live
    from .keeper import Books
    from .track import Track

_AT_S = 10  # a point this close to an hour's end is as good as on it
_NEAR_S = 120  # and so is a reading this close, if power leads there
_BLACKOUT_S = 900
_REMOVED_S = 6 * 3600


async def run(books: "Books", live: "Live") -> None:
    _drop_silent_sub_meters(books, live)
    while books.hour_ready():
        if -24 <= books.clock.now() // 3600 - books.hour <= MAX_GAP_HOURS:
            _close(books)
        else:
            _begin(books)
        if len(books.unsaved) >= MAX_UNSAVED:
            await recording.flush(books)
        await asyncio.sleep(0)
    await recording.flush(books)
    if not books.unsaved:
        books.ask("saving")
    books.ask("peaks")


def _drop_silent_sub_meters(books: "Books", live: "Live") -> None:
    """One that has given no value for hours, while the meter has, must have been removed."""
    heard = max([counter.at or 0 for counter in books.counters.values()] + [0])
    for name in [name for name in live.quantities if ":" in name]:
        counter = books.counters.get(name)
        if heard - (counter and counter.at or 0) > _REMOVED_S:
            books.counters.pop(name, None)
            del live.quantities[name]
            live.changed = True


def _begin(books: "Books") -> None:
    """Open the books, or go on from now after a wild jump of the clock.

    They open at the first reading, or at an earlier full hour from which power was seen.
    """
    clock = books.clock
    earliest = max(clock.uptime - 23 * 3600, 0)
    start = max(books.first_read or 0, earliest)
    if books.cut_at:
        start = clock.uptime
    else:
        for boundary in range(clock.hour_start(start), earliest, -3600):
            if _between(books.tracks[0], boundary).seconds:
                start = boundary
        for track in books.tracks:
            track.booked = _height(track, start)[0]
    books.hour = (start + clock.offset) // 3600
    if books.not_before <= books.hour + 24:
        books.hour = max(books.hour, books.not_before)
    books.sharp = books.whole = start == books.hour * 3600 - clock.offset and not books.cut_at
    books.cut_at = books.not_before = 0


def _close(books: "Books") -> None:
    clock = books.clock
    start = books.hour * 3600 - clock.offset
    moved = bool(books.cut_at) and abs(clock.offset - books.cut_at) > _AT_S
    placed = books.sharp and not moved and books.unrelated <= start
    amounts, seen, ends_sharply, coarse = [], [], True, False
    for track in books.tracks:
        height, sharp, doubt = _height(track, start + 3600)
        amount = max(height - track.booked, 0)
        before, after = _between(track, start), _between(track, start + 3600)
        amounts.append(amount)
        seen.append(Point(0, after.joules - before.joules, after.seconds - before.seconds, None))
        ends_sharply = ends_sharply and sharp
        blur, track.doubt = bool(amount) * track.step + max(track.doubt, doubt), doubt
        coarse = coarse or blur > NOTHING_WH + amount // 100
        track.booked += amount
        _forget(track, start + 3600)
    drawn, fed = amounts
    placed = placed and ends_sharply and max(amounts) <= books.most()
    by_power = seen[0].joules // 3600
    if seen[0].seconds >= 3500 and by_power >= 200:
        fast, slow = 7 * by_power < drawn < 14 * by_power, 7 * drawn < by_power < 14 * drawn
        books.scale_error = fast - slow
    recording.add(
        books,
        drawn,
        fed if fed or books.tracks[1].origin is not None else None,
        not placed or coarse or not clock.trusted,
        0 if placed else max(drawn - by_power, 0),
    )
    books.hour, books.cut_at = books.hour + 1, clock.offset
    books.sharp, books.whole = ends_sharply and clock.trusted, True


def _between(track: "Track", when: int) -> Point:
    """The power seen up to `when`, as a point whose time is that of the nearest real one."""
    points = track.points + [Point(track.time, track.joules, track.seconds, None)]
    before = points[0]
    for after in points:
        start, end = track.uptime(before), track.uptime(after)
        if end >= when:
            part, whole = (when - start, end - start) if start < when else (0, 1)
            joules = before.joules + (after.joules - before.joules) * part // whole
            seconds = before.seconds + (after.seconds - before.seconds) * part // whole
            return Point(start if when - start < end - when else end, joules, seconds, None)
        before = after
    return before


def _height(track: "Track", when: int) -> "tuple[int, bool, int]":
    """The curve's height at `when`, whether it is exact, and the Wh that sampling can miss."""
    first = track.points[0]
    last = Point(track.time, track.joules, track.seconds, track.height())
    for point in track.points:
        if point.wh is not None:
            if track.uptime(point) > when:
                last = point
                break
            first = point
    start, end = track.uptime(first), track.uptime(last)
    if when <= start or when >= end:
        return int(first.wh if when <= start else last.wh), when in (start, end), 0
    here = _between(track, when)
    gain, joules = (last.wh - first.wh) * 3600, last.joules - first.joules
    unseen = end - start - (last.seconds - first.seconds)
    joules_here = here.joules - first.joules
    unseen_here = min(max(when - start - (here.seconds - first.seconds), 0), unseen)
    left_over = gain - joules
    if unseen > 0 and left_over > 0:
        if unseen > _BLACKOUT_S and left_over <= (track.forgotten + 5 * NOTHING_WH) * 3600:
            # The house was dark too, and this was used between the latest save and the cut.
            unseen_here = unseen if unseen_here else 0
        share = joules_here + left_over * unseen_here // unseen
    elif joules:
        share = gain * joules_here // joules
    else:
        share = gain * (when - start) // (end - start)

    read = track.uptime(track.reading) >= end  # else only power leads from `first` to `last`
    distance = min(when - start, end - when) if read else when - start
    explained = unseen <= 0 and abs(left_over) <= NOTHING_WH * 3600 + gain // 10
    led = explained and distance <= _NEAR_S and abs(here.time - when) <= _AT_S
    still = gain <= NOTHING_WH * 3600 and (read or unseen <= 0 or track.origin is None)
    nearby = joules_here if distance == when - start else joules - joules_here
    doubt = max(nearby // distance, track.watts or 0) * 2 * _AT_S // 3600 if distance > _AT_S else 0
    return int(first.wh + share // 3600), distance <= _AT_S or led or still, doubt


def _forget(track: "Track", end: int) -> None:
    """Of the points up to `end`, keep the latest, and the latest reading."""
    past = [point for point in track.points if track.uptime(point) <= end]
    kept = [point for point in past if point.wh is not None][-1:]
    if past and past[-1].wh is None:
        kept.append(past[-1])
    track.points[: len(past)] = kept
