"""What the broker has been told, and what it is still owed. This is saved with the books."""

from collections.abc import Callable

from .ledger import Ledger


class Outbox:
    def __init__(self, ledger: Ledger, save_soon: Callable[[], None]) -> None:
        self._ledger = ledger
        self._save_soon = save_soon
        # The sensors' names in discovery, its topic, and what the other topics begin with.
        self.resume(0, "", ("", "", ""))

    def resume(self, acked: int, closing: str, announced: tuple[str, str, str]) -> None:
        self.acked = acked  # how many of the ledger's records the broker has taken
        self.closing = closing  # the last `tariff` of a month that has ended, until it is sent
        self.announced = announced

    def unsent(self) -> int:
        return self._ledger.count - self.acked

    def acknowledge(self, number: int) -> None:
        self.acked = number + 1
        if not self.unsent():
            self._save_soon()

    def owe(self, closing: str) -> None:
        self.closing = closing

    def announce(self, names: str, topic: str, base: str) -> None:
        if (topic, base) != self.announced[1:]:
            self._save_soon()
        self.announced = names, topic, base
