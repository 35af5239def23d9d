"""Uptime that never wraps or jumps, and the offset that turns it into UTC.

The time has four witnesses: the time server, the meter, the uptime and the ledger. What one of them
says against the others must stand for a while before it is believed. See docs/energy.md.
"""

import time

from .faults import Faults

_NEAR = 120  # seconds; a smaller correction is drift, a larger one a jump
_ROUGHLY = 3900  # as near as a meter's clock comes until its habits are learned
_SOON = 3 * 3600  # after the last booked hour
_SHORT_WAIT = 900
_LONG_WAIT = 6 * 3600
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
        self.booked = 0  # UTC up to which the ledger has come
        self.meter_known = False  # whether the meter's time comes corrected for its error
        self.meter_offset = 0  # what `offset` would be by the meter, without that correction
        self._said = {"ntp": (0, 0), "meter": (0, 0)}  # an offset, and since which uptime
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
        asked = self.source == "ntp" or self.uptime >= _NEAR or "clock" in self._faults.latest
        return bool(self.source) and asked and self.uptime >= self._wait

    def offer(self, utc: int, source: str) -> bool:
        """Take the time from a source, unless the other witnesses speak against it."""
        offset, (said, since) = utc - self.uptime, self._said[source]
        step = offset - self.offset
        if abs(offset - said) > _NEAR:
            since = self.uptime
        self._said[source] = offset, since
        ntp, leeway = self._said["ntp"][0], _NEAR if self.meter_known else _ROUGHLY
        self.agreed = bool(ntp) and (
            abs(ntp - self._said["meter"][0]) <= leeway or abs(ntp - self.meter_offset) <= _NEAR
        )
        early = utc < self.booked - _ROUGHLY
        if source == "meter" and self.follows_ntp():
            if self.agreed:
                self._wait = 0
            # Until they have agreed, the earlier time leads, as it books no hour too soon.
            if self.agreed or early or step > 0 or not self.meter_known or said and self.settled():
                return False
        elif source == "meter" and self.source and abs(step) < 5:
            return False
        elif abs(step) > _NEAR and self.uptime < (
            until := since + self._doubt(source, step, early)
        ):
            if (source, self.source) == ("ntp", "meter") and not early:
                self._wait = until + 2 * _SHORT_WAIT  # either may be right, so await its last word
            return False
        self._take(utc, source, since)
        return True

    def _doubt(self, source: str, step: int, early: bool) -> int:
        """How long a jump must stand. It is `early` if the ledger has already come further."""
        wait = _SHORT_WAIT if abs(step) <= _ROUGHLY or self.agreed else _LONG_WAIT
        outvoted = source == "ntp" and self.source and abs(self.meter_offset - self.offset) <= _NEAR
        if outvoted and (early or self.source == "ntp" and self.settled()):
            return self.uptime + _LONG_WAIT  # for ever, as the meter sides with the uptime
        if early:
            return wait
        if source == "ntp" and self.source == "meter":
            return wait if self.trusted and step > 0 and not self.agreed else 0
        return wait if self.settled() else 0

    def _take(self, utc: int, source: str, since: int) -> None:
        if abs(utc - self.now()) > _NEAR:
            if self.settled():
                self._faults.note("clock", "clock_jumped")
            self.trusted = self.meter_known and self.source != "meter"
            vouched = source == "meter" and not self.source and utc - (self.booked or utc) < _SOON
            self._wait = 0 if vouched else since + _SHORT_WAIT
        if source == "ntp":
            self._ntp_at, self.trusted = self.uptime, True
        if self.agreed:
            self._wait = 0
        self.offset, self.source = utc - self.uptime, source
