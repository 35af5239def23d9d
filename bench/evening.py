"""An owner's evening with the built firmware on the simulated board, and what it took.

The firmware is seen only through its UART, HTTP, MQTT and the simulator's counters, but for
`Rig.let_jobs_go`. The evening goes by steps and counts, so a busy computer changes only the delay.
"""

import contextlib
import itertools
import json
import math
import socket
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from playwright.sync_api import Error, sync_playwright

from hanstick import bundle
from hanstick.sim import encode, history, image
from hanstick.sim.meters import Meter
from hanstick.sim.ports import free_port
from listener import Listener
from meter_frames import AUTH_KEY, KEY, ciphered
from rig import PASSWORD, START, WIFI, Mosquitto, Rig, listening, program, wait_for

_BEGIN = START - 600
_TOKEN = "read_" + "0" * 32
_ROUTES = (
    "history?period=month&from=2026-03-01",
    "history?period=day&from=2027-01-26",
    "history.csv?period=hour&from=2027-02-18",
    "settings",
    "backup",
    "capture",
    "networks",
)
_BACKLOG = 2700  # bytes in the UART's ring
_LARGEST_BODY = 7000
_PIECE = 32_000  # of a request, sent in one step
_OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@dataclass(frozen=True)
class Case:
    make: str
    cipher: bool
    memory: str
    gap_days: int = 0  # for which the stick is switched off, at the end
    margin: bool = False  # whether it is run only to see that it does not overflow


@dataclass
class Figures:
    """Heaps are in the chip's bytes. What the evening did not get to is missing."""

    values: dict[str, float] = field(default_factory=dict)
    failures: list[str] = field(default_factory=list)

    def most(self, name: str, value: float) -> None:
        self.values[name] = max(self.values.get(name, value), value)

    def least(self, name: str, value: float) -> None:
        self.values[name] = min(self.values.get(name, value), value)


def _encipher(meter: Any) -> None:
    clear = meter.encode

    def sealed(time: float, values: Any) -> bytes:
        frame = clear(time, values)
        if meter.make == "p1":
            return bytes(ciphered(frame))
        return encode.hdlc(encode.LLC + ciphered(frame[frame.index(encode.LLC) + 3 : -3]))

    meter.encode = sealed


def _request(method: str, route: str, body: bytes = b"", cookie: str = "") -> bytes:
    access = f"Cookie: {cookie}" if cookie else f"Authorization: Bearer {PASSWORD}"
    head = f"{method} /api/{route} HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: close\r\n{access}\r\n"
    return f"{head}Content-Length: {len(body)}\r\n\r\n".encode() + body


class _Client:
    """A request that never waits, so that the stick can be stepped while it is under way."""

    def __init__(self, link: socket.socket, request: bytes) -> None:
        link.setblocking(False)
        self._link, self._unsent, self._reply = link, request, b""
        self.status = 0  # until the reply has ended

    def send(self) -> None:
        with contextlib.suppress(BlockingIOError):
            self._unsent = self._unsent[self._link.send(self._unsent[:_PIECE]) :]

    def proceed(self) -> bool:
        """Says whether the reply has ended."""
        with contextlib.suppress(BlockingIOError):
            if self._unsent:
                self.send()
            while not self.status and (data := self._link.recv(65536)):
                self._reply += data
            assert self._reply, "a request got no reply"
            self.status = int(self._reply.split()[1])
            self._link.close()
        return bool(self.status)


@contextlib.contextmanager
def _stick(case: Case, files: bundle.Files) -> Iterator[tuple[Any, list[Any]]]:
    """With thirteen months of history, and every feature on but TLS.

    `publish_every` would hide the delay and the garbage of a message, so it comes on later.
    """
    stream = free_port()
    with tempfile.TemporaryDirectory() as folder, Listener(stream) as one, Listener(stream) as two:
        broker = Mosquitto(folder)
        try:
            home, ledger = history.live_through(case.make, _BEGIN)
            settings = WIFI | {"mqtt_host": "broker.test", "mqtt_port": broker.port}
            settings |= {"stick_password": PASSWORD, "key": KEY.hex(), "auth_key": AUTH_KEY.hex()}
            settings |= {"ip_address": "192.168.1.50", "ip_gateway": "192.168.1.1"}
            settings |= {"read_token": _TOKEN, "stream_port": stream}
            image.install(Path(folder, "flash.bin"), files | ledger, settings)
            with Rig(folder, broker, case.make, start=_BEGIN, memory=case.memory) as rig:
                rig.may_overflow = True  # it is reported as a miss
                rig.meter = Meter(case.make, home, padding=rig.meter.padding)
                if case.cipher:
                    _encipher(rig.meter)
                yield rig, [one, two]
        finally:
            broker.stop()


class _Evening:
    def __init__(self, rig: Any, listeners: list[Any], case: Case, files: bundle.Files) -> None:
        self.figures = Figures()
        self._listeners = listeners
        self._system = "system"  # the figure that the least system heap counts for
        self._rig, self._case, self._files = rig, case, files
        self._every = 1 if case.make == "p1" else 10  # seconds between its lists

    def _probe(self, expression: str) -> Any:
        return self._rig.stick.run("result = " + expression)

    def _align(self, period: int = 10, offset: int = 0) -> None:
        """Catch up with the time that has really passed, at a second when the meter sends."""
        now = max(self._rig.time, self._rig.stick.now())
        self._rig.time = math.ceil((now - offset) / period) * period + offset

    def _online(self) -> None:
        rig, mark = self._rig, len(self._rig.broker.messages)
        self._align()
        rig.play_until(lambda: rig.broker.all("live", mark), 120, self._every)
        rig.play(60, 10)

    def _streaming(self) -> None:
        """Play until both clients of the stream get telegrams. They connect in real time."""
        before = [listener.telegrams for listener in self._listeners]

        def heard() -> bool:
            self._align()
            self._rig.step(self._every)
            return all(each.telegrams > count for each, count in zip(self._listeners, before))

        wait_for(heard, what="for the stream")

    def _watch(self) -> None:
        """Watching collects more often, which would hide overflows that come of fragments."""
        if not self._case.margin:
            self._rig.stick.run("watch_peak()")

    def _note_extremes(self) -> None:
        if self._case.margin:
            return
        peak, least, counts = self._probe("peak(), system_least(), counts")
        if self._case.memory == "esp32":  # a larger heap is meant to keep more idle jobs
            self.figures.most("peak", peak)
        self.figures.least(self._system, least)
        self.figures.most("turn", counts["longest_turn"])
        self.figures.most("sockets", counts["most_sockets"])

    def run(self, timed: bool) -> None:
        stick = self._rig.stick
        parts = [self._online, self._streaming, self._telegrams, *[self._delays] * timed]
        parts += [*[self._idle] * timed, self._open_portal, self._dashboard, self._jobs]
        parts += [self._access_point, self._steady_state, self._restore, self._backlog]
        parts += [self._live, self._gap, self._upload]
        try:
            self._watch()
            for part in parts:
                part()
                self._note_extremes()
        except (AssertionError, OSError, RuntimeError, Error) as error:
            self.figures.failures.append(f"{part.__name__.strip('_')}: {str(error)[:200]}")
            with contextlib.suppress(RuntimeError):  # a restart has wiped them
                self._note_extremes()
        self.figures.most("overflows", stick.overflows)
        if set(stick.resets) != {1}:
            self.figures.failures.append("the stick restarted")

    def _idle(self) -> None:
        before, began = self._probe("counts['wakeups']"), time.monotonic()
        time.sleep(3)
        woken = self._probe("counts['wakeups']") - before
        self.figures.most("wakeups", woken / (time.monotonic() - began))

    def _telegrams(self) -> None:
        if self._case.make != "p1":
            return
        self.figures.most("allocated", self._allocated_in_a_step(None))
        self.figures.most("allocated_idle", self._allocated_in_a_step(b""))

    def _delays(self) -> None:
        if self._case.make == "p1" and not self._case.margin:
            delays = [self._delay(sample) for sample in range(100)]
            self.figures.most("delay", statistics.quantiles(delays, n=20)[-1])

    def _allocated_in_a_step(self, data: bytes | None) -> float:
        """Less what the firmware's timers allocate in the real time that the steps take."""

        def during(work: Callable[[], object]) -> tuple[float, float]:
            before, began = self._probe("allocated()"), time.monotonic()
            work()
            return self._probe("allocated()") - before, time.monotonic() - began

        idle, waited = during(lambda: time.sleep(2))
        self._align(1)
        self._rig.play(2, 1, data)
        total, took = during(lambda: self._rig.play(20, 1, data))
        return (total - took * idle / waited) / 20

    def _delay(self, sample: int) -> float:
        """Real ms from a telegram's last byte until a subscriber has its `live`."""
        rig = self._rig
        rig.step(1, b"")
        frame, (_, serial) = rig.meter.frame(rig.time), rig.stick.uart
        rig.stick.write_uart(frame[:-3], serial)
        time.sleep(0.03 + sample % 10 / 1000)
        mark, began = len(rig.broker.messages), time.perf_counter()
        rig.stick.write_uart(frame[-3:], serial)
        while not rig.broker.all("live", mark):
            assert time.perf_counter() - began < 5, "a telegram did not reach the broker"
            time.sleep(0.0005)
        return 1000 * (time.perf_counter() - began)

    def _open_portal(self) -> None:
        """The first screen is the dashboard, up to its chart of the history."""
        port, fetched = self._rig.stick.port, set()
        wait_for(lambda: listening(port))
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=program("chromium"), args=_OFFLINE)
            page = browser.new_page()
            page.on("request", lambda request: fetched.add(request.url.rpartition("/")[2]))
            page.goto(f"http://127.0.0.1:{port}/")
            page.locator("input[type=password]:visible").first.fill(PASSWORD)
            with page.expect_response(lambda got: "/api/history" in got.url and got.ok) as chart:
                page.keyboard.press("Enter")
            chart.value.finished()
        paths = (f"a/www/{name or 'index.html'}.gz" for name in fetched)
        self.figures.most("first_screen", sum(len(self._files.get(path, b"")) for path in paths))

    def _second(self) -> None:
        self._rig.step(1, b"" if (self._rig.time + 1) % self._every else None)

    def _poll(self, seconds: int) -> str:
        """As the dashboard does, and Prometheus with the token. Gives the dashboard's cookie."""
        rig = self._rig
        reply = rig.request("POST", "/api/login", {"password": PASSWORD}, None)
        cookie: str = reply[1]["Set-Cookie"].partition(";")[0]
        reads = []
        self._align()
        for second in range(seconds):
            self._second()
            for route, period in ("status", 6), ("live", 2), ("power", 30), ("peaks", 30):
                if second % period == 0:
                    status = rig.request("GET", f"/api/{route}", None, None, Cookie=cookie)[0]
                    assert status == 200, f"{route} gave {status}"
            if second % 15 == 0:
                assert rig.request("GET", "/api/metrics", None, _TOKEN)[0] == 200, "metrics failed"
            if second % 60 == 30:  # by now, all that it needs has been loaded once
                reads.append(self._probe("counts['reads']"))
        if minutes := [after - before for before, after in itertools.pairwise(reads)]:
            self.figures.most("dashboard", statistics.median(minutes))
        return cookie

    def _dashboard(self) -> None:
        """For three quiet minutes, and then while an hour is booked."""
        rig = self._rig
        self._poll(211)
        self._align()
        rig.play(START - 10 - rig.time, 10)
        mark = len(rig.broker.messages)
        self._poll(30)
        self._align()
        rig.play_until(lambda: rig.broker.all("hour", mark), 300, 10)

    def _serve(
        self, requests: Sequence[bytes], polls: int = 6, backlog: bool = False, status: int = 200
    ) -> None:
        """The requests come at once, and the meter's bytes when the loop has polled so often."""
        rig = self._rig
        self._align(self._every)
        rig.step(0, b"")
        with contextlib.ExitStack() as stack:
            rig.stick.pause()
            clients = []
            for request in requests:
                link = socket.create_connection(("127.0.0.1", rig.stick.port), 30)
                clients.append(_Client(stack.enter_context(link), request))
                clients[-1].send()
            rig.stick.pause(polls)
            if backlog:
                waiting = b"".join(rig.meter.frame(rig.time + second) for second in (1, 2, 3))
                rig.step(3, waiting[:_BACKLOG])
                rig.step(0, waiting[_BACKLOG:])
            else:
                rig.step(1, rig.meter.frame(rig.time + self._every))
            for _ in range(60):
                unfinished = [each for each in clients if not (each.status or each.proceed())]
                if not unfinished:
                    break
                self._second()
        for request, client in zip(requests, clients):
            asked = request.partition(b" HTTP")[0].decode()
            assert client.status == status, f"{asked} gave {client.status or 'nothing'}"
        self._align()
        rig.play(10, self._every)

    def _jobs(self) -> None:
        """Each with the dashboard's code loaded, and with the meter sending."""
        rig = self._rig
        changes = {"fuse": 25, "tariff_peaks": 4, "discovery_prefix": "home", "publish_every": 2}
        hours = rig.api("history?period=hour&from=2026-10-25&to=2026-10-25")["rows"]
        older = json.dumps({"rows": hours}).replace("2026-10-2", "2026-01-1")  # a day of 25 hours
        requests = [_request("POST", "history", older.encode())]
        requests += [_request("GET", route) for route in _ROUTES]
        for request in *requests, _request("PUT", "settings", json.dumps(changes).encode()):
            self._poll(1)
            self._serve([request])
        with contextlib.ExitStack() as stack:  # a browser opens connections in advance
            for _ in range(8):
                stack.enter_context(socket.create_connection(("127.0.0.1", rig.stick.port)))
            rig.stick.pause(100)
            self._second()

    def _restore(self) -> None:
        """With a change for each module of rules, as from another stick."""
        saved = self._rig.api("backup?secrets=1")
        saved["settings"] |= {"ntp_host": "POOL.ntp.org", "fuse": 35, "line": "AUTO"}
        saved["settings"] |= {"tariff_target": 5000, "tariff_holidays": ["12-24", "easter+1"]}
        backup = json.dumps(saved).encode()
        self._poll(1)
        self._serve([_request("POST", "backup", backup.ljust(_LARGEST_BODY))])

    def _backlog(self) -> None:
        """Telegrams have piled up, two dashboards poll, and new settings call for discovery.

        Each round lets the telegrams in later, so that they meet each stage of that work.
        """
        if self._case.make != "p1":
            return
        for polls in range(0, 60, 5):
            self._streaming()
            cookie = self._poll(1)
            looks = 2 * [_request("GET", route, cookie=cookie) for route in ("live", "status")]
            changes = {"fuse": 25 + polls, "discovery_prefix": f"home{polls}", "publish_every": 0}
            change = _request("PUT", "settings", json.dumps(changes).encode())
            self._serve([looks[0], change, *looks[1:]], polls, backlog=True)

    def _upload(self) -> None:
        """It is read to its end, and refused there. It comes last, since it has its own budget."""
        update = bundle.pack({p[2:]: data for p, data in self._files.items() if p[:2] == "a/"})
        self._streaming()
        self._poll(1)
        self._note_extremes()
        self._system = "system_upload"
        self._serve([_request("POST", "update", update[:-1] + b"!")], status=400)

    def _access_point(self) -> None:
        self._align()
        self._rig.stick.change(router=False)
        self._rig.play(200, 10)
        self._rig.stick.change(router=True)
        self._online()

    def _steady_state(self, hours: int = 3) -> None:
        rig = self._rig
        self._align(60, 10)
        rig.play(600, 60)
        before = self._probe("counts")
        rig.play(hours * 3600, 60)
        after = self._probe("counts")
        for name in "files", "erases":
            self.figures.most(name, (after[name] - before[name]) / hours)

    def _live(self) -> None:
        rig, heaps = self._rig, []
        self._streaming()
        for _ in range(7):
            rig.play(20, 10)
            rig.let_jobs_go()
            heaps.append(self._probe("heap()"))
        self.figures.most("live", statistics.median(heaps))  # the median leaves running jobs out

    def _gap(self) -> None:
        rig, gap = self._rig, self._case.gap_days * 86400
        if not gap:
            return
        rig.stick.power_off()
        rig.stick.facts["origin"] += 1000 * gap
        rig.stick.power_on()
        self._watch()
        mark = len(rig.broker.messages)
        self._online()
        self._align(60, 10)
        rig.play_until(lambda: len(rig.broker.all("hour", mark)) >= 100, 3 * 3600, 60)


def measure(case: Case, files: bundle.Files, timed: bool) -> Figures:
    """`files` are all that `hanstick flash` would write. `timed` adds what takes a stopwatch."""
    with _stick(case, files) as (rig, listeners):
        evening = _Evening(rig, listeners, case, files)
        evening.run(timed)
        return evening.figures
