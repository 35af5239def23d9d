"""How far the ledger of finished hours has come. `records` reads it, and `recording` writes it."""

from collections.abc import Callable

from ..system.faults import Faults

RECORD = 16  # bytes
_MAX_UNSAVED = 128 * RECORD  # five days of hours that a full flash will not take


class Ledger:
    def __init__(self, folder: str, faults: Faults, save_soon: Callable[[], None]) -> None:
        self.folder = folder
        self.faults = faults
        self._save_soon = save_soon
        self.count = 0  # records made
        self.end = 0  # the hour after the newest one, counted from 1970
        self.set_back = 0  # by how many hours the clock has ever taken `end` back, in all
        self.unsaved = b""  # the newest records, until the flash takes them
        self.damaged: set[int] = set()  # pages whose two copies differ

    def resume(self, count: int, end: int) -> None:
        self.set_back += max(self.end - end, 0)
        self.count, self.end = count, end

    def add(self, hour: int, record: bytes) -> None:
        self.unsaved += record
        self.resume(self.count + 1, hour + 1)

    def saved(self) -> int:
        """How many of the records are on flash."""
        return self.count - len(self.unsaved) // RECORD

    def full(self) -> bool:
        return len(self.unsaved) >= _MAX_UNSAVED

    def stored(self, page: int, size: int) -> None:
        """A page has been written whole, with so many bytes of what was unsaved."""
        self.unsaved = self.unsaved[size:]
        self.damaged.discard(page)

    def mend(self, page: int) -> None:
        if page not in self.damaged:
            self.damaged.add(page)
            self._save_soon()
