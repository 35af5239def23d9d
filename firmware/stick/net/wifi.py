"""The radio. While it is not simply on the home network, `joining` runs it."""

import asyncio
from typing import TYPE_CHECKING, Any

import network

from .. import About
from ..system import jobs
from ..system.clock import Clock
from ..system.faults import Faults
from . import ntp
from .worker import Worker

if TYPE_CHECKING:
    from .hotspot import Hotspot


class Wifi:
    def __init__(
        self, about: About, worker: Worker, settings: dict[str, Any], clock: Clock, faults: Faults
    ) -> None:
        self.name, self.worker = about.name, worker
        self.settings, self.clock, self.faults = settings, clock, faults
        self.trial: dict[str, Any] | None = None  # new settings, kept only if they work
        self.verdict = ""  # on the latest trial: trying, connected, or the cause of failure
        self.cause = ""  # why the stored network cannot be joined
        self.fixed = False  # whether the radio has been given a fixed address
        self.networks: list[dict[str, Any]] | None = None
        self.scanning = False  # set to ask for `networks`
        self.hotspot: "Hotspot | None" = None
        self.visited = 0  # the uptime of the portal's latest request
        network.hostname(settings["hostname"])
        self.station: Any = network.WLAN(network.STA_IF)
        self.station.active(True)
        if "txpower" in about.board:
            self.station.config(txpower=about.board["txpower"])

    def up(self) -> bool:
        return bool(self.station.isconnected())

    def address(self) -> str | None:
        return str(self.station.ifconfig()[0]) if self.up() else None

    def signal(self) -> int | None:
        try:
            return int(self.station.status("rssi"))
        except OSError:
            return None

    def state(self) -> str:
        if not self.settings["wifi_ssid"]:
            return "off"
        return "connected" if self.up() else self.cause or "connecting"

    def try_out(self, network: dict[str, Any] | None) -> None:
        self.trial, self.verdict = network, "trying" if network else ""

    async def keep_time(self) -> None:
        clock, host, asked, pause = self.clock, "", 0, 0
        while True:
            due = asked + (pause or (3600 if clock.settled() else 64))
            if host != self.settings["ntp_host"]:
                due = pause = 0
            if clock.uptime >= due and self.up():
                host = self.settings["ntp_host"]
                fault = await jobs.run(ntp.ask, host, self.worker, clock)
                self.faults.note("clock", fault)
                # Each try holds up the worker, and with it MQTT, for as long as DNS takes.
                asked, pause = clock.uptime, min(2 * pause or 16, 900) if fault else 0
            await asyncio.sleep(1)
