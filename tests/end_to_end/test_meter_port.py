import random

import pytest

from hanport import Decoder
from hanstick.sim import encode
from rig import START, wait_for

WATCH_LED = """
import machine
log, value = [], machine.Pin.value
machine.log = log
machine.Pin.value = lambda pin, level=None: value(pin) if level is None else log.append(level)
"""


@pytest.mark.parametrize(
    ("make", "line"),
    [
        ("aidon", "2400-8E1-inverted"),
        ("kaifa", "2400-8N1"),
        ("kamstrup", "2400-8N1-inverted"),
        ("p1", "115200-8N1"),
        ("p1", "38400-8N1-inverted"),
    ],
)
def test_finds_the_line_and_remembers_it(make_rig, broker, make, line):
    rig = make_rig(make, speed=20)
    rig.plug(line)
    live = wait_for(lambda: "voltage_l1" in broker.last("live") and broker.last("live"))
    assert 220 < live["voltage_l1"] < 240
    rig.unplug()
    found = rig.health()["line"]
    assert found in (line, line.replace("8E1", "8N1"))  # a parity bit passes for a stop bit
    rig.power_cycle()
    assert rig.health()["line"] == found


def test_tells_silence_noise_bad_checksums_and_good_data_apart(make_rig, broker):
    rig = make_rig("aidon", settings={"line": "2400-8E1"}).online()
    frame = rig.meter.frame(rig.time + 1)
    damaged = frame[:30] + b"\x55" + frame[31:]
    noise = random.Random(1).randbytes(200)
    for data, state in (b"", "silent"), (noise, "noise"), (damaged, "bad_checksums"), (frame, "ok"):
        rig.play_until(lambda state=state: broker.last("health")["meter"] == state, 60, 2, data)
        assert bool(rig.api("live")) == (state == "ok")
    assert rig.health()["errors_checksum"] > 0


def test_telegram_without_crc_is_trusted_only_when_repeated(make_rig):
    rig = make_rig(settings={"found_line": "115200-8N1-inverted"})
    telegram = encode.telegram("XMX5", ["1-0:1.7.0(0000.62*kW)"], crc=False)
    rig.step(1, b"")
    rig.step(10, telegram)
    assert rig.api("live") == {}
    rig.step(10, telegram)
    assert rig.api("live") == {"power_import": 620}


@pytest.mark.parametrize(("telegrams", "overruns"), [(2, 0), (6, 1)])
def test_stall_loses_nothing_until_the_ring_is_full_and_is_then_counted(
    make_rig, telegrams, overruns
):
    rig = make_rig().online()
    before = rig.health()["messages"]
    rig.step(telegrams, b"".join(rig.meter.frame(rig.time + n + 1) for n in range(telegrams)))
    health = rig.health()
    assert health["overruns"] == overruns
    assert health["messages"] - before == min(telegrams, 3)


def test_ciphered_meter_asks_for_its_key_and_takes_it_without_a_reboot(make_rig):
    from cryptography.hazmat.primitives.ciphers.aead import AESGCM

    key, title, counter = bytes(range(16)), b"SIMULATE", bytes(4)
    rig = make_rig()
    sealed = AESGCM(key).encrypt(title + counter, rig.meter.frame(rig.time), b"0" + bytes(16))[:-4]
    frame = b"\xdb\x08" + title + b"\x82" + (len(sealed) + 5).to_bytes(2) + b"0" + counter + sealed
    for typed, state in ("", "no_key"), ("11" * 16, "wrong_key"), (key.hex(" "), "ok"):
        rig.api("settings", {"key": typed})
        rig.play_until(lambda state=state: rig.value("app.port.state") == state, 60, data=frame)
    assert rig.stick.resets == [1]


def test_capture_holds_the_latest_whole_messages(make_rig):
    rig = make_rig().online()
    rig.play(5)
    last = Decoder().feed(rig.request("GET", "/api/capture")[2])[-1]
    assert last.values["power_import"].digits == rig.api("live")["power_import"]


@pytest.mark.parametrize(("data", "flashes"), [(None, 1), (b"", 2)])
def test_led_flashes_once_when_all_is_well_and_twice_without_a_meter(make_rig, data, flashes):
    rig = make_rig().online()
    rig.play(40, 5, data)
    rig.stick.run(WATCH_LED)
    rig.play(2.5, 0.1, b"")
    assert rig.stick.run("import machine\nresult = sum(machine.log[:20])") == flashes


@pytest.mark.parametrize(
    ("cause", "frame"),
    [
        ("too_deep", encode.hdlc(encode.LLC + encode.notification(b"\2\1" * 40 + b"\x11\0"))),
        ("incomplete", encode.hdlc(encode.LLC + encode.notification(b"\2\1"), more=True)),
    ],
    ids=["too deep", "incomplete"],
)
def test_intact_frames_that_cannot_be_read_are_not_called_noise(make_rig, cause, frame):
    rig = make_rig("aidon")
    rig.play(60, 2, frame)
    assert rig.health()["meter"] == cause


def test_list_without_codes_is_shown_and_read_once_it_is_named(make_rig, broker):
    rig = make_rig("aidon", settings={"line": "2400-8E1"})
    body = encode.structure(encode.text("ISK1"), encode.u32(1234), encode.u16(2301))
    frame = encode.hdlc(encode.LLC + encode.notification(body))
    rig.play_until(lambda: rig.health()["meter"] == "unknown_list", 60, 2, frame)
    assert rig.api("status")["unknown_lists"] == [["ISK1", 1234, 2301]]
    for wrong in ["-,1.7"], ["-,1.7.0", "-,2.7.0"], [5], 5:
        assert rig.api("settings", {"list_codes": wrong}, expect=400)["field"] == "list_codes"
    stored = rig.api("settings", {"list_codes": "-, 1.7.0, 32.7.0:-1; 1.8.0"})["list_codes"]
    assert stored == ["-,1.7.0,32.7.0:-1", "1.8.0"]
    rig.play_until(lambda: broker.last("live"), 60, 2, frame)
    assert broker.last("live") == {"power_import": 1234, "voltage_l1": 230.1}
    assert rig.api("status")["unknown_lists"] == []


def test_power_in_tenths_is_warned_of_until_the_counter_settles_it(make_rig):
    rig = make_rig("kamstrup", start=START - 60)

    def play(seconds):
        for _ in range(seconds // 10):
            values = rig.meter.read(rig.time + 10)
            rig.step(10, rig.meter.encode(rig.time + 10, values | {"1.7.0": 10 * values["1.7.0"]}))
        return values["1.7.0"]

    play(120)
    assert "power_scale or current_scale" in rig.health()["warning"]
    watts = play(3600)
    assert (rig.health()["found_power_scale"], "warning" in rig.health()) == (-1, False)
    assert float(rig.api("live")["power_import"]) == pytest.approx(watts, abs=1)
