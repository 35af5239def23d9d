"""Offer the meter's time to the clock, corrected by what was learned while NTP gave the time."""

from hanport import Message

from ..system import zone
from ..system.clock import Clock


class MeterClock:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.lag = 0  # whole hours by which it is behind, because meters disagree on summer time
        self.skew = 0  # and seconds more
        self.season: int | None = None  # the zone's offset from UTC when those were learned
        self.earliest = 0  # UTC when the books were last saved
        self._minute = ""
        self._late = False

    def read(self, message: Message, time_zone: str) -> bool:
        """Says whether the message is an hour late, as one is that Aidon has sent again."""
        clock, stamp = self._clock, message.time
        # Earlier means never set, and later is more than the board's calendar can hold.
        if not stamp or stamp[:16] == self._minute or not "2026" <= stamp < "2068":
            return False
        self._minute, now = stamp[:16], clock.now()
        # Of autumn's two 02:30s, a start takes the first that is not before the latest save.
        shown = zone.from_meter(stamp, message.summer, time_zone, now or self.earliest + 1700)
        season = zone.offset((now or shown) - 3600, time_zone)
        if not now:
            clock.trusted = self.season == season == zone.offset(shown + 3600, time_zone)
            if not clock.trusted and self.season is not None:
                self.lag = 0
        elif clock.trusted:
            lag = (now - shown - (0 if clock.follows_ntp() else self.skew) + 1800) // 3600
            self._late = lag == self.lag + 1 and season == self.season and not self._late
            if self._late:
                return True
            self.lag, self.season = lag if abs(lag) < 3 else self.lag, season
            if clock.follows_ntp():
                self.skew = now - shown - self.lag * 3600
            clock.meter_agrees = abs(now - shown - self.lag * 3600) <= 120
        clock.offer(shown + self.lag * 3600 + self.skew, "meter")
        return False
