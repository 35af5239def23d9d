"""The hour that is open, which is the next one to be booked."""

from ..system.clock import Clock
from .tally import Tally

# The longest gap that is filled hour by hour, which pushes as many old hours out of the ledger.
KEPT_HOURS = 9600
_UNPROVEN_HOURS = 2400


class OpenHour:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.open(0, False, False)

    def open(self, number: int, sharp: bool, whole: bool, cut_at: int = 0) -> None:
        self.number = number  # counted from 1970; 0 before the first
        if self._clock.follows_ntp() or not self._clock.source:
            self._clock.booked = number * 3600
        self.sharp = sharp  # whether its start is known exactly
        self.whole = whole  # whether it is counted from its start, unlike the first
        self.cut_at = cut_at  # the clock's offset when the one before it closed, if since the start

    def gap_is_proven(self) -> bool:
        """Whether both clocks vouch for the time since then, and the uptime does not deny it."""
        clock = self._clock
        return clock.agreed and (not self.cut_at or abs(clock.offset - self.cut_at) < 3600)

    def astray(self) -> bool:
        """Whether it is too far from the present to go on from. Only NTP can take it back."""
        clock = self._clock
        gap = clock.now() // 3600 - self.number
        longest = KEPT_HOURS if self.gap_is_proven() else _UNPROVEN_HOURS
        return gap > longest or gap < -24 and clock.source == "ntp"

    def ready(self, tally: Tally) -> bool:
        """Whether it can be closed, or a first one be opened."""
        clock, (drawn, fed) = self._clock, tally.tracks
        if not clock.settled():
            return False
        if self.astray():
            return tally.first_read is not None
        end = (self.number + 1) * 3600 - clock.offset
        return clock.uptime >= end and drawn.reaches(end) and fed.reaches(end)
