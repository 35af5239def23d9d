"""Energy in one direction as a rising curve: exact where the counter was read, by power between.

An hour is the difference between two places on the curve, so only the points around hours that are
still open are kept. Any point but the first and the latest reading can go, at a cost in precision.

A point's time is uptime, so correcting the clock moves the hours and not the curve. Points from
before the start have UTC instead.
"""

from collections import namedtuple

from ..system.clock import Clock

# `joules` and `seconds` add up the power that was seen, and for how long. `wh` is the curve's
# height if the counter was read there, and else None. It does not jump at a new meter.
Point = namedtuple("Point", ("time", "joules", "seconds", "wh"))

FIRST_UTC = 1_000_000_000  # a smaller time is uptime
LONG_AGO = -10_000_000
NOTHING_WH = 20  # too little to matter in any hour
HOLD_S = 90  # a power reading says nothing about a longer time
AHEAD_S = 200  # of the present power, which `estimate` may gain before the next save
_MAX_POINTS = 16
_LIST_DUE_S = 30  # after the hour
_LAGGING_S = 900
_PATIENCE_S = 6 * 3600


class Track:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.reading = Point(0, 0, 0, 0)  # the latest point with a height
        self.points = [self.reading]
        self.time = self.joules = self.seconds = 0  # as of the latest message
        self.watts: int | None = None
        self._sampled = self._heard = LONG_AGO  # the latest power, and counter since any gap
        self._loose = False  # whether `reading` is the first after a gap, and so of unknown age
        self.booked = 0  # the height up to which hours are booked
        self.doubt = 0  # and the Wh by which that may be off, though it counts as exact
        self.step = 1  # the counter's resolution in Wh
        # For `estimate`:
        self.origin: int | None = None  # what turns a height into it, once there is a counter
        self.fraction = 0  # the Wh that the counter is too coarse to show
        self.shown = 0
        self.resumed = True  # false after a start, while it nears all that can have been shown
        self.ceiling = 0  # as saved; it is never shown higher
        self.forgotten = 0  # the most Wh that the latest power cut can have lost

    def uptime(self, point: Point) -> int:
        if point.time < FIRST_UTC:
            return int(point.time)
        return min(point.time - self._clock.offset, 0) if self._clock.source else LONG_AGO

    def height(self) -> int:
        return int(self.reading.wh + self.seen())

    def seen(self) -> int:
        """The Wh that power has shown since the latest reading."""
        return int(self.joules - self.reading.joules) // 3600

    def unseen(self, point: Point) -> int:
        """The seconds since `point` of which power has said nothing."""
        return max(int(self.time - self.uptime(point) - self.seconds + point.seconds), 0)

    def uncounted(self) -> int:
        """The seconds whose energy neither power nor the latest reading can have told of."""
        return self.unseen(self.reading) + self._loose * _LAGGING_S

    def follow(self, watts: int | None) -> None:
        """Call for each message, with None if it has no power in this direction."""
        now = self._clock.uptime
        if self.watts is not None and now - self._sampled <= HOLD_S:
            self.joules += self.watts * (now - self.time)
            self.seconds += now - self.time
            self.time = now
            start = self._clock.hour_start(now)
            if self.points[-1].time < start:
                # A corrected clock can put it further back than the present power tells of.
                self._mark(start if now - start <= HOLD_S else now)
        else:
            if self.watts is not None:
                self._mark(self.time)  # where the gap began
            self.time, self.watts, self._heard = now, None, LONG_AGO
            if watts is not None:
                self._mark(now)
        if watts is not None:
            self.watts, self._sampled = watts, now

    def count(self, when: int, gain: int | None) -> None:
        """The counter had gained so many Wh at `when`. None: it has no relation to the last."""
        last, first, self._heard = self.reading, self._heard < 0, self.time
        # A coarse or slow counter stands still while power flows, which fixes no height.
        hidden = max(self.seen(), self.step if self.joules > last.joules else 0) > NOTHING_WH
        if gain == 0 and (hidden or self._catching_up() or self.watts and when == self.time):
            return
        when, joules, seconds, _ = self._mark(max(when, self.uptime(last)))
        seen = (joules - last.joules) // 3600
        flows, gain = bool(gain or self.watts), seen if gain is None else gain
        self.fraction = min(max(self.fraction + seen - gain, 0), self.step - 1, NOTHING_WH)
        self.points[-1] = self.reading = Point(when, joules, seconds, last.wh + gain)
        if self._loose and not first and gain > seen:  # a slow counter has caught up with the gap
            self.points[self.points.index(last)] = Point(*last[:3], last.wh + gain - seen)
        self._loose = first and not self._loose and when == self.time and flows
        start = self._clock.hour_start(when)
        for index, point in enumerate(self.points):
            if point.wh is not None and self.uptime(point) >= start:
                del self.points[index + 1 : -1]  # an hour's first and last reading will do
                break

    def _catching_up(self) -> bool:
        return self._loose and self.time - self.uptime(self.reading) < _LAGGING_S

    def _mark(self, when: int) -> Point:
        """Add a point at, or just before, the latest message."""
        points = self.points
        while points[-1].wh is None and self.uptime(points[-1]) >= when:
            points.pop()
        if len(points) >= _MAX_POINTS:
            points.pop(2 if points[1] == self.reading else 1)
        back = min(self.time - when, self.seconds - points[-1].seconds)
        joules = max(self.joules - (self.watts or 0) * back, points[-1].joules)
        points.append(Point(when, joules, self.seconds - back, None))
        return points[-1]

    def reaches(self, end: int) -> bool:
        """Whether waiting longer would not tell the curve's height at `end` much better."""
        if self._catching_up():
            return False
        if self.uptime(self.reading) >= end:
            return True
        return self.time >= end + _LIST_DUE_S and (
            self.origin is None
            or self._heard >= max(end - _LAGGING_S, 0)
            or self.seconds - self.reading.seconds > _PATIENCE_S
        )

    def book(self, amount: int, doubt: int = 0) -> None:
        self.booked, self.doubt = self.booked + amount, doubt

    def running_total(self) -> int:
        """The counter plus the power seen since. Unlike `estimate`, it can fall a little."""
        return (self.origin or 0) + self.height() + self.fraction

    def estimate(self) -> int | None:
        value = self.running_total()
        self.resumed |= value + NOTHING_WH >= self.shown or self._clock.uptime >= AHEAD_S
        if self.origin is None or not self.resumed:
            return None
        self.shown = max(self.shown, min(value, self.ceiling))
        return self.shown
