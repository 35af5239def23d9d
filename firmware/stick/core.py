"""What happens for each message, each second, each change of settings and each error."""

import asyncio
import gc
from collections.abc import Awaitable, Callable
from typing import TYPE_CHECKING, Any

from hanport import Message

from . import About
from .books.keeper import Books
from .meter.live import Live
from .meter.port import Port
from .mqtt.publisher import Publisher
from .mqtt.reports import Reports
from .net import joining, roaming, stream
from .net.wifi import Wifi
from .net.worker import Worker
from .system import jobs, memory, settings_file
from .system.clock import Clock
from .system.faults import Faults
from .system.panel import GOOD, NO_METER, NO_NETWORK, SETUP, Panel
from .system.restart import OUT_OF_MEMORY, Restart
from .system.trial import Trial
from .web import changes, effects
from .web.logins import Logins
from .web.server import Server

if TYPE_CHECKING:
    import machine

    from .meter.tuner import Tuner

_PROOF_S = 30  # that a version on trial must run
_STARVED_S = 60
_ROAM_S = 1500  # between looks for a stronger access point, while the signal is weak
_WEAK_DBM = -67
_SAVE_WAIT_S = 10  # before a restart


class Core:
    def __init__(
        self,
        about: About, settings: dict[str, Any], clock: Clock, faults: Faults,
        trial: Trial, restart: Restart, panel: Panel,
        port: Port, live: Live, books: Books, reports: Reports,
        wifi: Wifi, worker: Worker, publisher: Publisher, server: Server, logins: Logins,
    ) -> None:  # fmt: skip
        self.about, self.settings, self.clock = about, settings, clock
        self.faults, self.trial, self.restart, self.panel = faults, trial, restart, panel
        self.port, self.live, self.books, self.reports = port, live, books, reports
        self.wifi, self.worker, self.publisher = wifi, worker, publisher
        self.server, self.logins = server, logins
        self.stream = 0, "off"  # the port that was last tried, and how that went
        self._error: BaseException | None = None
        self._health: object = None  # as last posted
        self._peaks: object = None
        self._scales: dict[str, Any] = {}  # found by the books, as the port has them
        self._starved = self._shortages = 0

    async def run(self, watchdog: "machine.WDT") -> None:
        """Any error in any task but a MemoryError ends this, and the loader then reboots."""

        def note(loop: object, context: dict[str, Any]) -> None:
            self._error = context["exception"]

        asyncio.get_event_loop().set_exception_handler(note)
        tasks = lambda: self.port.run(self._take), self._stream, self._join, self.wifi.keep_time
        for task in tasks + (self.books.run, self.publisher.run, self.server.run):
            asyncio.create_task(self._keep(task))
        before = 0
        while not self._error:
            watchdog.feed()
            now = self.clock.tick()
            try:
                if self.port.needs_tuner():
                    self.tuner().step()
                if self.panel.step(self._pattern(), now):
                    self._forget_access()
                if now != before:
                    self._each_second(before, now)
            except MemoryError as error:
                jobs.ran_out(error)
            before = now
            await asyncio.sleep_ms(100)
        raise self._error

    async def _keep(self, task: Callable[[], Awaitable[None]]) -> None:
        """Run a task, and again a second after it has ended or run out of memory."""
        while True:
            try:
                await task()
            except MemoryError as error:
                jobs.ran_out(error)
            await asyncio.sleep(1)

    def tuner(self) -> "Tuner":
        """It stays with the port until a message comes."""
        port = self.port
        if not port.tuner:
            from .meter import tuner

            port.tuner = tuner.Tuner(port, self.about, self.settings, self.clock, self.faults)
        return port.tuner  # type: ignore[no-any-return]

    async def _join(self) -> None:
        wifi, was_up, due = self.wifi, False, _ROAM_S
        while True:
            if wifi.trial or wifi.scanning or not wifi.up():
                await jobs.run(joining.settle, wifi, was_up)
            elif self.clock.uptime >= due and not self.trial.receiving:
                due = self.clock.uptime + _ROAM_S
                if (wifi.signal() or 0) < _WEAK_DBM:
                    await jobs.run(roaming.look, wifi)
            was_up = True
            await asyncio.sleep_ms(500)

    async def _stream(self) -> None:
        number = self.settings["stream_port"]
        self.stream = number, "listening" if number else "off"
        if number:
            meter = self.port, self.live, self.books.tally
            await jobs.run(stream.serve, *meter, self.settings, self.clock, self.faults)
            self.stream = number, "cannot_listen"  # unless the setting has changed

    def _take(self, message: Message) -> None:
        believed = self.books.take(message, self.live.take(message))
        self._post_news()
        self.publisher.post("live")
        if believed:
            self.publisher.post("energy")
        self.publisher.post("estimate")
        watts = self.books.tally.net_watts()
        if watts is not None and self.clock.source:
            self.live.plot(self.clock.now(), watts)

    def _post_news(self) -> None:
        live, books = self.live, self.books
        if live.changed:
            live.changed = False
            self.publisher.post("discovery")
        doubts = books.tally.scale_error, bool(books.tally.excess), live.implausible
        health = self.port.state, doubts, self.faults.changes
        if health != self._health:
            self.publisher.post("health", True)
        if books.peaks.highest != self._peaks:
            self.publisher.post("tariff")
        self._health, self._peaks = health, books.peaks.highest

    def _each_second(self, before: int, now: int) -> None:
        self._watch_memory(now, now - before)
        if 0 < self.restart.at <= now:
            self._wind_up(before)
        for part in self.worker, self.books, self.publisher:
            part.watch()
        if self._scales != self.books.tally.found:
            self.configure_port()
        minute = before // 60 != now // 60
        if self.port.state != "ok":
            self.live.values.clear()
        elif minute:
            self.live.expire()
        if before // 10 != now // 10:
            self.publisher.post("tariff")
        if minute:
            self.publisher.post("health")
        self._post_news()
        if self.trial.running() and now >= _PROOF_S:
            self.trial.judge(self.publisher.links())

    def _watch_memory(self, now: int, seconds: int) -> None:
        starved = memory.free() < memory.FOR_MQTT and not self.trial.receiving  # which fills 7 kB
        # TLS can run out with more than that free. After a restart for it, try for an hour first.
        restarted = now <= 3600 and self.about.reset_cause == OUT_OF_MEMORY
        starved |= self.publisher.state == OUT_OF_MEMORY and not restarted
        starved |= jobs.shortages != self._shortages
        self._starved, self._shortages = (self._starved + seconds) * starved, jobs.shortages
        if starved:  # if the Python heap has grown, it gives the area back once that is empty
            jobs.let_go()
            gc.collect()
        if self._starved >= _STARVED_S:
            self.restart.soon(OUT_OF_MEMORY)

    def _wind_up(self, before: int) -> None:
        """Save the books, and then restart."""
        if before < self.restart.at:
            self.books.save_soon()
        elif not self.books.due or before > self.restart.at + _SAVE_WAIT_S:
            if self.trial.running() and not self.restart.cause:
                self.trial.renew()
            self.restart.now()

    def change(self, typed: dict[str, Any], foreign: dict[str, Any], session: str) -> None:
        """Check and store settings, and put them to work. Raises Refusal."""
        keys = jobs.call(changes.make, typed, foreign, self.settings, self.wifi, self.faults)
        parts = self.logins, self.wifi, self.trial, self.publisher, self.books, self.restart
        if jobs.call(effects.follow, keys, session, self.about, parts):
            self.configure_port()

    def configure_port(self) -> None:
        self._scales = self.books.tally.found
        self.tuner().configure(self._scales)

    def _forget_access(self) -> None:
        self.faults.note("storage", jobs.call(settings_file.forget_access, self.settings))
        self.trial.waive("wifi", "broker")
        self.restart.soon()

    def _pattern(self) -> int:
        if not self.settings["wifi_ssid"]:
            return SETUP
        if self.port.state != "ok":
            return NO_METER
        online = self.wifi.up() and (self.publisher.online or self.publisher.state == "off")
        return GOOD if online else NO_NETWORK
