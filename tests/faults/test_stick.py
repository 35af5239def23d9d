"""Faults of the meter, the clock, the flash and the firmware, in stepped time."""

import random

import pytest

from hanstick.sim.household import Household
from hanstick.sim.meters import Meter
from rig import APP, START, wait_for

pytestmark = pytest.mark.slow


def every_second(rig, seconds):
    """A telegram for each second, taken in two at a time."""
    for _ in range(seconds // 2):
        rig.step(2, b"".join(rig.meter.frame(rig.time + n + 1) for n in range(2)))
        rig.sent += 1


def now_and_then(rig, seconds):
    """In each ten minutes, twenty seconds have every telegram, and the rest one in 58."""
    chance = random.Random(0)
    for _ in range(seconds // 600):
        before = 58 * chance.randrange(11)
        rig.play(before, 58)
        every_second(rig, 20)
        rig.play(580 - before, 58)


def resumes(rig, every=1):
    mark = len(rig.broker.messages)
    rig.play_until(lambda: rig.broker.all("live", mark), 60, every)


def assert_nothing_wrong_was_published(rig):
    counters = [payload["energy_import"] for payload in rig.broker.all("energy")]
    assert counters == sorted(counters)
    assert counters[0] >= 21_400_000
    assert counters[-1] <= rig.meter.home.counters[0]
    assert all(hour["energy_import"] < 9000 for hour in rig.broker.all("hour"))


@pytest.fixture
def rig(make_rig, broker):
    """With two stored hours."""
    running = make_rig(start=START - 300).online()
    running.play(3960, 60)
    every_second(running, 120)
    running.stored = running.api("history")["rows"]
    assert len(running.stored) == 2
    yield running
    assert running.api("history")["rows"][:2] == running.stored
    assert_nothing_wrong_was_published(running)


def test_wifi_lost_for_a_day(rig, broker, whole):
    before, sent = rig.health()["messages"], rig.sent
    rig.stick.change(router=False)
    (every_second if whole else now_and_then)(rig, 86400)
    assert rig.health()["messages"] - before == rig.sent - sent
    rig.stick.change(router=True)
    resumes(rig)
    rig.play_until(lambda: len(broker.all("hour")) == 26)
    assert not any(hour["estimated"] for hour in broker.all("hour")[1:])
    assert rig.stick.resets == [1]


@pytest.mark.parametrize(
    ("state", "seconds"), [("silent", 900), *[("noise", s) for s in (100, 333, 900)]]
)
def test_meter_unplugged_or_sending_noise(rig, broker, state, seconds):
    chance = random.Random(seconds)
    for _ in range(seconds):
        rig.step(1, chance.randbytes(1000) if state == "noise" else b"")
    assert broker.last("health")["meter"] == state
    resumes(rig)
    assert rig.health()["meter_fault"] in (state, "bad_checksums")


def test_meter_replaced_by_another_kind(rig, broker):
    rig.time -= rig.time % 2
    rig.meter = Meter("kaifa", Household(rig.time, [87_000_000, 0, 0, 0]), wires=3)
    mark = len(broker.messages)
    rig.play_until(lambda: broker.all("live", mark), 60, 2)
    rig.time += 10 - rig.time % 10
    rig.play(3 * 3600, 10)
    assert broker.last("energy")["energy_import"] > 87_000_000
    assert "power_import_l1" not in broker.last("live")
    assert "stat_t" not in broker.last("config")["cmps"].get("voltage_l2", {})
    assert len(broker.all("hour")) == 5


def test_flash_full(rig, broker):
    rig.stick.run(
        "for n in range(600):\n try:\n  with open('/x%d' % n, 'wb') as f:\n"
        "   for _ in range(256 if n < 30 else 4): f.write(bytes(256))\n except OSError:\n"
        "  if n > 60: break"
    )
    rig.play(7200, 60)
    assert broker.last("health")["storage_fault"] == "flash_full"
    assert "flash full" in rig.api("settings", {"fuse": 25}, expect=507)["error"]
    assert rig.api("settings")["fuse"] == 63
    assert len(broker.all("hour")) == 4
    rig.stick.run("import os\nfor n in os.listdir('/'):\n if n[0] == 'x': os.remove(n)")
    rig.play(3600, 60)
    rig.power_cycle()
    assert [row["estimated"] for row in rig.api("history")["rows"]] == [True] + [False] * 4


@pytest.mark.parametrize(
    "path", ["data/settings.json", "data/ledger/state.json", "data/ledger/00000.a", "boot.json"]
)
@pytest.mark.parametrize(
    "damage", ["b''", "old[:len(old) // 2]", "old.replace(b'0', b'1') + b'\\xff'"]
)
def test_damaged_file(rig, broker, path, damage):
    settings = rig.api("settings")
    rig.stick.run(
        f"with open('/{path}', 'rb') as f: old = f.read()\n"
        f"with open('/{path}', 'wb') as f: f.write({damage})"
    )
    rig.power_cycle()
    resumes(rig)
    assert rig.api("settings") == settings
    assert rig.health()["storage_fault"].endswith("_restored")


def test_ticks_wrapping(make_rig):
    rig = make_rig(ticks=2**30 - 100_000).online()
    assert rig.stick.run("import time\nresult = time.ticks_ms()") > 2**29
    before = rig.health()
    rig.play(200)
    assert rig.stick.run("import time\nresult = time.ticks_ms()") < 2**29
    after = rig.health()
    assert after["messages"] - before["messages"] == 200
    assert after["uptime"] - before["uptime"] == pytest.approx(200, abs=2)


def test_packet_id_passing_65535(make_rig, broker):
    rig = make_rig()
    rig.stick.run(
        "from umqtt.simple import MQTTClient as C\nold = C.set_callback\n"
        "def late(self, f):\n self.pid = 65520\n old(self, f)\nC.set_callback = late"
    )
    rig.online().play(400, 5)
    assert len(broker.all("energy")) > 60
    assert broker.all("status") == [b"online"]


@pytest.mark.parametrize("jump", [365 * 86400, -40 * 86400, 7200, -7200])
@pytest.mark.parametrize("meter_too", [False, True])
def test_clock_jumping(rig, broker, jump, meter_too):
    rig.stick.change(ntp_error=jump)
    rig.meter.clock_error = jump * meter_too
    rig.play(3 * 3600, 60)
    assert len(broker.all("hour")) == 5
    assert rig.health()["clock_fault"] in ("clock_jumped", "ntp_implausible")
    if not meter_too:
        assert broker.last("hour")["start"] == "2027-02-25T14:00:00Z"


@pytest.mark.parametrize(
    "victim",
    [
        "app.port.drain",
        "app.wifi.up",
        "app.reports.live",  # the publisher's
        "app.clock.hear",
        "app.panel.step",
        "app.server._serve",
    ],
)
def test_exception_in_any_one_task(rig, broker, victim):
    rig.stick.run(f"{APP}def fail(*_): raise ValueError('injected')\n{victim} = fail")
    if "server" in victim:
        with pytest.raises(OSError):
            rig.api("live")
    rig.play_until(lambda: len(rig.stick.resets) == 2)
    resumes(rig)
    health = broker.last("health")
    assert (health["reset_cause"], health["software_fault"]) == ("crash", "ValueError('injected',)")


def test_hang_in_the_loop(make_rig, broker):
    rig = make_rig(speed=20).online()
    with pytest.raises(RuntimeError, match="reset"):
        rig.stick.run("while True: pass")
    rig.plug()
    wait_for(lambda: broker.last("health")["reset_cause"] == "watchdog")


def test_hang_in_the_worker(rig, broker):
    rig.stick.run(
        "import time\nfrom stick.mqtt.broker import Broker\n"
        "Broker.listen = lambda *_: time.sleep(10**6)"
    )
    rig.play_until(lambda: len(rig.stick.resets) == 2, 140)
    resumes(rig)
    assert "worker hung" in broker.last("health")["software_fault"]
