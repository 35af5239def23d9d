"""The WiFi networks in reach."""

import asyncio

from ... import Refusal
from ...net.wifi import Wifi
from ...system import jobs
from .. import http


async def answer(request: http.Request, wifi: Wifi) -> None:
    jobs.give_way(request)
    wifi.scanning = True
    for _ in range(80):
        await asyncio.sleep_ms(100)
        if not wifi.scanning:
            networks, wifi.networks = wifi.networks, None
            return await request.reply({"networks": networks or []})
    raise Refusal("The radio is busy. Try again in a moment.", 503)
