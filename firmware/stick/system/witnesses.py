"""Decide whether to believe a time. docs/energy.md has the rules as a table.

There are four witnesses: the time server, the meter, the uptime and the ledger. What one of them
says against the others must stand for a while before it is believed.
"""

from .clock import NEAR, Clock

_ROUGHLY = 3900  # seconds; as near as a meter's clock comes until its habits are learned
_FAR = 3 * 3600  # more than any mix-up of time zones
_SHORT_CUT = 1800
# How long a time must stand:
_ALONE = 900
_DISPUTED = 3600
_WILD = 6 * 3600


def offer(clock: Clock, utc: int, source: str) -> bool:
    """Give the clock this time from "ntp" or "meter", unless the others speak against it."""
    heard, step = clock.said[source][0], utc - clock.now()
    since = clock.hear(utc, source)
    (ntp, ntp_since), (meter, _) = clock.said["ntp"], clock.said["meter"]
    agreed = bool(ntp) and abs(ntp - meter) <= (NEAR if clock.meter_known else _ROUGHLY)
    if source == "ntp" and abs(step) > _FAR and clock.meter_offset:
        agreed |= abs(ntp - clock.meter_offset) <= _ROUGHLY  # whatever was learned of it
    early = utc < clock.booked - _ROUGHLY
    usual = _DISPUTED if clock.meter_known and ntp and not agreed else _ALONE
    if source == "meter" and clock.follows_ntp():
        # Until they have agreed, the earlier time leads, as it books no hour too soon.
        disputes = usual == _DISPUTED and not early and not (heard and clock.settled())
        if not disputes or step > 0:
            clock.judged(agreed, ntp_since + usual if disputes else None)
            return False
    elif abs(step) > NEAR:
        until = since + _doubt(clock, source, utc, early, usual, agreed)
        if clock.uptime < until:
            if (source, clock.source) == ("ntp", "meter") and not early:
                # Either may be right, so booking awaits the time server's last word.
                clock.judged(False, until + 2 * _ALONE)
            return False
    wait = None
    if abs(step) > NEAR:
        off = utc - clock.uptime - (clock.saved or utc)
        wait = 0 if source == "meter" and not clock.source and off < _SHORT_CUT else since + usual
    clock.set(utc, source)
    clock.judged(agreed, wait)
    return True


def _doubt(clock: Clock, source: str, utc: int, early: bool, usual: int, agreed: bool) -> int:
    """How long a jump must stand. It is `early` if the ledger has already come further."""
    step = utc - clock.now()
    wait = usual if abs(step) <= _ROUGHLY or agreed else _WILD
    upheld = clock.meter_known and abs(clock.meter_offset - clock.offset) <= _ROUGHLY
    if source == "ntp" and abs(step) > _FAR and upheld and (early or clock.source == "ntp"):
        return clock.uptime + _WILD  # for ever: all the other witnesses speak against it
    if early:
        return wait
    if source == "ntp" and clock.source == "meter":
        return wait if clock.trusted and step > 0 and not agreed else 0
    return wait if clock.settled() else 0
