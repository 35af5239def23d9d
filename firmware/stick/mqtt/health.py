"""The `health` report."""

import gc
import json

from ..system import memory

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..books.keeper import Books
    from ..meter.live import Live
    from ..meter.port import Port
    from ..net.wifi import Wifi
    from ..system.startup import About

# What to check for an impossible value. No setting changes a frequency.
_SETTINGS = (("V", "voltage_scale"), ("A", "current_scale"), ("W", "ratio"), ("Hz", "meter"))


def report(about: "About", port: "Port", live: "Live", books: "Books", wifi: "Wifi") -> str:
    found: "dict[str, Any]" = {
        "meter": port.state,
        "line": port.line,
        "messages": port.messages,
        "errors": sum(port.decoder.errors.values()) - port.decoder.errors.get("odd_line", 0),
        "overruns": port.overruns,
        "withheld": books.withheld,
        "stale": books.stale,
        "clock": books.clock.source or "none",
        "signal": wifi.signal(),
        "uptime": books.clock.uptime,
        "free_heap": gc.mem_free(),
        "system_heap": memory.free(),
        "system_heap_least": memory.least(),
        "reset_cause": about.reset_cause,
        "version": about.version,
    }
    for cause, count in port.decoder.errors.items():
        found["errors_" + cause] = count
    for part, cause in books.faults.items():
        found[part + "_fault"] = cause
    if books.scale_error:
        words = ("high", "lower") if books.scale_error > 0 else ("low", "raise")
        found["scale_error"] = books.scale_error
        found["warning"] = "Counters are ten times too %s for the power: %s energy_scale." % words
    if settings := [setting for unit, setting in _SETTINGS if unit in live.implausible]:
        found["implausible"] = settings[0]
        named = " and ".join(settings).replace("meter", "the meter's display")
        warning = "No mains connection has such values: check %s." % named
        found["warning"] = " ".join([found.get("warning", ""), warning]).strip()
    return json.dumps(found)
