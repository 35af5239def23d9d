"""Offer the meter's time to the clock, corrected by what was learned while NTP gave the time."""

from hanport import Message

from ..system import jobs, witnesses, zone
from ..system.clock import Clock

_DRIFT_S = 5  # less is not worth correcting


class MeterClock:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.meter_id = ""  # of the meter that the next three were learned from
        self.lag = 0  # whole hours by which it is behind, because meters disagree on summer time
        self.skew = 0  # and seconds more
        self.season: int | None = None  # the zone's offset from UTC when those were learned
        self._minute = ""
        self._late = False

    def read(self, message: Message, time_zone: str) -> bool:
        """Says whether the message is an hour late, as one is that Aidon has sent again."""
        clock, stamp = self._clock, message.time
        if message.meter_id and message.meter_id != self.meter_id:
            if self.meter_id:
                self.lag, self.skew, self.season, self._minute = 0, 0, None, ""
                clock.trusted = clock.follows_ntp()
            self.meter_id = message.meter_id
        # Earlier means never set, and later is more than the board's calendar can hold.
        if not stamp or stamp[:16] == self._minute or not "2026" <= stamp < "2068":
            return False
        self._minute, now = stamp[:16], clock.now()
        # Of autumn's two 02:30s, a start takes the first that is not before the latest save.
        shown = zone.from_meter(stamp, message.summer, time_zone, now or clock.saved + 1700)
        season = zone.offset(shown - 3600, time_zone)
        clock.meter_known = self.season == season == zone.offset(shown + 3600, time_zone)
        if not (now or clock.meter_known):
            self.lag = 0
        clock.meter_offset = shown - clock.uptime
        utc = shown + self.lag * 3600 + self.skew
        if (
            abs(utc - now) < _DRIFT_S
            and clock.settled()
            and (clock.agreed or clock.source != "ntp")
        ):
            clock.hear(utc, "meter")
        else:
            jobs.call(witnesses.offer, clock, utc, "meter")
        if clock.trusted and clock.settled():
            behind = clock.now() - shown
            lag = (behind - (0 if clock.follows_ntp() else self.skew) + 1800) // 3600
            self._late = lag == self.lag + 1 and season == self.season and not self._late
            if self._late:
                return True
            self.lag, self.season = lag if abs(lag) < 3 else self.lag, season
            if clock.follows_ntp():
                self.skew = behind - self.lag * 3600
            clock.meter_known = True
        return False
