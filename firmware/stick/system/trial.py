"""A new version is on trial until the links that worked before the update work again.

The loader goes back to the old one after five minutes, or if it finds the trial started already.
"""

from typing import Any

from . import jobs, slots
from .faults import Faults
from .restart import RUNNING, Restart


class Trial:
    def __init__(self, boot: dict[str, Any], restart: Restart, faults: Faults) -> None:
        self._boot = boot  # as the loader read it, whose timer looks for "trial" in it
        self._restart, self._faults = restart, faults
        self.slot: str = boot["slot"]
        self.rolled_back: str | None = boot.get("rolled_back")
        self.receiving = False  # whether the next version is on its way in
        if not self.running():  # on trial, the loader would give the mark as its reason
            restart.mark(RUNNING)

    def running(self) -> bool:
        return "trial" in self._boot

    def waive(self, *links: str) -> None:
        """The owner has changed these links, so it is not this version's fault if they fail."""
        if self.running():
            self._boot["trial"] = [link for link in self._boot["trial"] if link not in links]

    def judge(self, links: list[str]) -> None:
        """Keep this version if the links that work are enough."""
        if set(self._boot["trial"]) <= set(links) and self._store({"slot": self.slot}):
            del self._boot["trial"]
            self._restart.mark(RUNNING)

    def renew(self) -> None:
        """Let the trial begin again at the next start."""
        self._store({"slot": self.slot, "trial": self._boot["trial"]})

    def _store(self, boot: dict[str, Any]) -> bool:
        cause = jobs.call(slots.switch, boot)
        self._faults.note("storage", cause)
        return not cause
