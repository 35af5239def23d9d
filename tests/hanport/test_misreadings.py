"""Scales, units and clocks as the less usual meters send them."""

import pytest

from hanport import Decoder, decimal
from hanstick.sim import encode
from hanstick.sim.household import Household
from hanstick.sim.meters import Meter
from meter_frames import only, push, register

NOON = 1_803_553_220


def telegram(*lines):
    (message,) = Decoder().feed(encode.telegram("XYZ5", ["1-0:2.7.0(0*kW)", *lines]))
    return message


def shown(message, name):
    return decimal(*message.values[name][1:3])


def listed(make, volts=1, amperes=1, scales=None, **sent):
    """A list whose voltages and currents count in other steps than the model's."""
    meter = Meter(make, Household(NOON))
    values = meter.read(NOON) | {"1.7.0": 2760, "2.7.0": 0}
    values |= {f"{group}2.7.0": 231 * volts for group in "357"}
    values |= {f"{group}1.7.0": 4 * amperes for group in "357"}
    (message,) = Decoder(scales=scales).feed(meter.encode(NOON, values | sent))
    return shown(message, "voltage_l1"), shown(message, "current_l1")


@pytest.mark.parametrize(
    ("make", "volts", "amperes"),
    [
        ("kamstrup", 1, 1),
        ("kamstrup", 10, 1),
        ("kamstrup", 100, 1),
        ("kamstrup", 100, 0.1),
        ("kamstrup", 1, 0.01),
        ("kaifa", 0.1, 1),
        ("kaifa", 10, 0.1),
        ("kaifa", 100, 0.001),
    ],
)
def test_physics_outranks_the_model_table(make, volts, amperes):
    assert listed(make, volts, amperes) == ("231", "4")


def test_current_that_no_fuse_carries_is_scaled_down_to_the_power():
    assert listed("kamstrup", 1, 40, **{"1.7.0": 11_040}) == ("231", "16")


def test_solar_on_one_phase_and_a_lost_phase_change_no_scale():
    assert listed("kamstrup", **{"1.7.0": 250}) == ("231", "4")
    assert listed("kaifa", **{"32.7.0": 23}) == ("23", "4")


def test_scale_that_is_set_outranks_physics():
    assert listed("kamstrup", 100, scales={"V": 0})[0] == "23100"


@pytest.mark.parametrize(
    ("line", "name", "value"),
    [
        ("1-0:1.8.0(34201.781*MWh)", "energy_import", "34201781000"),
        ("1-0:1.8.0(1.5*GWh)", "energy_import", "1500000000"),
        ("1-0:1.8.0(1500*mWh)", "energy_import", "1.5"),
        ("1-0:3.8.0(2*MVArh)", "reactive_energy_import", "2000000"),
        ("1-0:3.7.0(0.5*Mvar)", "reactive_power_import", "500000"),
        ("1-0:1.7.0(9.6*MW)", "power_import", "9600000"),
        ("1-0:31.7.0(791*mA)", "current_l1", "0.791"),
        ("1-0:31.7.0(791*MA)", "current_l1", "0.791"),
        ("1-0:32.7.0(230100*mV)", "voltage_l1", "230.1"),
        ("1-0:14.7.0(49990*mHz)", "frequency", "49.99"),
        ("1-0:31.7.0(791*ma)", "current_l1", "0.791"),
        ("1-0:32.7.0(230100*MV)", "voltage_l1", "230.1"),
        ("1-0:32.7.0(230100*mv)", "voltage_l1", "230.1"),
        ("1-0:14.7.0(49990*MHZ)", "frequency", "49.99"),
        ("1-0:1.8.0(1.5*MWH)", "energy_import", "1500000"),
        ("1-0:1.8.0(1.5*gwh)", "energy_import", "1500000000"),
        ("0-1:24.2.1(240111093500W)(2500*mj)", "1:24.2.1", "2.5"),
        ("0-1:24.2.1(240111093500W)(2.5*gj)", "1:24.2.1", "2.5"),
        ("0-1:24.2.1(240111093500W)(2500*MJ)", "1:24.2.1", "2.5"),
        ("0-1:24.2.1(240111093500W)(2.5*GJ)", "1:24.2.1", "2.5"),
        ("0-1:24.2.1(240111093500W)(2.5*M3)", "1:24.2.1", "2.5"),
    ],
)
def test_units_take_every_prefix(line, name, value):
    assert shown(telegram(line), name) == value


@pytest.mark.parametrize("unit", ["mwh", "TWh", "M", ""])
def test_unit_that_is_ambiguous_or_unknown_is_unread(unit):
    message = telegram(f"1-0:1.8.0(5*{unit})")
    assert (list(message.values), message.unread) == (["power_export"], ["1-0:1.8.0"])


@pytest.mark.parametrize(
    "stamp",
    [
        "07E8010B0409230000FFC400",
        "07e8010bff092300ff8000ff",
        "20240111 09:35:00",
        "2024-01-11T09:35:00",
        "2024/01/11 09:35:00",
        "24-01-11 09:35:00W",
        "240111 093500",
        "240111093500w",
        "2024.01.11 09:35:00",
        "2024-01-11T09:35:00Z",
        "2024-01-11T09:35:00.250+01:00",
    ],
)
def test_clock_is_read_in_other_spellings(stamp):
    message = telegram(f"0-0:1.0.0({stamp})")
    assert (message.time, message.unread) == ("2024-01-11T09:35:00", [])


@pytest.mark.parametrize(
    "stamp", ["11.01.24 09:35:00", "11-01-2024 09:35:00", "FF" * 12, "632525252525W", "noon"]
)
def test_clock_that_cannot_be_read_is_listed_as_unread(stamp):
    message = telegram(f"0-0:1.0.0({stamp})")
    assert (message.time, message.unread) == (None, ["0-0:1.0.0"])


@pytest.mark.parametrize(
    ("date", "time", "read"),
    [
        ("2024/01/11", "09:35:00", "2024-01-11T09:35:00"),
        ("07E8010504", "09230000", None),  # its last six digits would pass for 2001-05-04
    ],
)
def test_date_and_time_on_two_lines_are_read_whole(date, time, read):
    message = telegram(f"1-0:0.9.2({date})", f"1-0:0.9.1({time})")
    assert (message.time, bool(message.unread)) == (read, not read)


@pytest.mark.parametrize("clock", [b"\xff" * 12, b"11.01.24 09:35"])
def test_binary_clock_that_cannot_be_read_is_listed_as_unread(clock):
    power = register("1.0.1.7.0", encode.u32(5), 0, "W")
    stamp = encode.structure(encode.obis("0.0.1.0.0"), encode.octets(clock))
    assert only(push(encode.array(power, stamp))).unread == ["1.0.0"]
    assert only(push(encode.array(power), b"\x0c" + clock[:12])).unread == ["1.0.0"]
    assert only(push(encode.array(power))).unread == []


@pytest.mark.parametrize(
    ("lines", "units"),
    [
        ("32.7.0(230*V) 52.7.0(2.1*V) 31.7.0(0.01*A) 14.7.0(60*Hz) 1.8.0(9*GWh)", ""),
        ("32.7.0(0*V) 14.7.0(0*Hz)", ""),
        ("32.7.0(800*V) 31.7.0(6300*A) 1.7.0(4.4*MW)", ""),
        ("32.7.0(230*V) 72.7.0(23.5*kV)", "V"),
        ("32.7.0(23.0*V) 52.7.0(23.1*V)", "V"),
        ("32.7.0(230*mV)", "V"),
        ("31.7.0(-6301*A)", "A"),
        ("14.7.0(499.9*Hz)", "Hz"),
        ("14.7.0(4.999*Hz)", "Hz"),
        ("32.7.0(2301*V) 1.7.0(5*MW)", "V W"),
    ],
)
def test_values_that_no_mains_connection_has_are_told_by_unit(lines, units):
    message = telegram(*(f"1-0:{line}" for line in lines.split()))
    assert sorted(message.implausible()) == units.split()
