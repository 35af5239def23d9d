"""Decide which values of a counter to believe. A good checksum is not enough: meters send nonsense.

A counter has a value that is believed, and perhaps a suspect: a run of later values that agree with
each other but not with it. Values are millionths of their unit, which is exact for every meter.
"""

# What a value turns out to be.
WITHHELD = 0  # not believed, or not yet
CONTINUED = 1  # the same counter, which has gained `gain`; perhaps it rolled over
BEGUN = 2  # the first value
REPLACED = 3  # another register's, with no relation to the value before

_MICRO = 1_000_000
_CONFIRM_S = 600  # how long an unlikely value must keep counting sensibly to be believed
_DIP = 10_000 * _MICRO  # a smaller fall is no new meter: wait for the counter to catch up
_LEAP = 1_000_000 * _MICRO  # nor is a smaller rise
_SMALLEST_REGISTER = 10**8 * _MICRO  # five digits of kWh


class Counter:
    def __init__(self, value: int | None = None) -> None:
        self.value = value
        self.gain = 0
        self.at: int | None = None  # the uptime at which it was last believed, since the start
        self._lone = False  # whether `value` is a first one that nothing has confirmed
        self._suspect: tuple[int, int, int, int] | None = None  # first, when, latest, when

    def judge(
        self, value: int, step: int, now: int, likely: int, rate: int, hourly: bool, named: bool
    ) -> int:
        """`likely` is the most that it should have gained, and `rate` the most it can in a second.

        The first value since the start needs the next to agree, unless that is an hour away. A
        meter is `named` if it sends an id, which has not changed.
        """
        last, suspect = self.value, self._suspect
        first, since, agreed = value, now, False
        if suspect and 0 <= value - suspect[2] <= step + 10 * rate * (now - suspect[3] + 60):
            first, since, agreed = suspect[0], suspect[1], True
        self.gain = value - (last or 0)
        if last is None or 0 <= self.gain <= likely + step:
            outcome = BEGUN if last is None else CONTINUED
            believed = agreed or hourly or self.at is not None
        else:
            outcome = self._explain(last, step, likely, named)
            # A stuck value is no new register, unless the old one was only ever read once.
            believed = now - since >= _CONFIRM_S and (value > first or self._lone)
        if not believed or outcome == WITHHELD:
            self._suspect = first, since, value, now
            return WITHHELD
        self._lone = last is None and not agreed
        self.value, self.at, self._suspect = value, now, None
        return outcome

    def _explain(self, last: int, step: int, likely: int, named: bool) -> int:
        """What an unlikely gain means if it turns out to last."""
        if self.gain > 0:
            unrelated = not last or self.gain > _LEAP and (self._lone or not named)
            return REPLACED if unrelated else CONTINUED
        for size in 10 ** len(str(-self.gain)), step << 32:
            if size >= _SMALLEST_REGISTER and 0 <= self.gain + size <= likely + step:
                self.gain += size
                return CONTINUED
        return WITHHELD if -self.gain < min(_DIP, 50_000 * step) else REPLACED
