"""Have the meter's counters judged, and draw the tracks from them and from power."""

from typing import Any

from hanport import Message, Reading

from ..meter.live import EXPORT, IMPORT, MICRO, flows, scaled
from ..system import zone
from ..system.clock import Clock
from .counters import CONTINUED, REPLACED, WITHHELD, Counter
from .meter_clock import MeterClock
from .track import LONG_AGO, Track

_USUAL_WATTS = 10_000
_PER_HOUR = {"m3": 100, "GJ": 1}  # what a sub-meter can gain
_ON_THE_HOUR_S = 10
_SCALE_SETTINGS = {"Wh": "energy_scale", "W": "power_scale", "A": "current_scale"}


class Tally:
    def __init__(self, settings: dict[str, Any], clock: Clock) -> None:
        self._settings, self._clock = settings, clock
        self.meter = ""  # its ratio, scale and id
        self.meter_clock = MeterClock(clock)
        self.counters: dict[str, Counter] = {}
        self.tracks = Track(clock), Track(clock)  # import and export
        self.hourly: bool | None = None  # whether messages without counters come in between
        self.stamp: str | None = None  # its clock in the latest message with counters
        self.highest = 0  # watts, seen twice running
        self.withheld = self.stale = 0  # counter values, and repeated hourly lists
        # For `physics`:
        self.scale_error = 0  # the power of ten by which the counters outrun power
        self.excess: int | None = None  # and by which power outruns voltage times current
        self.scales: dict[str, Any] = {}  # as used for the latest list that stated none
        self.found: dict[str, Any] = {}  # those that it has settled, and for which "meter"
        self.overlap = 0  # joules that have flowed both ways at once, since an hour was booked
        self.gross = False  # whether the counters gain those, or take only the net
        self.unrelated = LONG_AGO  # the uptime up to which the tracks are guesswork
        self.first_read: int | None = None  # the uptime of a track's first counter
        self._newcomer = ""
        self._previous_counted: bool | None = None

    def most(self) -> int:
        """The watts that the connection can carry: three phases at 253 V, or more if seen."""
        return max(int(self._settings["fuse"]) * 759, 2 * self.highest)

    def meter_id(self) -> str:
        return self.meter.split(" ", 2)[-1]

    def given(self, unit: str) -> Any:
        """The scale that the owner has set, if any."""
        return self._settings[_SCALE_SETTINGS[unit]]

    def net_watts(self) -> int | None:
        """A short list carries import alone, so export stays as the latest list had it."""
        drawn, fed = self.tracks
        return None if drawn.watts is None else drawn.watts - (fed.watts or 0)

    def take(self, message: Message, readings: dict[str, Reading]) -> bool:
        """`readings` are the message's counters. Says whether any of them was believed."""
        hourly = False
        if readings:
            if self._previous_counted is not None:
                self.hourly = not self._previous_counted
            elif self.hourly is None:
                self.hourly = message.format == "dlms"
            hourly = self.hourly and (message.time or "")[14:16] == "00"
        self._previous_counted = bool(readings)
        # Aidon can resend the last hour's clock and counters. In autumn, 02:00 truly comes twice.
        repeated = hourly and message.time == self.stamp
        time_zone = self._settings["time_zone"]
        if repeated and (now := self._clock.now()):
            repeated = zone.offset(now - 1800, time_zone) <= zone.offset(now + 1800, time_zone)
        stale = repeated or self.meter_clock.read(message, time_zone) and hourly
        self.stale += stale
        if message.list_id:
            self.scales, self.excess = message.scales or {}, message.excess
        self._follow(*flows(message, self.excess or 0))
        return bool(readings) and not stale and self._count(message, readings, hourly)

    def _follow(self, drawn: int | None, fed: int | None) -> None:
        seconds, both = self.tracks[0].seconds, min(drawn or 0, fed or 0)
        for track, watts in zip(self.tracks, (drawn, fed)):
            if watts and not self.gross:
                watts -= both
            self.highest = max(self.highest, min(watts or 0, track.watts or 0))
            track.follow(watts)
        self.overlap += both * (self.tracks[0].seconds - seconds)

    def _count(self, message: Message, readings: dict[str, Reading], hourly: bool) -> bool:
        if not self._same_meter(message):
            return False
        self.stamp, when = message.time, self._clock.uptime
        if hourly:  # read on the meter's hour, and sent a little later
            when -= max(int((message.time or "")[17:]), _ON_THE_HOUR_S)
            start = self._clock.hour_start(when + _ON_THE_HOUR_S)
            when = start if when - start <= _ON_THE_HOUR_S else when
        # A meter that has just started can send zeros, and an absent sub-meter does all the time.
        blank, believed = True, False
        for reading in readings.values():
            blank = blank and not reading.digits
        for name in sorted(readings):  # import comes early, as it tells of a new meter
            digits = readings[name].digits
            if digits > 0 or not (digits or blank or name == IMPORT or ":" in name):
                believed |= self._judge(name, readings[name], when, hourly, bool(message.meter_id))
            else:
                self.withheld += 1
        return believed

    def _same_meter(self, message: Message) -> bool:
        """Another id, ratio or scale counts once two messages have had it."""
        scale = self.found.get("Wh") if self.given("Wh") is None else self.given("Wh")
        meter = "%s %s %s" % (self._settings["ratio"], scale, message.meter_id or self.meter_id())
        if meter != self.meter and (meter == self._newcomer or not self.counters):
            self.meter, self.highest = meter, self.highest * (not self.counters)
            self.counters.clear()
        self._newcomer = meter
        return meter == self.meter

    def _judge(self, name: str, reading: Reading, when: int, hourly: bool, named: bool) -> bool:
        counter = self.counters[name] = self.counters.get(name) or Counter()
        track = self.tracks[name == EXPORT] if name in (IMPORT, EXPORT) else None
        now, most = self._clock.uptime, _PER_HOUR.get(reading.unit) or self.most()
        if track:
            unseen = track.uncounted() * max(_USUAL_WATTS, 2 * self.highest)
            joules = 7200 * track.seen() + 2 * self.overlap + unseen + 60 * most
            joules *= 10 ** (self.excess or bool(self.scale_error))
        else:  # it may move only once an hour
            joules = most * (now + 3600 - (LONG_AGO if counter.at is None else counter.at))
        value, step = scaled(reading, -6), 10 ** max(reading.exponent + 6, 0)
        likely, rate = joules * MICRO // 3600, most * MICRO // 3600
        outcome = counter.judge(value, step, now, likely, rate, hourly, named)
        if outcome == WITHHELD:
            self.withheld += counter.value is not None and not 0 <= counter.gain <= likely + step
            return False
        if not track:
            return True
        track.step = max(step // MICRO, 1)
        if self.first_read is None:
            self.first_read = when
        wh = value // MICRO
        if outcome == CONTINUED:
            track.count(when, wh - (value - counter.gain) // MICRO)
        else:
            track.count(when, None)
            self.unrelated = max(when, self.unrelated)
            if track.origin is None:  # any ceiling so far is from before there was a counter
                track.origin, track.shown = wh - track.reading.wh, wh
            if outcome == REPLACED:  # so the meter's other counters are new too
                for other in list(self.counters):
                    if ":" not in other and self.counters[other].at != now:
                        del self.counters[other]
        return True

    def forget(self, counter: str) -> None:
        self.counters.pop(counter, None)
