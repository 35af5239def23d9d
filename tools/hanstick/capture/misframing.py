"""Recognise bytes that were sent without a parity bit, and read as if they had one.

The port then takes each stop bit for parity, misses the next start bit, and begins again in the
middle of a byte. That cannot be undone. But all meters repeat the same tags and codes, which always
turn into the same garbage. So simulated meters are misread on purpose, and the two are compared.
"""

from functools import cache

from hanstick.sim.household import Household
from hanstick.sim.meters import MAKES, Meter
from hanstick.sim.wire import Line, received

_HOURLY = 1_767_600_010  # a time at which each meter sends its longest list


def is_misframed(sample: bytes) -> bool:
    found = _triples(sample[:600])
    return len(found & _usual()) >= max(5, len(found) // 12)


def _triples(data: bytes) -> set[bytes]:
    runs = (data[at : at + 3] for at in range(len(data)))
    return {run for run in runs if len(set(run)) == 3}


@cache
def _usual() -> set[bytes]:
    sender, receiver = Line.parse("2400-8N1"), Line.parse("2400-8E1")
    frames = [Meter(make, Household(_HOURLY - 10)).frame(_HOURLY) for make in MAKES]
    # What comes out depends on where the port begins.
    pieces = [frame[at : at + 24] for frame in frames for at in range(len(frame))]
    garbage = set().union(*(_triples(received(piece, sender, receiver)) for piece in pieces))
    return garbage - _triples(b"".join(frames))
