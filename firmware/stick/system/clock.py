"""Uptime that never wraps or jumps, and the offset that turns it into UTC. `witnesses` sets it."""

import time

from .faults import Faults

NEAR = 120  # seconds; a smaller correction is drift, a larger one a jump
_NTP_HOLDS = 86400  # how long an NTP answer outranks the meter


class Clock:
    def __init__(self, faults: Faults) -> None:
        self._faults = faults
        self.uptime = 0
        self.ms = 0  # into the current second
        self.offset = 0
        self.source = ""  # "ntp" or "meter", once the time is known
        self.trusted = False  # whether it goes back to NTP, if only through the meter's clock
        self.agreed = False  # whether NTP and the meter say the same
        self.booked = 0  # UTC up to which the ledger has come, if not by the meter's word alone
        self.saved = 0  # UTC when the books were last saved before the start
        self.meter_known = False  # whether the meter's time comes corrected for its error
        self.meter_offset = 0  # what `offset` would be by the meter, without that correction
        self.said = {"ntp": (0, 0), "meter": (0, 0)}  # an offset, and since which uptime
        self._wait = 0  # the uptime until which the time is not settled
        self._ntp_at = 0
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
        """Whether hours may be booked by this time. NTP has had its chance to correct it."""
        asked = self.source == "ntp" or self.uptime >= NEAR or "clock" in self._faults.latest
        return bool(self.source) and asked and self.uptime >= self._wait

    def hear(self, utc: int, source: str) -> int:
        """Note what a source says. Gives the uptime since which it has kept to that."""
        offset, (said, since) = utc - self.uptime, self.said[source]
        self.said[source] = offset, since if abs(offset - said) <= NEAR else self.uptime
        return self.said[source][1]

    def set(self, utc: int, source: str) -> None:
        if abs(utc - self.now()) > NEAR:
            if self.settled():
                self._faults.note("clock", "clock_jumped")
            self.trusted = self.meter_known and self.source != "meter"
        if source == "ntp":
            self._ntp_at, self.trusted = self.uptime, True
        self.offset, self.source = utc - self.uptime, source

    def judged(self, agreed: bool, wait: int | None = None) -> None:
        """Unless NTP and the meter have `agreed`, the time is not settled before uptime `wait`."""
        self.agreed, self._wait = agreed, 0 if agreed else self._wait if wait is None else wait
