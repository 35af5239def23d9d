"""Stay on the home network and on time, and open the access point while that network is away."""

import asyncio

import network

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..system.clock import Clock
    from ..system.jobs import Jobs
    from ..system.startup import About
    from .hotspot import Hotspot
    from .worker import Worker

_AWAY_S = 120  # without the home network, until the access point opens
_LINGER_S = 120  # with it, until the access point closes: time to read the new address
_VISIT_S = 30
_LONGEST_PAUSE_S = 20


class Wifi:
    def __init__(
        self,
        about: "About",
        settings: "dict[str, Any]",
        clock: "Clock",
        worker: "Worker",
        jobs: "Jobs",
        faults: "dict[str, str]",
    ) -> None:
        self._name = about.name
        self._settings = settings
        self._clock = clock
        self._worker = worker
        self._jobs = jobs
        self._faults = faults
        self.trial: "dict[str, Any] | None" = None  # new settings, kept only if they work
        self.verdict = ""  # on the latest trial: trying, connected, or the cause of failure
        self.cause = ""  # why the stored network cannot be joined
        self.networks: "list[dict[str, Any]] | None" = None
        self.scanning = False  # set to ask for `networks`
        self.hotspot: "Hotspot | None" = None
        self.visited = 0  # the uptime of the portal's latest request
        network.hostname(settings["hostname"])
        self.station: "Any" = network.WLAN(network.STA_IF)
        self.station.active(True)
        if "txpower" in about.board:
            self.station.config(txpower=about.board["txpower"])

    def up(self) -> bool:
        return bool(self.station.isconnected())

    def address(self) -> "str | None":
        return str(self.station.ifconfig()[0]) if self.up() else None

    def signal(self) -> "int | None":
        try:
            return int(self.station.status("rssi"))
        except OSError:
            return None

    async def run(self) -> None:
        settings, clock = self._settings, self._clock
        was_up = False
        since = retry = pause = 0
        while True:
            now, up = clock.uptime, self.up()
            if up != was_up or self.trial:
                if was_up and not self.trial:
                    self._faults["wifi"] = "lost"
                was_up, since, retry, pause = up, now, now, 0
            visitor = self.hotspot and self.hotspot.joined() and now - self.visited < _VISIT_S
            if not settings["wifi_ssid"] or not up and now - since >= _AWAY_S:
                self._switch_hotspot(True)
            elif up and now - since >= _LINGER_S and not visitor:
                self._switch_hotspot(False)
            # A searching station takes the radio from the access point, so a visitor comes first.
            due = settings["wifi_ssid"] and not up and now >= retry + (_AWAY_S if visitor else 0)
            if due or self.trial or self.scanning:
                parts = self, settings, clock, self._worker, self._faults
                await self._jobs.run("net.joining", "work", *parts)
                pause = min(2 * pause + 1, _LONGEST_PAUSE_S)
                retry = clock.uptime + pause
            await asyncio.sleep_ms(500)

    def _switch_hotspot(self, on: bool) -> None:
        try:
            if on and not self.hotspot:
                password = self._settings["stick_password"]
                self.hotspot = self._jobs.load("net.hotspot").Hotspot(self._name, password)
                self._jobs.hold("net.hotspot")
            elif self.hotspot and not on:
                self.hotspot.close()
                self.hotspot = None
                self._jobs.release("net.hotspot")
        except (OSError, RuntimeError):  # the driver is out of memory; it is tried again
            self._faults["wifi"] = "radio_error"

    async def keep_time(self) -> None:
        pause = 8
        while True:
            while not self.up():
                await asyncio.sleep(1)
            host = self._settings["ntp_host"]
            if fault := await self._jobs.run("net.ntp", "ask", host, self._worker, self._clock):
                self._faults["clock"] = fault
            # Each try holds up the worker, and with it MQTT, for as long as DNS takes.
            pause = min(2 * pause, 900) if fault else 8
            await asyncio.sleep(pause if fault else 3600)
