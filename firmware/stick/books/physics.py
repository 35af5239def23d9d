"""Hold an hour's counter against its power, and learn how the meter counts.

A scale that the meter does not state has three witnesses: power, voltage times current, and the
counter. Two that agree outvote the third. docs/meters.md has the cases.
"""

from typing import Any

from .tally import Tally

_ENOUGH_WH = 200
_ENERGY_STEPS = (-1, 0, 1, 2)  # powers of ten


def learn_netting(tally: Tally, counted: int, seen: int) -> int:
    """Did the counter gain what flowed both ways at once? Gives the Wh that `seen` is short by."""
    overlap, assumed = tally.overlap // 3600, tally.gross
    if overlap >= _ENOUGH_WH // 2:
        tally.gross = counted - seen + overlap * assumed > overlap // 2
    return overlap * (tally.gross - assumed)


def check_scale(tally: Tally, counted: int, seen: int, exact: bool) -> int:
    """The power of ten by which to correct the hour. `exact`: it was read at both its ends."""
    if seen < _ENOUGH_WH and counted < max(5 * _ENOUGH_WH, 20 * tally.tracks[0].step):
        return 0
    before, excess = tally.scale_error, tally.excess
    error = tally.scale_error = _is(counted, 10 * seen) - _is(10 * counted, seen)
    if not exact or excess is None or error != before:  # one hour may have had a false counter
        return 0
    scales = tally.scales
    if excess and _is(counted, seen):  # which is as the books have lowered it
        _settle(tally, "W", scales["W"] - excess)
    elif excess and _is(counted, seen * 10**excess) and scales["Wh"] <= 0:
        # A counter of coarser steps proves nothing: it might count finer ones, like the power.
        _settle(tally, "A", scales["A"])
    elif error and not excess and scales["Wh"] - error in _ENERGY_STEPS:
        return -error * _settle(tally, "Wh", scales["Wh"] - error)
    return 0


def _is(one: int, other: int) -> int:
    """1 if they are alike, as far as a scale goes."""
    return int(7 * other < 10 * one < 14 * other)


def _settle(tally: Tally, unit: str, exponent: int) -> bool:
    """Unless the owner has set that scale."""
    if tally.given(unit) is not None:
        return False
    found: dict[str, Any] = dict(tally.found, meter=tally.meter_id())
    found[unit] = exponent
    tally.found, tally.scale_error, tally.excess, tally.highest = found, 0, None, 0
    if unit == "Wh":
        tally.counters.clear()
    return True


def forget_another_meters(tally: Tally) -> None:
    if tally.found and tally.found["meter"] != tally.meter_id():
        tally.found = {}
