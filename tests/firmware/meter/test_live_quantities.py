"""Which quantities and warnings `Live` holds, and for how long."""

import json
from unittest.mock import Mock

import pytest

from hanport import Decoder
from hanstick.sim import encode
from meter_frames import AIDON, aidon_power, only
from stick.meter.live import Live
from stick.mqtt import health


def telegram(*lines):
    return only(encode.telegram("ISK5", ["1-0:1.7.0(0.5*kW)", *lines]))


def minutes(live, count, message):
    for _ in range(count):
        live.take(message)
        live.expire()


def test_quantity_that_is_no_longer_sent_leaves_after_six_hours_but_counters_stay():
    live = Live()
    live.take(only(AIDON))
    counters = {name for name in live.quantities if "energy" in name}
    live.changed = False
    minutes(live, 355, only(aidon_power(5)))
    assert "voltage_l1" in live.quantities
    assert not live.changed
    minutes(live, 10, only(aidon_power(5)))
    assert set(live.quantities) == {"power_import", "energy_import", *counters}
    assert live.changed


def test_quantity_that_comes_once_an_hour_stays():
    live = Live()
    for _ in range(8):
        live.take(only(AIDON))
        minutes(live, 60, only(aidon_power(5)))
        assert "voltage_l1" in live.quantities


def test_heat_meter_that_was_saved_as_gas_is_announced_anew():
    live = Live()
    live.meter_type, live.quantities = "ISK5", {"power_import": "W", "1:24.2.1": "gas"}
    live.take(telegram("0-1:24.1.0(012)", "0-1:24.2.1(270210100000W)(4.4*m3)"))
    assert (live.quantities["1:24.2.1"], live.changed) == ("m3", True)


def test_empty_slot_is_not_handed_to_the_books():
    assert Live().take(telegram("0-1:24.2.1(700101010000W)(00000.000*m3)")) == {}


def test_warning_lasts_as_long_as_its_value_and_no_longer():
    live = Live()
    live.take(telegram("1-0:32.7.0(2301*V)"))
    for held in True, False:
        minutes(live, 1, telegram("1-0:31.7.0(9000*A)"))
        assert ("voltage_l1" in live.values, "V" in live.implausible) == (held, held)
        assert "A" in live.implausible


@pytest.mark.parametrize(
    ("lines", "key", "named"),
    [
        (["31.7.0(9000*A)", "32.7.0(23*V)"], "voltage_scale", "voltage_scale and current_scale"),
        (["2.7.0(5*MW)"], "ratio", "ratio"),
        (["14.7.0(500*Hz)"], "meter", "the meter's display"),
    ],
)
def test_health_names_every_setting_to_check(monkeypatch, lines, key, named):
    for name in "gc", "memory":
        monkeypatch.setattr(health, name, Mock())
    monkeypatch.setattr(health, "json", Mock(dumps=lambda found: json.dumps(found, default=str)))
    live = Live()
    live.take(telegram(*(f"1-0:{line}" for line in lines)))
    meter = Mock(decoder=Decoder()), live, Mock(scale_error=0, excess=0, found={})
    found = json.loads(health.report(meter, (Mock(), Mock(), Mock(latest={})), None))
    assert found["implausible"] == key
    assert found["warning"] == f"No mains connection has such values: check {named}."
