"""The hour that is open, which is the next one to be booked."""

from ..system.clock import Clock
from .tally import Tally

_MAX_GAP_HOURS = 2400  # beyond 100 days, the clock is likelier wrong than the stick was off


class OpenHour:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.open(0, False, False)

    def open(self, number: int, sharp: bool, whole: bool, cut_at: int = 0) -> None:
        self.number = number  # counted from 1970; 0 before the first
        self.sharp = sharp  # whether its start is known exactly
        self.whole = whole  # whether it is counted from its start, unlike the first
        self.cut_at = cut_at  # the clock's offset when the one before it closed, if since the start

    def astray(self) -> bool:
        """Whether it is too far from the present to go on from."""
        return not -24 <= self._clock.now() // 3600 - self.number <= _MAX_GAP_HOURS

    def ready(self, tally: Tally) -> bool:
        """Whether it can be closed, or a first one be opened."""
        clock, (drawn, fed) = self._clock, tally.tracks
        if not clock.settled():
            return False
        if self.astray():
            return tally.first_read is not None
        end = (self.number + 1) * 3600 - clock.offset
        return clock.uptime >= end and drawn.reaches(end) and fed.reaches(end)
