"""Network faults in real time, with a 1 kB telegram on the wire every second."""

import contextlib
import time

import pytest

from rig import wait_for

pytestmark = pytest.mark.slow


def watch(rig, seconds):
    """Let time pass, during which the portal must answer within a second."""
    end = time.monotonic() + seconds
    while (began := time.monotonic()) < end:
        rig.api("status")
        assert time.monotonic() - began < 1
        time.sleep(0.5)


@contextlib.contextmanager
def losing_no_frame(rig):
    before, sent = rig.health()["messages"], rig.sent
    rig.plug()
    yield
    mark = len(rig.broker.messages)
    wait_for(lambda: rig.broker.all("live", mark), 60, "for publishing to resume")
    rig.unplug()
    wait_for(lambda: rig.health()["messages"] - before == rig.sent - sent, 3, "for every frame")
    assert rig.health()["errors"] == rig.health()["overruns"] == 0
    counters = [payload["energy_import"] for payload in rig.broker.all("energy")]
    assert counters == sorted(counters)
    assert rig.stick.resets == [1]


def test_broker_killed_and_restarted(make_rig, broker):
    rig = make_rig().online()
    with losing_no_frame(rig):
        broker.stop()
        watch(rig, 40)
        broker.start()
    assert broker.last("health")["broker_fault"] == "unreachable"


def test_broker_refusing_the_login(make_rig, broker):
    rig = make_rig().online()
    with losing_no_frame(rig):
        broker.stop()
        broker.start("allow_anonymous false")
        watch(rig, 25)
        assert rig.health()["broker_fault"] == "login_refused"
        broker.stop()
        broker.start()


@pytest.mark.parametrize("mode", ["mute", "freeze"])
def test_broker_that_stops_answering(make_rig, broker, proxy, mode):
    rig = make_rig(settings={"mqtt_port": proxy.port}).online()
    # A discovery that hangs holds up requests for 4 s, which test_brokers.py tries.
    rig.play_until(lambda: "power_import" in broker.last("config").get("cmps", ()))
    mark = len(broker.messages)
    rig.play_until(lambda: broker.all("live", mark))
    with losing_no_frame(rig):
        proxy.mode = mode
        watch(rig, 35)
        proxy.mode = "pass"
    assert broker.last("health")["broker_fault"] == "no_answer"


def test_silent_dns(make_rig, broker):
    rig = make_rig(dns="silent")
    rig.play(12)
    with losing_no_frame(rig):
        watch(rig, 30)
        rig.stick.change(dns="ok")
    health = broker.last("health")
    assert (health["broker_fault"], health["clock_fault"]) == ("dns", "dns")


def test_silent_ntp(make_rig, broker):
    rig = make_rig(ntp="silent")
    rig.play(12)
    with losing_no_frame(rig):
        watch(rig, 20)
    health = broker.last("health")
    assert (health["clock"], health["clock_fault"]) == ("meter", "ntp_silent")


def test_wifi_lost_for_a_minute(make_rig, broker):
    rig = make_rig().online()
    with losing_no_frame(rig):
        rig.stick.change(router=False)
        watch(rig, 60)
        rig.stick.change(router=True)
    assert broker.last("health")["wifi_fault"] == "not_found"


def test_router_starting_together_with_the_stick(make_rig, broker):
    rig = make_rig(router=False, dns="silent")
    rig.play(12)
    with losing_no_frame(rig):
        watch(rig, 40)
        rig.stick.change(router=True)  # WiFi comes before the line to the world does
        watch(rig, 20)
        rig.stick.change(dns="ok")
    assert broker.last("health")["wifi_fault"] == "not_found"
