"""The `health` report."""

import gc
import json
from typing import Any

from .. import About
from ..books.tally import Tally
from ..meter.live import Live
from ..meter.port import Port
from ..system import memory
from ..system.clock import Clock
from ..system.faults import Faults

# What to check for an impossible value. No setting changes a frequency.
_SETTINGS = (("V", "voltage_scale"), ("A", "current_scale"), ("W", "ratio"), ("Hz", "meter"))
_SCALES = (("Wh", "energy_scale"), ("W", "power_scale"), ("A", "current_scale"))


def report(
    meter: tuple[Port, Live, Tally], stick: tuple[About, Clock, Faults], dbm: int | None
) -> str:
    (port, live, tally), (about, clock, faults) = meter, stick
    found: dict[str, Any] = {
        "meter": port.state,
        "line": port.line,
        "messages": port.messages,
        "errors": sum(port.decoder.errors.values()) - port.decoder.errors.get("odd_line", 0),
        "overruns": port.overruns,
        "withheld": tally.withheld,
        "stale": tally.stale,
        "clock": clock.source or "none",
        "signal": dbm,
        "uptime": clock.uptime,
        "free_heap": gc.mem_free(),
        "system_heap": memory.free(),
        "system_heap_least": memory.least(bool(about.pin)),
        "reset_cause": about.reset_cause,
        "version": about.version,
    }
    for cause, count in port.decoder.errors.items():
        found["errors_" + cause] = count
    for part, cause in faults.latest.items():
        found[part + "_fault"] = cause
    for unit, setting in _SCALES:
        if unit in tally.found and tally.given(unit) is None:
            found["found_" + setting] = tally.found[unit]
    if tally.excess:
        found["power_excess"] = tally.excess
        found["warning"] = (
            "Power is %d times what the currents can carry. Unless the counters settle it, "
            "set power_scale or current_scale." % 10**tally.excess
        )
    elif tally.scale_error:
        words = ("high", "lower") if tally.scale_error > 0 else ("low", "raise")
        found["scale_error"] = tally.scale_error
        found["warning"] = "Counters are ten times too %s for the power: %s energy_scale." % words
    if settings := [setting for unit, setting in _SETTINGS if unit in live.implausible]:
        found["implausible"] = settings[0]
        named = " and ".join(settings).replace("meter", "the meter's display")
        warning = "No mains connection has such values: check %s." % named
        found["warning"] = " ".join([found.get("warning", ""), warning]).strip()
    return json.dumps(found)
