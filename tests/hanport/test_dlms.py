import struct

import pytest

from hanstick.sim.encode import clock, obis, octets, scaler, structure, text, u16, u32
from meter_frames import (
    AIDON,
    NULL,
    WHEN,
    aidon_body,
    decode,
    kaifa,
    kamstrup,
    only,
    push,
    readings,
    register,
)

POWER = obis("1.0.1.7.0"), u32(5)


def test_aidon_list_is_read_with_its_own_scalers():
    message = only(AIDON)
    assert (message.list_id, message.meter_type) == ("AIDON_V0001", "6525")
    assert (message.meter_id, message.time) == ("7359990000000001", "2026-01-05T14:00:10")
    wanted = {"current_l1": "-5.3 A", "voltage_l3": "232.3 V", "energy_import": "31157400 Wh"}
    assert readings(message).items() >= wanted.items()
    assert "current_l2" not in message.values


def test_embriq_looks_like_aidon_but_counts_hundredths_of_an_ampere():
    assert readings(only(push(aidon_body("EMBRIQ_V1_1", -2))))["current_l3"] == "0.21 A"


def test_kaifa_lone_value_is_import_power():
    assert readings(only(push(structure(u32(1234))))) == {"power_import": "1234 W"}


def test_kaifa_single_phase_list_has_one_current_and_one_voltage():
    found = readings(only(kaifa(1, 2, 3, 4, 5678, 2301)))
    assert (found["current_l1"], found["voltage_l1"], len(found)) == ("5.678 A", "230.1 V", 6)


def test_kaifa_energy_may_have_64_bits():
    energy = [struct.pack(">BQ", 21, 2**40 + n) for n in range(4)]
    found = readings(only(kaifa(*range(10), energy=energy)))
    assert found["energy_import"] == f"{2**40} Wh"
    assert found["reactive_energy_export"] == f"{2**40 + 3} varh"


def test_single_phase_kamstrup_leaves_the_null_phases_absent():
    found = readings(only(kamstrup(currents=(1000,), energy=12)))
    assert (found["current_l1"], found["voltage_l1"]) == ("10 A", "230 V")
    assert found["energy_import"] == "120 Wh"
    assert not [name for name in found if name.endswith(("l2", "l3"))]


@pytest.mark.parametrize(("ending", "zero"), [("040", "0"), ("090", ""), ("092", "")])
def test_kamstrup_energy_step_follows_the_type(ending, zero):
    found = readings(only(kamstrup("6841138BN245101" + ending, energy=1234)))
    assert found["energy_import"] == f"1234{zero} Wh"
    assert found["reactive_energy_import"] == f"7{zero} varh"


def test_kamstrup_transformer_type_counts_milliamperes():
    assert readings(only(kamstrup("6851131BN243101040", watts=230)))["current_l1"] == "0.4 A"


def test_kamstrup_type_is_not_mistaken_for_its_id():
    message = only(kamstrup())
    assert (message.meter_id, message.meter_type) == ("5706567000000001", "6841121BN243101040")


@pytest.mark.parametrize("header", [b"\x0c" + clock(WHEN), octets(clock(WHEN, -60, 0x80))])
def test_header_time_is_taken_as_sent_in_either_form(header):
    assert only(push(structure(*POWER), header)).time == "2026-01-05T14:00:10"


def test_clock_register_overrules_the_header_unless_it_is_unset():
    header = b"\x0c" + clock(WHEN)
    for stamp, second in (clock(WHEN.replace(second=12)), "12"), (b"\xff" * 12, "10"):
        body = structure(obis("0.0.1.0.0"), octets(stamp), *POWER)
        assert only(push(body, header)).time == "2026-01-05T14:00:" + second


def test_austrian_flat_list_has_a_bare_time_and_a_bare_meter_number():
    voltage = obis("1.0.32.7.0"), u16(2337), scaler(-1, "V")
    message = only(push(structure(octets(clock(WHEN)), *voltage, octets(b"181220000009"))))
    assert (readings(message), message.meter_id) == ({"voltage_l1": "233.7 V"}, "181220000009")


def test_meter_id_is_the_first_in_order_of_rank():
    ids = obis("0.0.42.0.0"), text("device"), obis("1.1.0.0.1"), u32(12343400)
    assert only(push(structure(*ids, *POWER))).meter_id == "12343400"


def test_null_value_is_absent_and_does_not_shift_the_rest():
    body = structure(obis("1.0.2.7.0"), NULL, *POWER)
    assert readings(only(push(body))) == {"power_import": "5 W"}


def test_sub_meter_is_keyed_by_channel_and_code():
    body = structure(register("0.1.24.2.1", u32(5), 3, "Wh"))
    assert readings(only(push(body))) == {"1:24.2.1": "5000 Wh"}


@pytest.mark.parametrize("body", [structure(*map(u32, range(13))), structure(text("hello"))])
def test_unknown_list_is_counted_and_not_guessed_at(body):
    assert decode(push(body)) == ([], {"unknown_list": 1})
