"""Close hours, each once and in order. Their sum is exactly what the counters have gained."""

from hanport.message import whole

from ..meter.live import Live
from ..system.clock import Clock
from . import physics, records
from .hour import KEPT_HOURS, OpenHour
from .ledger import Ledger
from .tally import Tally
from .track import NOTHING_WH, Point, Track

_AT_S = 10  # a point this close to an hour's end is as good as on it
_NEAR_S = 120  # and so is a reading this close, if power leads there
_BLACKOUT_S = 900
_SHORT_GAP_S = 600  # so short a gap is taken to be like the rest of its hour
_SAMPLING_WH = 50
_REMOVED_S = 6 * 3600


def advance(hour: OpenHour, tally: Tally, ledger: Ledger, clock: Clock) -> None:
    (_begin if hour.astray() else _close)(hour, tally, ledger, clock)


def drop_silent_sub_meters(tally: Tally, live: Live) -> None:
    """One that has given no value for hours, while the meter has, must have been removed."""
    heard = max([counter.at or 0 for counter in tally.counters.values()] + [0])
    for name in list(live.quantities):
        counter = tally.counters.get(name)
        if ":" in name and heard - (counter and counter.at or 0) > _REMOVED_S:
            tally.forget(name)
            live.forget(name)


def _begin(hour: OpenHour, tally: Tally, ledger: Ledger, clock: Clock) -> None:
    """Open the books at the first reading, or at an earlier full hour from which power was seen.

    Or go on after a gap that cannot be filled. The next hour then gets the gap's energy.
    """
    earliest = max(clock.uptime - 23 * 3600, 0)
    start = max(tally.first_read or 0, earliest)
    if hour.number:
        away = hour.gap_is_proven() and clock.now() > hour.number * 3600
        start = clock.uptime - away * (KEPT_HOURS - 24) * 3600
    else:
        for boundary in range(clock.hour_start(start), earliest, -3600):
            if _between(tally.tracks[0], boundary).seconds:
                start = boundary
        for track in tally.tracks:
            track.book(_height(track, start)[0] - track.booked)
    number = (start + clock.offset) // 3600
    if not hour.number and number < ledger.end <= number + 24:  # only the pages have survived
        number = ledger.end
    exact = start == number * 3600 - clock.offset and not hour.number
    hour.open(number, exact, exact)


def _close(hour: OpenHour, tally: Tally, ledger: Ledger, clock: Clock) -> None:
    start = hour.number * 3600 - clock.offset
    moved = bool(hour.cut_at) and abs(clock.offset - hour.cut_at) > _AT_S
    ends = [_height(track, start + 3600) for track in tally.tracks]
    ends_sharply = ends[0][1] and ends[1][1]
    exact = placed = hour.sharp and not moved and tally.unrelated <= start and ends_sharply
    on_time = clock.uptime < start + 3600 + _NEAR_S
    amounts, coarse, overlooked = [], False, 0
    for track, (height, _, doubt) in zip(tally.tracks, ends):
        amount = max(height - track.booked, 0)
        by_power, unseen = _seen(track, start)
        if track is tally.tracks[0] and exact and on_time and not unseen:
            overlooked = physics.learn_netting(tally, amount, by_power)
        by_power = max(by_power + overlooked, 0)
        amounts.append((amount, by_power, unseen))
        # The counter must have gained what power showed, and at most a full fuse's when unseen.
        leeway = _SAMPLING_WH + track.step + by_power // 20 + tally.highest * _AT_S // 3600
        placed = placed and -leeway <= amount - by_power <= leeway + unseen * tally.most() // 3600
        blur = bool(amount) * track.step + max(track.doubt, doubt)
        coarse = coarse or blur > NOTHING_WH + amount // 100
        track.book(amount, doubt)
        _forget(track, start + 3600)
    (drawn, by_power, unseen), (fed, _, _) = amounts
    unsure, tally.overlap = bool(tally.excess), 0
    physics.forget_another_meters(tally)
    if unseen <= 100:
        shift = physics.check_scale(tally, drawn, by_power, exact)
        drawn, fed = whole(drawn, shift), whole(fed, shift)
    if unseen <= _SHORT_GAP_S:
        by_power = by_power * 3600 // (3600 - unseen)
    records.add(
        ledger,
        hour.number,
        drawn,
        fed if fed or tally.tracks[1].origin is not None else None,
        not placed or coarse or unsure or not clock.trusted,
        0 if placed else max(drawn - by_power, 0),
    )
    hour.open(hour.number + 1, ends_sharply and clock.trusted, True, clock.offset)


def _forget(track: Track, end: int) -> None:
    """Of the points up to `end`, keep the latest, and the latest reading."""
    past = [point for point in track.points if track.uptime(point) <= end]
    kept = [point for point in past if point.wh is not None][-1:]
    if past and past[-1].wh is None:
        kept.append(past[-1])
    track.points[: len(past)] = kept


def _seen(track: Track, start: int) -> tuple[int, int]:
    """The Wh that power showed in the hour from `start`, and the seconds when it showed nothing."""
    before, after = _between(track, start), _between(track, start + 3600)
    return (after.joules - before.joules) // 3600, max(3600 - after.seconds + before.seconds, 0)


def _between(track: Track, when: int) -> Point:
    """The power seen up to `when`, as a point whose time is that of the nearest real one."""
    points = track.points + [Point(track.time, track.joules, track.seconds, None)]
    before = points[0]
    for after in points:
        start, end = track.uptime(before), track.uptime(after)
        if end >= when:
            part, span = (when - start, end - start) if start < when else (0, 1)
            joules = before.joules + (after.joules - before.joules) * part // span
            seconds = before.seconds + (after.seconds - before.seconds) * part // span
            return Point(start if when - start < end - when else end, joules, seconds, None)
        before = after
    return before


def _height(track: Track, when: int) -> tuple[int, bool, int]:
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
