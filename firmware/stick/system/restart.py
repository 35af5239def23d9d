"""Restarts that the app asks for, and how the next start tells them from a native panic.

The chip reports both alike. So a mark lies in RTC memory while the app runs, and a restart replaces
it with its cause. The loader hands whatever it finds there to the next start.
"""

import machine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .clock import Clock

RUNNING = "running"
OUT_OF_MEMORY = "out_of_memory"


def mark(text: str) -> None:
    machine.RTC().memory(text.encode())


class Restart:
    def __init__(self, clock: "Clock") -> None:
        self._clock = clock
        self._cause = ""
        self.at = 0  # uptime, or 0 if none is planned

    def soon(self, cause: str = "") -> None:
        """In two seconds, so that a reply can get out first."""
        self.at, self._cause = self.at or self._clock.uptime + 2, cause

    def now(self) -> None:
        mark(self._cause)
        machine.reset()
