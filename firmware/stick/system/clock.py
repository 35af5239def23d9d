"""Uptime that never wraps or jumps, and the offset that turns it into UTC."""

import time

from .faults import Faults

_NEAR = 120  # seconds; a smaller correction is drift, a larger one a jump
_NTP_HOLDS = 86400  # how long an NTP answer outranks the meter


class Clock:
    def __init__(self, faults: Faults) -> None:
        self._faults = faults
        self.uptime = 0
        self.ms = 0  # into the current second
        self.offset = 0
        self.source = ""  # "ntp" or "meter", once the time is known
        self.trusted = False  # whether it goes back to NTP, if only through the meter's clock
        self.meter_agrees = False
        self._ntp_at = 0
        self._doubted = 0  # a jump that was offered once
        self._ticks: int | None = None

    def tick(self) -> int:
        """Bring `uptime` up to date, and give it."""
        before, self._ticks = self._ticks, time.ticks_ms()
        if before is not None:
            self.advance(time.ticks_diff(self._ticks, before))
        return self.uptime

    def advance(self, ms: int) -> None:
        ms += self.ms
        self.uptime += ms // 1000
        self.ms = ms % 1000

    def now(self) -> int:
        """UTC, or 0 while it is unknown."""
        return self.uptime + self.offset if self.source else 0

    def hour_start(self, uptime: int) -> int:
        """The uptime at which the hour began that `uptime` lies in."""
        return uptime - (uptime + self.offset) % 3600

    def follows_ntp(self) -> bool:
        return self.source == "ntp" and self.uptime - self._ntp_at < _NTP_HOLDS

    def settled(self) -> bool:
        """Whether the time is known, and NTP has had its chance to correct it."""
        return bool(self.source) and (
            self.source == "ntp" or self.uptime >= _NEAR or "clock" in self._faults.latest
        )

    def offer(self, utc: int, source: str) -> bool:
        """Take the time from a source, unless there is reason to doubt it."""
        step = utc - self.uptime - self.offset
        if source == "meter" and (self.follows_ntp() or self.source and abs(step) < 5):
            return False
        if self.source and abs(step) > _NEAR:
            if (source, self.source) != ("ntp", "meter"):
                # A jump must be offered twice, and NTP's loses to a meter that sides with us.
                doubted, self._doubted = self._doubted, step
                if abs(doubted - step) > _NEAR or source == "ntp" and self.meter_agrees:
                    return False
            if self.settled():
                self._faults.note("clock", "clock_jumped")
            self.trusted = False
        if source == "ntp":
            self._ntp_at, self.trusted = self.uptime, True
        self.offset, self.source, self._doubted = self.offset + step, source, 0
        return True
