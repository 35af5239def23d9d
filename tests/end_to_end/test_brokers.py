"""Brokers that are slow, or that refuse something. Readings and hours must get through."""

import pytest

from rig import START, wait_for


def play_past_the_hour(rig, broker):
    rig.play_until(lambda: broker.all("hour"), 300, 2)
    rig.play_until(lambda: not rig.api("status")["unsent_hours"])
    mark = len(broker.messages)
    rig.play_until(lambda: broker.all("live", mark) and broker.all("energy", mark), 5)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["retain_available false"], "no_retain"),
        (["max_qos 0"], "no_qos_1"),
        (["retain_available false", "max_qos 0"], "no_retain_or_qos_1"),
        (["max_packet_size 8000"], "packet_too_large"),
        (["max_packet_size 8000", "max_qos 0"], "packet_too_large"),
    ],
)
def test_limit_is_named_and_lifted_again(make_rig, broker, options, cause):
    broker.stop()
    broker.start("allow_anonymous true", *options)
    rig = make_rig(start=START - 100)
    play_past_the_hour(rig, broker)
    assert rig.api("status")["broker"] == rig.health()["broker_fault"] == cause
    assert b"hanstick_broker_up 1" in rig.request("GET", "/api/metrics")[2]
    assert broker.last("status") == b"online"
    # A stick that connects before it hears the meter first sends a discovery that is small enough.
    whole = [config for config in broker.all("config") if "power_import" in config["cmps"]]
    assert bool(whole) == (cause != "packet_too_large")
    rig.play(70, 2)
    broker.stop()
    broker.start()
    rig.play_until(lambda: rig.api("status")["broker"] == "connected")
    rig.play_until(
        lambda: any(m[0].endswith("/config") and m[2:] == (True, 1) for m in broker.messages)
    )


@pytest.mark.parametrize("hang_ups", [1, 2, 3])
def test_broker_that_is_starting_is_not_taken_to_have_a_limit(make_rig, broker, proxy, hang_ups):
    proxy.hang_ups = hang_ups
    rig = make_rig(settings={"mqtt_port": proxy.port}).online()
    assert (proxy.hang_ups, rig.api("status")["broker"]) == (0, "connected")
    assert [m[1:] for m in broker.messages if m[0].endswith("/status")][-1] == (b"online", True, 1)
    assert b"offline" not in broker.all("status")


def test_hour_gets_its_turn_with_a_broker_that_is_slower_than_the_meter(make_rig, broker, proxy):
    rig = make_rig(settings={"mqtt_port": proxy.port}, start=START - 40, speed=5).online()
    proxy.delay = 1.5 / rig.stick.speed
    rig.plug()
    wait_for(lambda: broker.all("hour") or rig.stick.now() > START + 60, 60)
    assert broker.all("hour") and broker.all("status") == [b"online"]


def test_broker_that_swallows_discovery_gets_the_rest_and_the_portal_goes_on(
    make_rig, broker, proxy
):
    proxy.longest = 1000
    rig = make_rig(settings={"mqtt_port": proxy.port}, speed=3)
    rig.plug()
    while not broker.all("live"):
        began = rig.stick.now()
        rig.api("live")
        assert rig.stick.now() - began < 9 and began < START + 90  # the broker's timeout is 10 s
    assert rig.api("status")["broker"] == "packet_too_large"
