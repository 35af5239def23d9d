"""This month's highest hours. `ranking` finds them in the ledger."""

from collections import namedtuple

# Weighted W, the hour since 1970, and the local day of the month.
Peak = namedtuple("Peak", ("watts", "hour", "day", "estimated"))

OVERDUE_S = 900  # an hour that is not booked so long after its end is missing
_MAX_DISCARDED = 48


class Peaks:
    def __init__(self) -> None:
        self.discarded: list[int] = []  # hours that the owner has left out of the tariff
        self.take((), [], 0, 0)

    def take(self, month: tuple[int, ...], highest: list[Peak], missing: int, end: int) -> None:
        self.month = month  # with its year, as (2027, 2)
        self.highest = highest
        self.missing = missing  # hours that count, but have no record or only a guess,
        self.end = end  # before this one

    def leave_out(self, hours: list[int]) -> None:
        """These take the place of those that were discarded before."""
        self.discarded = hours[-_MAX_DISCARDED:]
