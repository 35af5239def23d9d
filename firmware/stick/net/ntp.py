"""Ask for the time."""

import ntptime

from ..system import witnesses, zone
from ..system.clock import Clock
from . import failures
from .worker import Failed, Worker

# ntptime does not check the reply, and an empty one reads as 2036.
_EARLIEST = 1767225600  # 2026
_LATEST = 3092601600  # 2068, where the board's calendar ends
_EMPTY = 2085978496


async def ask(host: str, worker: Worker, clock: Clock) -> str:
    """Nothing if the clock took the answer, else the cause."""
    ntptime.host = host
    try:
        utc = await worker.call(ntptime.time) + zone.EPOCH
    except Failed as failure:
        return "dns" if failures.cause(failure.args[0]) == "dns" else "ntp_silent"
    sane = _EARLIEST < utc < _LATEST and utc != _EMPTY
    return "" if sane and witnesses.offer(clock, utc, "ntp") else "ntp_implausible"
