"""A simulated stick running the built bundle, a real Mosquitto, and ways to look at both."""

import functools
import http.client
import json
import os
import shutil
import socket
import subprocess
import threading
import time
from decimal import Decimal
from pathlib import Path

import paho.mqtt.client as mqtt
import pytest
from paho.mqtt.enums import CallbackAPIVersion

from hanstick import boards, bundle
from hanstick.link import Names
from hanstick.sim import image, wire
from hanstick.sim.feeder import Feeder
from hanstick.sim.household import Household
from hanstick.sim.meters import Meter
from hanstick.sim.ports import free_port
from hanstick.sim.stick import NETWORKS, Stick

PASSWORD = "test-pass-word"
BOARD = boards.load("esp32-devkitc")
WIFI = {"wifi_ssid": NETWORKS[0]["ssid"], "wifi_password": NETWORKS[0]["password"]}
START = 1_803_553_200  # 2027-02-25 11:00 UTC
APP = "from stick.app import running as app\n"
UNBOOKED = "[track.reading.wh - track.booked for track in app.books.tally.tracks][%d]"  # Wh
# Chromium loads its address bar's popups for each new page, at 1.5 s of a core. This flag takes the
# place of Playwright's own, so the features that Playwright turns off follow the first line.
LEAN_CHROMIUM = (
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,"
    "AimEnabled,AvoidCorsURLLoaderRestartOnRedirect,AvoidUnnecessaryBeforeUnloadCheckSync,"
    "DestroyProfileOnBrowserClose,HttpsFirstBalancedModeAutoEnable,HttpsUpgrades,LensOverlay,"
    "MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PaintHolding,PreconnectToSearch,"
    "SuppressFullscreenFromUnfocusedView,ThirdPartyStoragePartitioning"
)


class Exact(Decimal):
    """A number from the stick. It equals the float that is written with the same digits."""

    __hash__ = Decimal.__hash__

    def __eq__(self, other):
        return super().__eq__(Decimal(repr(other)) if isinstance(other, float) else other)

    def __ne__(self, other):
        return not self == other


def program(name):
    """The path of a system program. Without it a test is skipped, except in CI."""
    found = shutil.which(name, path=os.environ["PATH"] + ":/usr/sbin:/opt/homebrew/sbin")
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return found


def wait_for(condition, seconds=30, what=""):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"waited in vain {what}"
        time.sleep(0.02)
    return result


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def _connects(connection):
    try:
        connection.connect()
    except ConnectionError:
        return False
    return True


@functools.cache
def slot_files():
    return bundle.slot_files(BOARD)


@functools.cache
def names():
    return Names.of(slot_files())


class Mosquitto:
    """`port` is for the stick, and takes `options`. The test watches on a listener of its own."""

    def __init__(self, folder, *options):
        self.folder = Path(folder)
        self.port, self._side_door = free_port(), free_port()
        self.messages = []  # topic, payload, retain, QoS
        self._process = self._client = None
        self.start(*options)

    def start(self, *options):
        lines = ["per_listener_settings true", "user root", "set_tcp_nodelay true"]
        lines += [f"listener {self._side_door} 127.0.0.1", "allow_anonymous true"]
        lines += [f"listener {self.port} 127.0.0.1", *(options or ["allow_anonymous true"])]
        config = self.folder / "mosquitto.conf"
        config.write_text("\n".join(lines) + "\n")
        self._process = subprocess.Popen(
            [program("mosquitto"), "-c", config],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        wait_for(lambda: listening(self._side_door), what="for Mosquitto")
        subscribed = threading.Event()
        client = self._client = mqtt.Client(CallbackAPIVersion.VERSION2, protocol=mqtt.MQTTv5)
        as_sent = mqtt.SubscribeOptions(qos=1, retainAsPublished=True)
        client.on_connect = lambda *_: client.subscribe("#", options=as_sent)
        client.on_subscribe = lambda *_: subscribed.set()
        client.on_message = lambda _, __, m: self.messages.append(
            (m.topic, m.payload, bool(m.retain), m.qos)
        )
        client.connect("127.0.0.1", self._side_door)
        client.loop_start()
        assert subscribed.wait(10)

    def stop(self):
        if self._process:
            mark = str(time.time_ns()).encode()  # once this is back, all before it is too
            self.publish("test/mark", mark)
            wait_for(lambda: any(m[1] == mark for m in self.messages[-200:]))
            self._process.kill()
            self._process.wait()
            self._client.disconnect()
            self._process = None

    def publish(self, topic, payload, retain=False):
        self._client.publish(topic, payload, 1, retain).wait_for_publish(10)

    def all(self, name, since=0):
        """The payloads of the topics that end in `name`, with exact decimals."""
        payloads = [m[1] for m in self.messages[since:] if m[0].endswith("/" + name)]
        return [json.loads(p, parse_float=Exact) if p[:1] == b"{" else p for p in payloads]

    def last(self, name):
        for index in range(len(self.messages) - 1, -1, -1):
            if self.messages[index][0].endswith("/" + name):
                return self.all(name, index)[0]
        return {}


class ProbedStick(Stick):
    """Code that is run on it is written with the source's names."""

    _linked = None, False  # at which start that was asked

    def run(self, code):
        if self._linked[0] != (start := len(self.resets)):
            self._linked = start, super().run("import sys\nresult = 'core' in sys.modules")
        return super().run(names().translate(code) if self._linked[1] else code)


class Rig:
    """Time moves at `speed`, and in steps with `play`."""

    def __init__(self, folder, broker, make="p1", settings=(), files=(), start=START, **options):
        self.broker = broker
        self.flash = Path(folder) / "flash.bin"
        network = {"mqtt_host": "broker.test", "mqtt_port": broker.port} if broker else {}
        chosen = {**WIFI, **network, "stick_password": PASSWORD, **dict(settings)}
        if not self.flash.exists():
            image.install(self.flash, bundle.flash_files(slot_files()) | dict(files), chosen)
        self.stick = ProbedStick(self.flash, BOARD, start=start, **options)
        self.meter = Meter(make, Household(start - 10), padding=300)  # a telegram of 1 kB
        self.time = start  # of the latest step
        self.sent = 0
        self.may_overflow = False  # the Python heap
        self._feeder = None

    def __enter__(self):
        self.stick.power_on()
        return self

    def __exit__(self, *_):
        self.unplug()
        self.stick.power_off()
        assert self.may_overflow or not self.stick.overflows, list(self.stick.log)

    def plug(self, line=None):
        """Let the meter send by its own timetable, with wire timing."""
        timetable = self.meter.timetable(self.stick.now())
        self._feeder = Feeder(self.stick, timetable, line or self.meter.line)

    def unplug(self):
        if self._feeder:
            self._feeder.stop()
            self.sent += self._feeder.sent
            self._feeder = None

    def step(self, seconds=1, data=None):
        """Go on by so many seconds, at which the meter sends its list, or `data` instead."""
        self.time += seconds
        data = self.meter.frame(self.time) if data is None else data
        self.sent += bool(data)
        sender = wire.Line.parse(self.meter.line)
        self.stick.step(self.time - self.stick.now(), lambda at: wire.received(data, sender, at))

    def play(self, seconds, every=1, data=None):
        for _ in range(int(seconds / every)):
            self.step(every, data)

    def play_until(self, condition, seconds=60, every=1, data=None):
        """The stick's seconds that it took."""
        began = self.time
        while not condition():
            assert self.time - began < seconds, f"not within {seconds} s: {list(self.stick.log)}"
            self.step(every, data)
            time.sleep(0.002)  # for the broker to pass on what it got
        return self.time - began

    def online(self):
        """Play until readings reach the broker."""
        mark = len(self.broker.messages)
        every = 1 if self.meter.make == "p1" else 10
        self.play_until(lambda: self.broker.all("live", mark), 120, every)
        self.play_until(lambda: self.value("app.clock.source") == "ntp", 120, every)
        return self

    def value(self, expression):
        """An expression's value inside the firmware, where the running app is `app`."""
        return self.stick.run(APP + "result = " + expression)

    def let_jobs_go(self):
        """Have the firmware unload the jobs that are idle."""
        self.stick.run("from stick.system import jobs\njobs.let_go()")

    def loaded(self, module):
        return self.stick.run(f"import sys\nresult = {names().module(module)!r} in sys.modules")

    def power_cycle(self):
        self.stick.power_off()
        self.stick.power_on()

    def request(self, method, path, body=None, password=PASSWORD, **headers):
        """Status, headers and body."""
        if password:
            headers["Authorization"] = f"Bearer {password}".encode()
        if isinstance(body, dict):
            body = json.dumps(body)
        connection = http.client.HTTPConnection("127.0.0.1", self.stick.port, timeout=30)
        try:
            wait_for(lambda: _connects(connection), what="for the portal")
            connection.request(method, path, body, headers)
            reply = connection.getresponse()
            return reply.status, reply.headers, reply.read()
        finally:
            connection.close()

    def api(self, name, body=None, method=None, expect=200):
        status, _, data = self.request(method or ("PUT" if body else "GET"), f"/api/{name}", body)
        assert status == expect, (data, list(self.stick.log))
        return json.loads(data, parse_float=Exact)

    def health(self):
        return self.api("status")["health"]
