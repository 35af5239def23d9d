"""Decide whether to believe a time. docs/energy.md has the rules as a table.

There are four witnesses: the time server, the meter, the uptime and the ledger. What one of them
says against the others must stand for a while before it is believed.
"""

from .clock import NEAR, Clock

_ROUGHLY = 3900  # seconds; as near as a meter's clock comes until its habits are learned
_SOON = 3 * 3600  # after the last booked hour
_SHORT_WAIT = 900
_LONG_WAIT = 6 * 3600


def offer(clock: Clock, utc: int, source: str) -> bool:
    """Give the clock this time from "ntp" or "meter", unless the others speak against it."""
    heard, step = clock.said[source][0], utc - clock.now()
    since = clock.hear(utc, source)
    early = utc < clock.booked - _ROUGHLY
    agreed = _agreed(clock)
    if source == "meter" and clock.follows_ntp():
        # Until they have agreed, the earlier time leads, as it books no hour too soon.
        if agreed or early or step > 0 or not clock.meter_known or heard and clock.settled():
            clock.judged(agreed)
            return False
    elif abs(step) > NEAR:
        until = since + _doubt(clock, source, step, early, agreed)
        if clock.uptime < until:
            if (source, clock.source) == ("ntp", "meter") and not early:
                # Either may be right, so booking awaits the time server's last word.
                clock.judged(False, until + 2 * _SHORT_WAIT)
            return False
    wait = None
    if abs(step) > NEAR:
        usual = source == "meter" and not clock.source and utc - (clock.booked or utc) < _SOON
        wait = 0 if usual else since + _SHORT_WAIT
    clock.set(utc, source)
    clock.judged(agreed, wait)
    return True


def _agreed(clock: Clock) -> bool:
    ntp, meter = clock.said["ntp"][0], clock.said["meter"][0]
    leeway = NEAR if clock.meter_known else _ROUGHLY
    return bool(ntp) and (abs(ntp - meter) <= leeway or abs(ntp - clock.meter_offset) <= NEAR)


def _doubt(clock: Clock, source: str, step: int, early: bool, agreed: bool) -> int:
    """How long a jump must stand. It is `early` if the ledger has already come further."""
    wait = _SHORT_WAIT if abs(step) <= _ROUGHLY or agreed else _LONG_WAIT
    outvoted = source == "ntp" and clock.source and abs(clock.meter_offset - clock.offset) <= NEAR
    if outvoted and (early or clock.source == "ntp" and clock.settled()):
        return clock.uptime + _LONG_WAIT  # for ever, as the meter sides with the uptime
    if early:
        return wait
    if source == "ntp" and clock.source == "meter":
        return wait if clock.trusted and step > 0 and not agreed else 0
    return wait if clock.settled() else 0
