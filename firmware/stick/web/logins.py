"""Who is logged in, and who has guessed wrong. `access` checks the passwords."""

import os
from typing import Any

from ..system.clock import Clock

# Who may use a route.
ANYONE = 0
READER = 1  # the owner, and for GET the read token too
OWNER = 2

_MAX_SESSIONS = 4
_FREE_GUESSES = 3


class Logins:
    def __init__(self, settings: dict[str, Any], clock: Clock) -> None:
        self.settings, self._clock = settings, clock
        self.sessions: list[str] = []  # the portal's cookies
        self._wrong: dict[str, tuple[int, int]] = {}  # how many, and the latest's uptime

    def begin(self) -> str:
        self.sessions = self.sessions[1 - _MAX_SESSIONS :] + [os.urandom(16).hex()]
        return self.sessions[-1]

    def end(self, session: str, others: bool = False) -> None:
        """End this session, or all others."""
        self.sessions = [each for each in self.sessions if (each == session) == others]

    def locked(self, door: str) -> int:
        """For how many more seconds. Each wrong guess doubles the wait."""
        wrong, latest = self._wrong.get(door, (0, 0))
        wait = 2 << min(wrong - _FREE_GUESSES, 5) if wrong >= _FREE_GUESSES else 0
        return max(latest + wait - self._clock.uptime, 0)

    def guessed(self, door: str, right: bool) -> None:
        self._wrong[door] = 0 if right else self._wrong.get(door, (0, 0))[0] + 1, self._clock.uptime
