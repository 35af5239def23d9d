"""A house whose energy is plain arithmetic, meters on their real timetables, and the books on one.

A meter here hands over messages and not frames: encoding and decoding would take nine tenths of
the time, and have their own tests.
"""

import bisect
import time
from dataclasses import dataclass
from datetime import datetime
from unittest import mock
from zoneinfo import ZoneInfo

from books import Books, utc
from hanport import Message, Reading
from stick.system import store, witnesses

NAMES = ("energy_import", "energy_export")
MAKES = ("aidon", "kaifa", "kamstrup", "p1")
_LISTS = {"aidon": (0, 2, 5, 7), "kaifa": (0, 2, 4, 6, 8)}  # seconds in every ten; 0 is list 2
_NORWAY = ZoneInfo("Europe/Oslo")
WINTER, SUMMER = utc("2027-01-19T00:00:00"), utc("2027-07-06T00:00:00")


def at(text, day=WINTER):
    """ "9:30" or "9:30:05" on that day, in UTC. The hour may be above 23."""
    return day + sum(int(part) * size for part, size in zip(text.split(":"), (3600, 60, 1)))


class House:
    """`loads` gives the net watts from each time on. Negative is export."""

    def __init__(self, loads):
        self._times, self._watts, self._joules = [], [], []
        for when, watts in sorted(loads.items()):
            self._joules.append(self.joules(when) if self._times else (0, 0))
            self._times.append(when)
            self._watts.append(watts)

    def watts(self, when):
        return self._watts[bisect.bisect(self._times, when) - 1]

    def joules(self, when):
        index = bisect.bisect(self._times, when) - 1
        (drawn, fed), net = self._joules[index], self._watts[index] * (when - self._times[index])
        return (drawn + net, fed) if net > 0 else (drawn, fed - net)

    def wh(self, start, end, side=0):
        return (self.joules(end)[side] - self.joules(start)[side]) / 3600


@dataclass
class Meter:
    make: str
    house: House
    counters: tuple = (8_765_430, 432_100)  # Wh when the house's loads begin
    serial: str = "1"  # which a P1 meter does not send
    ahead: int = 0  # seconds by which its clock is fast
    summer_time: bool = True  # whether it observes it; a P1 meter never does
    ratio: int = 1  # of its transformer
    step: int = 1  # a P1 counter's Wh
    refresh: int = 1  # a P1 counter moves every so many seconds,
    phase: int = 0  # this long after the meter's hour
    period: int = 10  # between telegrams

    def register(self, when, side):
        return self.counters[side] + self.house.joules(when)[side] // (3600 * self.ratio)

    def message(self, when, ratio):
        """What it sends in this second, if anything, as a decoder with this `ratio` gives it."""
        own, make, p1 = when + self.ahead, self.make, self.make == "p1"
        if own % self.period if p1 else own % 10 not in _LISTS.get(make, (0,)):
            return None
        message, watts = Message("p1" if p1 else "dlms"), self.house.watts(when) // self.ratio
        values, hourly = message.values, not p1 and own % 3600 == 10
        values["power_import"] = Reading("1.7.0", max(watts, 0) * ratio, 0, "W")
        if p1 or own % 10 == 0:
            values["power_export"] = Reading("2.7.0", max(-watts, 0) * ratio, 0, "W")
            message.meter_id = None if p1 else self.serial
        if p1 or hourly:
            read = when - ((own - self.phase) % self.refresh if p1 else 10)
            step = self.step if p1 else 1 if make == "kaifa" else 10
            for side, name in enumerate(NAMES):
                digits = self.register(read, side) // step * ratio
                values[name] = Reading(f"{side + 1}.8.0", digits, len(str(step)) - 1, "Wh")
        if hourly or make != "aidon":
            own -= 10 * (make == "aidon")
            if self.summer_time and not p1:
                message.time = datetime.fromtimestamp(own, _NORWAY).isoformat()[:19]
            else:
                message.time = "%04d-%02d-%02dT%02d:%02d:%02d" % time.gmtime(own + 3600)[:6]
            message.summer = False if p1 else None
        return message


class Home(Books):
    """The books on such a meter. `ntp` says whether a time server answers."""

    def __init__(self, folder, meter, start, ntp=True, **changes):
        super().__init__(folder, ntp=None, **changes)
        self.meter, self.time, self.answers = meter, start, ntp
        self.ntp_error = 0
        self.heard = True  # whether the meter's lists arrive
        self.estimates = [], []  # for each direction: when, and the Wh that it changed to
        self.longest_without_estimate = [0, 0]  # seconds after a start, once there has been one
        self._cuts = []
        self.first = [None, None]  # the first counters that were believed
        self.first_at = None
        self.writes = []  # when each file was written
        self._ask_at, self._pause = 4, 8

    def until(self, end):
        def create(path, real=store.create):
            self.writes.append(self.time)
            return real(path)

        with mock.patch.object(store, "create", create):
            while self.time < end:
                self._second()
        return self

    def cut(self, start, end):
        """The stick has no power in between, and no warning."""
        self.until(start).boot(after=end - start)
        self._ask_at, self._pause = 4, 8
        self._cuts.append(start)
        return self

    def promised(self, when, side):
        """How high `estimate` may stand: the counter at a cut, and 200 s of the power before it."""
        meter, most = self.meter, 0
        for cut in self._cuts:
            if cut < when:
                watts = max(meter.house.watts(t) * (1 - 2 * side) for t in range(cut - 600, cut))
                most = max(most, meter.register(cut, side) + max(watts, 0) * 200 // 3600)
        return most

    def _second(self):
        books, clock = self.keeper, self.clock
        self.time += 1
        clock.advance(1000)
        if clock.uptime >= self._ask_at:
            taken = self.answers and witnesses.offer(clock, self.time + self.ntp_error, "ntp")
            self._pause = 64 if taken else min(2 * self._pause, 900)
            self._ask_at = clock.uptime + (3600 if taken and clock.settled() else self._pause)
            if not taken:
                self.faults.note("clock", "ntp_silent")
        message = self.heard and self.meter.message(self.time, self.settings["ratio"])
        if not message:
            return
        counters = {name: value for name, value in message.values.items() if name in NAMES}
        believed = books.take(message, counters)
        for side, seen in enumerate(self.estimates):
            value = books.tally.tracks[side].estimate()
            if value is None and seen:
                longest = self.longest_without_estimate
                longest[side] = max(longest[side], clock.uptime)
            if value is not None and (not seen or seen[-1][1] != value):
                seen.append((self.time, value))
            if believed and self.first[side] is None:
                reading = counters[NAMES[side]]
                self.first[side] = reading.digits * 10**reading.exponent
                self.first_at = self.time
        books.watch()
        if books.due:
            self.work()
            if books.outbox.unsent():  # as the publisher does
                books.outbox.acknowledge(books.ledger.count - 1)
                self.work()

    def hour(self, start):
        (found,) = [hour for hour in self.hours() if hour.hour * 3600 == start]
        return found

    def check_hours(self, first, end, flagged_within=None):
        """Each is booked once and in order, and is right unless flagged. Gives the flags."""
        hours = [hour for hour in self.hours() if first <= hour.hour * 3600 < end]
        assert [hour.hour * 3600 for hour in hours] == list(range(first, end, 3600))
        for hour in hours:
            for side, booked in enumerate((hour.drawn, hour.fed or 0)):
                true = self.meter.house.wh(hour.hour * 3600, hour.hour * 3600 + 3600, side)
                allowed = flagged_within if hour.estimated else self._exact(hour.hour, side, true)
                assert allowed is None or abs(booked - true) <= allowed, (hour, side, true)
        return [hour.estimated for hour in hours]

    def _exact(self, hour, side, true):
        """As the manual says, it can be off by ten seconds of power at each end."""
        wh, edges = self.meter.house.wh, (hour * 3600, hour * 3600 + 3600)
        ends = sum(max(wh(edge - 10, edge, side), wh(edge, edge + 10, side)) for edge in edges)
        return 40 + max(true / 100, ends)

    def most_files_in_an_hour(self):
        writes = self.writes
        return max(bisect.bisect_left(writes, when + 3600) - n for n, when in enumerate(writes))
