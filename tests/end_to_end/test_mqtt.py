import subprocess

import pytest

import certificates
from books import utc
from hanstick.sim import encode
from rig import START, program, wait_for

BASE = "hanstick/a0b1c2d3e4f5/"
CONFIG = "homeassistant/device/hanstick-a0b1c2d3e4f5/config"


def test_topics_have_their_retain_and_qos_and_counters_are_exact(make_rig, broker):
    rig = make_rig(start=START - 100)
    rig.meter.home.counters[0] = 123_456_789  # more than a 32-bit float holds
    rig.online().play_until(lambda: broker.all("hour"), 200, 5)
    exact = int(rig.meter.home.counters[0])
    wait_for(lambda: broker.last("energy")["energy_import"] == exact)
    assert {(topic, retain, qos) for topic, _, retain, qos in broker.messages} == {
        (BASE + "status", True, 1),
        (BASE + "live", False, 0),
        (BASE + "energy", True, 1),
        (BASE + "estimate", True, 0),
        (BASE + "hour", False, 1),
        (BASE + "tariff", True, 0),
        (BASE + "health", True, 0),
        (CONFIG, True, 1),
    }
    assert broker.last("hour")["start"] == "2027-02-25T10:00:00Z"
    rig.stick.power_off()
    wait_for(lambda: broker.all("status") == [b"online", b"offline"])


def test_home_assistants_birth_brings_discovery_and_then_the_counters_again(make_rig, broker):
    rig = make_rig("aidon", start=START - 60).online()
    rig.play_until(lambda: broker.all("energy"), 120, 10)
    rig.play(30, 10)
    broker.publish("homeassistant/status", "x" * 50_000)  # too long to be meant for the stick
    broker.publish("homeassistant/status", "online")
    mark = len(broker.messages)
    rig.play_until(lambda: broker.all("energy", mark), 60, 10)
    topics = [message[0] for message in broker.messages[mark:]]
    assert topics.index(CONFIG) < topics.index(BASE + "energy")
    assert "broker_fault" not in rig.health()


def test_moving_discovery_or_turning_it_off_removes_the_device(make_rig, broker):
    rig = make_rig().online()
    rig.play_until(lambda: broker.all("config"))  # readings can come before it
    rig.api("settings", {"discovery_prefix": "other"})
    rig.play_until(lambda: len(broker.all("config")) > 2 and broker.last("config") != b"")
    assert [message[1] for message in broker.messages if message[0] == CONFIG][-1] == b""
    rig.api("settings", {"discovery": False})
    rig.play_until(lambda: broker.last("config") == b"")


def test_new_prefix_clears_the_old_retained_topics(make_rig, broker):
    rig = make_rig().online()
    rig.play(12)
    rig.api("settings", {"mqtt_prefix": "power"})
    rig.online().play(5)
    retained = {topic: payload for topic, payload, retain, _ in broker.messages if retain}
    assert len([topic for topic in retained if topic.startswith(BASE)]) == 5
    assert {topic.split("/")[0] for topic in retained if retained[topic]} == {
        "power",
        "homeassistant",
    }


@pytest.mark.parametrize("make", ["aidon", "p1"])
def test_months_last_hour_reaches_its_published_peaks(make_rig, broker, make):
    midnight = utc("2027-02-28T23:00:00")
    rig = make_rig(make, start=midnight - 3700).online()
    rig.time = midnight - 3610
    rig.play(3700, 10)
    february = [report for report in broker.all("tariff") if report["month"] == "2027-02"]
    last_hour = broker.last("hour")
    assert last_hour["start"] == february[-1]["peak_1_start"] == "2027-02-28T22:00:00Z"
    assert february[-1]["mean"] == last_hour["energy_import"]
    months = [report["month"] for report in broker.all("tariff")]
    assert months == sorted(months) and months[-1] == "2027-03"
    asked = rig.api("peaks?month=2027-02")
    assert (asked["mean"], asked["step"]) == (february[-1]["mean"], february[-1]["step"])
    assert "month" in rig.api("peaks?month=2027-13", expect=400)["error"]


def test_impossible_value_is_published_only_after_a_warning_that_names_the_setting(
    make_rig, broker
):
    rig = make_rig("kamstrup").online()
    mark = len(broker.messages)
    rig.api("settings", {"voltage_scale": 2})
    rig.play_until(lambda: broker.last("live")["voltage_l1"] > 20_000, every=10)
    payloads = [message[1] for message in broker.messages[mark:]]
    warned = min(n for n, payload in enumerate(payloads) if b"check voltage_scale" in payload)
    assert all(b'"voltage_l1":23' not in payload for payload in payloads[:warned])
    assert broker.last("health")["implausible"] == "voltage_scale"
    rig.api("settings", {"voltage_scale": None})
    rig.play(130, 10)
    assert "warning" not in broker.last("health")


def test_skipped_line_is_no_dropped_frame(make_rig):
    rig = make_rig().online()
    rig.play(3, data=encode.telegram("ISK5", ["1-0:1.7.0(0.5*kW)", "nonsense"]))
    assert (rig.health()["errors"], rig.health()["errors_odd_line"]) == (0, 3)


def test_wrong_scale_is_named_in_health_with_its_setting(make_rig, broker):
    rig = make_rig("kamstrup", settings={"energy_scale": 2}, start=START - 110).online()
    rig.time = START + 10
    rig.step(0)
    rig.play(3 * 3600 + 120, 60)
    assert "lower energy_scale" in broker.last("health")["warning"]


@pytest.fixture
def secured(broker, tmp_path):
    """The settings for a Mosquitto that wants TLS and a login."""
    ca, options = certificates.for_mosquitto(tmp_path)
    login = {"mqtt_user": "måler", "mqtt_password": "blåbær 🫐"}
    passwords = tmp_path / "passwords"
    subprocess.run(
        [program("mosquitto_passwd"), "-b", "-c", passwords, "X", login["mqtt_password"]],
        check=True,
    )
    passwords.write_bytes("måler".encode() + passwords.read_bytes()[1:])  # the tool wants ASCII
    broker.stop()
    broker.start(*options, f"password_file {passwords}")
    return login | {"mqtt_tls": True, "mqtt_ca": ca}


def test_tls_with_a_password_and_each_way_it_can_fail(make_rig, broker, secured):
    rig = make_rig(memory="psram")
    failures = {
        "tls_wrong_ca": {"mqtt_ca": certificates.stranger()},
        "tls_wrong_name": {"mqtt_host": "localhost"},
        "login_refused": {"mqtt_password": "blåbær"},
        "not_mqtt": {"mqtt_tls": False},
    }
    for cause, wrong in failures.items():
        rig.api("settings", secured | {"mqtt_host": "broker.test"} | wrong)
        rig.play_until(lambda cause=cause: rig.value("app.publisher.state") == cause)
        assert rig.api("status")["broker"] == cause
    assert broker.all("live") == []
    rig.api("settings", secured)
    rig.online().play(60)
    assert broker.all("status") == [b"online"]
    assert "power_import" in broker.last("config")["cmps"]


def test_tls_waits_for_a_clock_and_takes_the_meters(make_rig, secured):
    rig = make_rig(settings=secured, ntp="silent", memory="psram")
    rig.play_until(lambda: rig.value("app.publisher.state") == "tls_clock", data=b"")
    rig.play_until(lambda: rig.broker.all("live"))
    assert "broker_fault" not in rig.health()


def test_c3_restarts_once_to_make_room_for_tls(make_rig, broker, secured):
    rig = make_rig(memory="esp32c3")
    assert rig.api("status")["tls_fits"]
    rig.api("settings", secured)
    rig.online().play(30)
    health = rig.health()
    assert (rig.stick.resets, health["reset_cause"]) == ([1, 2], "restart")
    assert health["system_heap_least"] > 8000
    assert rig.stick.run("from stick.system import jobs\nresult = jobs._heap") >= 110_000


def test_tls_that_finds_no_room_restarts_the_stick_once_and_then_leaves_it_reachable(
    make_rig, secured
):
    rig = make_rig(memory="esp32c3", settings=secured, router=False)
    for starts in 2, 3:
        rig.api("live")
        rig.stick.change(leak=15_000, router=True)
        for _ in range(150):
            if len(rig.stick.resets) < starts:
                rig.step()
        rig.stick.change(router=len(rig.stick.resets) < starts)
    status = rig.api("status")
    assert (status["broker"], status["health"]["reset_cause"]) == ("out_of_memory",) * 2
    assert rig.stick.resets == [1, 2]


def test_esp32_without_room_for_tls_says_so_and_stays_reachable(make_rig, broker, secured):
    rig = make_rig()
    rig.api("settings", secured)
    rig.play(120, 2)
    status = rig.api("status")
    assert (status["tls_fits"], status["broker"]) == (False, "tls_no_room")
    assert (rig.stick.resets, broker.all("live")) == ([1], [])


def test_publish_every_thins_readings_but_not_the_books(make_rig, broker):
    rig = make_rig(settings={"publish_every": 10}).online()
    mark, before = len(broker.messages), rig.value("app.port.messages")
    seen = {"live": [], "energy": [], "estimate": []}
    for _ in range(66):
        rig.step()
        for topic, times in seen.items():
            times += [rig.time] * (len(broker.all(topic, mark)) - len(times))
    assert rig.value("app.port.messages") - before == 66
    assert all(5 <= len(times) <= 7 for times in seen.values()), seen
    assert rig.api("status")["energy"]["energy_import"] == int(rig.meter.read(rig.time)["1.8.0"])
    rig.api("settings", {"publish_every": 0})
    mark = len(broker.messages)
    rig.play(5)
    wait_for(lambda: len(broker.all("live", mark)) >= 5)


def test_publish_every_sends_the_last_counter_of_a_meter_that_goes_quiet(make_rig, broker):
    rig = make_rig(settings={"publish_every": 20}).online()
    rig.play(25)
    last = rig.api("status")["energy"]
    rig.play(22, 1, b"")
    wait_for(lambda: broker.last("energy") == last)
