import pytest

from hanstick.sim.encode import telegram
from meter_frames import WITHOUT_CRC, only, readings


def read(*lines):
    return only(telegram("ABC5", ["1-0:2.7.0(0*W)", *lines]))


@pytest.mark.parametrize(
    ("line", "name", "shown"),
    [
        ("1-1:1.7.0(1*kW)", "power_import", "1000 W"),
        ("1.8.0*255(1*kWh)", "energy_import", "1000 Wh"),
        ("1-0:1.6.0(260112223000W)(8.832*kW)", "peak_demand_import", "8832 W"),
        ("1-0:1.6.0(8.832*kW)(260112223000)", "peak_demand_import", "8832 W"),
        ("0-4:24.2.3(260112223000W)(12.5*m3)", "4:24.2.3", "12.5 m3"),
        ("0-1:24.2.1(260112223000W)(2.5*GJ)", "1:24.2.1", "2.5 GJ"),
        ("0-1:1.8.0(7*kWh)", "1:1.8.0", "7000 Wh"),
    ],
)
def test_relatives_of_the_plain_line_are_read(line, name, shown):
    assert readings(read(line)) == {"power_export": "0 W", name: shown}


@pytest.mark.parametrize(
    "line",
    [
        "1-0:99.97.0(1)(0-0:96.7.19)(000101000001W)(2147483647*s)",
        "0-0:98.1.0(1)(1-0:1.6.0)(1-0:1.6.0)(230101000000W)(221206183000W)(06.134*kW)",
        "0-1:24.2.1(700101010000W)(00000000)",
        "0-0:96.13.0(" + "\xff" * 1024 + ")",
        "1-0:13.7.0(0.98)",
        "1-0:9.8.0(5*kVAh)",
    ],
    ids=["log", "history", "empty-slot", "text", "no-unit", "unlisted-unit"],
)
def test_line_without_a_reading_is_passed_over_quietly(line):
    assert readings(read(line)) == {"power_export": "0 W"}


@pytest.mark.parametrize("line_end", [b"\r\n", b"\n", b" \r\n"])
def test_old_gas_reading_continues_on_the_next_line(line_end):
    message = only(WITHOUT_CRC.replace(b")\r\n", b")" + line_end))
    assert (readings(message)["1:24.3.0"], message.media) == ("5271.144 m3", {"1": 3})


@pytest.mark.parametrize(
    ("lines", "meter_id"),
    [
        (["0-0:96.1.1(4530303434)"], "E0044"),
        (["0-0:96.1.0(9903106618)"], "9903106618"),
        (["0-0:96.1.1(3132)", "0-0:42.0.0(534147)"], "SAG"),
        (["0-1:96.1.0(3132)"], None),
    ],
)
def test_meter_id_is_plain_or_hex_and_never_a_sub_meters(lines, meter_id):
    assert read(*lines).meter_id == meter_id


@pytest.mark.parametrize(
    "lines",
    [
        ["0-0:1.1.0(260105140010W)"],
        ["0-0:1.0.0.255(260105140010W)"],
        ["1-0:0.9.1(140010)", "1-0:0.9.2(260105)"],
        ["0.9.1(14:00:10)", "0.9.2(26-01-05)"],
        ["1-0:0.9.1(1140010)", "1-0:0.9.2(1260105)"],
    ],
)
def test_other_clock_forms(lines):
    assert read(*lines).time == "2026-01-05T14:00:10"


def test_device_type_without_a_channel_names_no_medium():
    assert only(telegram("ABC5", ["1-0:1.7.0(1*kW)", "0-0:24.1.0(003)"])).media == {}
