"""Restarts that the app asks for, and how the next start tells them from a native panic.

The chip reports both alike. So a mark lies in RTC memory while the app runs, and a restart replaces
it with its cause. The loader hands whatever it finds there to the next start.
"""

import machine

from .clock import Clock

RUNNING = "running"
OUT_OF_MEMORY = "out_of_memory"


class Restart:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.cause = ""  # none if the owner is behind it
        self.at = 0  # uptime, or 0 if none is planned

    def soon(self, cause: str = "") -> None:
        """In two seconds, so that a reply can get out first."""
        self.at, self.cause = self.at or self._clock.uptime + 2, cause

    def mark(self, text: str) -> None:
        machine.RTC().memory(text.encode())

    def now(self) -> None:
        self.mark(self.cause)
        machine.reset()
