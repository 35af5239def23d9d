"""`time`: the epoch is 2000, the clock starts there, and ticks wrap."""

import time as real

from . import lwip, threads, world

EPOCH = 946684800
_PERIOD = 1 << 30
rtc_offset = [0]  # seconds


def ticks_ms() -> int:
    return (world.uptime_ms() + world.facts["ticks"]) % _PERIOD


def ticks_us() -> int:
    return real.ticks_us() * world.per_mille // 1000 % _PERIOD


def ticks_add(ticks: int, delta: int) -> int:
    if not -_PERIOD // 2 < delta < _PERIOD // 2:
        raise OverflowError("ticks interval overflow")
    return (ticks + delta) % _PERIOD


def ticks_diff(end: int, start: int) -> int:
    return (end - start + _PERIOD // 2) % _PERIOD - _PERIOD // 2


def time() -> int:
    return world.uptime_ms() // 1000 + rtc_offset[0]


def gmtime(seconds: "int | None" = None) -> "tuple[int, ...]":
    seconds = time() if seconds is None else seconds
    if not 0 <= seconds < 1 << 31:
        raise OverflowError("overflow converting long int to machine word")
    return real.gmtime(seconds + EPOCH)[:8]


localtime = gmtime


def sleep_ms(ms: int) -> None:
    if world.stepping and ms <= world.SHORT_MS and lwip.acknowledge(early=True):
        return  # a step ends short sleeps, and this is what a thread would be waiting for
    end = world.uptime_ms() + ms
    while world.uptime_ms() < end:
        world.unlocked(real.sleep_ms, 1)
        if threads.get_ident() == threads.main_thread:
            world.idle()


def sleep(seconds: float) -> None:
    sleep_ms(int(seconds * 1000))
