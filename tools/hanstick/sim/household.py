"""A home with a base load, a kettle, a car charger and solar panels. It has no randomness."""

import math
import zlib
from dataclasses import dataclass, field
from functools import lru_cache

Phases = tuple[float, float, float]


def _chance(*key: object) -> float:
    return zlib.crc32(repr(key).encode()) * 2654435761 % 2**32 / 2**32


@lru_cache(maxsize=4)
def load(minute: int) -> Phases:
    """Net watts on each phase during a minute since 1970. Negative is export."""
    day, hour = divmod(minute / 60 + 1, 24)
    winter = (1 + math.cos((day - 15) / 365.25 * 2 * math.pi)) / 2
    awake = 1.0 if 6.5 < hour < 23 else 0.55
    base = (260 + 1500 * winter * (0.6 + 0.8 * _chance("cold", day))) * awake
    base *= 0.85 + 0.3 * _chance("heater", minute // 7)
    kettle = 2000 if awake == 1 and _chance("kettle", minute // 3) < 0.04 else 0
    cooking = 1900 * _chance("stove", minute // 10) if 16.5 < hour < 18 else 0
    plugged_in = 18 + 3 * _chance("home", day)
    charging = _chance("car", day) < 0.35 and plugged_in < hour < plugged_in + 2.5
    daylight = 18 - 12 * winter
    sun = max(0.0, math.cos(min(1.0, abs(hour - 12.5) / (daylight / 2)) * math.pi / 2))
    solar = sun * (5200 - 4600 * winter) * (0.25 + 0.75 * _chance("clouds", minute // 40))
    shared = (4100 * charging - solar) / 3
    return base * 0.45 + kettle + shared, base * 0.3 + cooking + shared, base * 0.25 + shared


@dataclass
class Household:
    """`counters` are Wh in, Wh out, varh in and varh out at `time`."""

    time: float
    counters: list[float] = field(default_factory=lambda: [21_400_000, 3_150_000, 410_000, 960_000])

    def advance(self, time: float, stride: int = 60) -> None:
        """A longer `stride` is rougher and quicker."""
        while self.time < time:
            until = min(time, (self.time // stride + 1) * stride)
            watts, hours = sum(load(int(self.time // 60))), (until - self.time) / 3600
            self.counters[watts < 0] += abs(watts) * hours
            self.counters[3] += reactive(watts) * hours
            self.time = until

    def phases(self) -> Phases:
        """Watts now, with the flicker of a real reading."""
        flicker = 6 * math.sin(self.time / 3)
        first, second, third = load(int(self.time // 60))
        return first + flicker, second + flicker, third + flicker

    def volts(self) -> Phases:
        first, second, third = (
            233 + 1.5 * math.sin(self.time / 900 + phase) - watts / 900
            for phase, watts in enumerate(self.phases())
        )
        return first, second, third


def reactive(watts: float) -> float:
    """Capacitive var, as electronics draw."""
    return 90 + abs(watts) * 0.04
