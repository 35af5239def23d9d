"""What `onboard.py` needs of the app's insides, whose names the build changes.

It goes into each slot as `stick.service`, and the names of its functions are kept.
"""

import gc
import json
import time
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from stick.core import Core


def configure(changes: dict[str, Any], unless_set: dict[str, Any]) -> dict[str, Any]:
    """Store settings while the app is not running, and give them all."""
    from stick.system import settings_file

    values, _ = settings_file.load()
    wanted = {key: value for key, value in unless_set.items() if not values.get(key)}
    if values["wifi_ssid"] not in ("", changes.get("wifi_ssid", values["wifi_ssid"])):
        wanted["ip_address"] = ""  # it was for the other network, and here nothing tries it first
    wanted.update(changes)
    if wanted and (cause := settings_file.change(values, wanted)):
        raise OSError(cause)
    return values


def examine(app: "Core") -> dict[str, Any]:
    """The stopped app's state. One that has only just started first gets time to hear the meter."""
    import esp32
    import machine

    from hanport import Decoder

    while app.port.state == "waiting":
        time.sleep_ms(20)
        app.tuner().step()
        app.port.drain(app.live.take)
    gc.collect()
    found = {
        "mhz": machine.freq() // 1_000_000,
        "system_largest": max(region[2] for region in esp32.idf_heap_info(esp32.HEAP_DATA)),
        "board": app.about.board["name"],
        "received": app.port.received,
        "meter_type": app.live.meter_type,
        "address": app.wifi.address(),
        "wifi_cause": app.wifi.cause,
        "broker": app.publisher.state,
        "tls_fits": app.about.tls_fits,
    }
    found.update(json.loads(app.reports.health()), used_heap=gc.mem_alloc())
    decoder = Decoder(app.settings["key"], app.settings["auth_key"])
    from stick.meter import recent as ring

    recent, began = ring.pieces(app.port), time.ticks_us()
    if messages := sum(len(decoder.feed(piece)) for piece in recent):
        found["decode_us"] = time.ticks_diff(time.ticks_us(), began) // messages
    return found
