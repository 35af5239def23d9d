"""In a mesh, go back to the strong access point. The driver stays on a weak one for ever."""

from ..system import jobs
from . import joining
from .wifi import Wifi

_BETTER_DB = 8


async def look(wifi: Wifi) -> None:
    ssid = wifi.settings["wifi_ssid"]
    signals = [found[3] for found in await joining.scan(wifi) if joining.name_of(found) == ssid]
    if signals and (present := wifi.signal()) and not wifi.trial:
        # A scan does not tell which one the stick is on, and its figures vary.
        own = min(signals, key=lambda signal: abs(signal - present))
        if signals[0] - max(own, present) >= _BETTER_DB:
            await joining.leave(wifi)
            await jobs.run(joining.settle, wifi, False)
