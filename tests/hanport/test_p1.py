import random

import pytest

from hanport import Message, p1
from hanstick.sim.encode import telegram
from meter_frames import SWEDISH, SWEDISH_LINES, decode, only, readings

POWER = "1-0:1.7.0(1*kW)"


def test_swedish_list_gives_all_its_quantities_by_name():
    message = only(SWEDISH)
    assert (message.format, message.meter_type, message.meter_id) == ("p1", "ADN9 6534", None)
    assert len([name for name in message.values if name[0].isalpha()]) == 26
    assert readings(message)["energy_import"] == "31157405 Wh"


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("1-0:1.7.0(0001.023*kW)", "1023 W"),
        ("1-0:1.7.0(000000286*W)", "286 W"),
        ("1-0:1.8.0(01219311.383*Wh)", "1219311.383 Wh"),
        ("1-0:3.7.0(1.5*kVAr)", "1500 var"),
        ("1-0:3.8.0(2*VArh)", "2 varh"),
        ("1-0:72.7.0(0000.229*kV)", "229 V"),
        ("1-0:14.7.0(0000.049*kHz)", "49 Hz"),
        ("1-0:16.7.0(-000.050*kW)", "-50 W"),
        ("1-0:16.7.0(+000.050*kW)", "50 W"),
    ],
)
def test_scale_comes_from_the_unit(line, shown):
    assert list(readings(only(telegram("ABC5", [line]))).values())[0] == shown


@pytest.mark.parametrize(
    ("stamp", "time", "summer"),
    [
        ("260105140010W", "2026-01-05T14:00:10", False),
        ("260705140010S", "2026-07-05T14:00:10", True),
        ("20260105140010", "2026-01-05T14:00:10", None),
        ("260105140010", "2026-01-05T14:00:10", None),
        ("000000000000W", None, None),
        ("", None, None),
    ],
)
def test_clock_forms(stamp, time, summer):
    message = only(telegram("ABC5", [f"0-0:1.0.0({stamp})", POWER]))
    assert (message.time, message.summer) == (time, summer)


@pytest.mark.parametrize(
    "line",
    [
        "garbage",
        "(5*kW)",
        "1-0:9.7.0(1,5*kVA)",
        "1-0:9.7.0(1.5.5*kVA)",
        "1-0:9.7.0(1.5*TVA)",
        "1-0:9.7.0(*kVA)",
        "1-0:9.7.0(1.5*kVA",
        "1-0:9.7(1.5*kVA)",
        "1-0:9..0(1.5*kVA)",
        "1-0:9.7.(1.5*kVA)",
        "1-0:9.7.0(.5*kVA)",
        "1-0:9.7.0(-*kVA)",
        "1-0:9.7.0(1.5*)",
        "1-0:9.7.0(1(5*kVA)",
        "1-0:9.7.0(1.5*kV)A)",
        "1-0:9.7.0(1\xb2*kVA)",
        "1-0:9.7.0(" + "9" * 1000 + "*kVA)",
    ],
)
def test_one_odd_line_costs_only_itself(line):
    (message,), errors = decode(telegram("ADN9 6534", [line, *SWEDISH_LINES]))
    assert (message.to_json(), errors) == (only(SWEDISH).to_json(), {"odd_line": 1})


@pytest.mark.parametrize("ending", ["\n", "\r", "\r\r\n"])
def test_lines_may_end_in_any_way(ending):
    message = only(telegram("ADN9 6534", [ending.join(SWEDISH_LINES)]))
    assert message.to_json() == only(SWEDISH).to_json()


def test_telegram_without_readings_is_an_unknown_list():
    assert decode(telegram("ABC5", ["0-0:96.13.0()"])) == ([], {"unknown_list": 1})


def test_computers_shortcut_reads_any_line_as_a_board_does():
    chance, taken = random.Random(23), 0
    slips = [*"0.-+*()k m\r\n", "", "\xff", "1-0:", "0" * 20, "Wh", "m3"]
    for _ in range(3000):
        text = list("\r\n".join(chance.sample(SWEDISH_LINES, 3)))
        for _ in range(chance.randint(1, 3)):
            text[chance.randrange(len(text))] = chance.choice(slips)
        data = telegram("ABC5", ["".join(text)])[:-6]
        quick, plain = Message("p1"), Message("p1")
        assert p1._read_plain(quick, data) == p1.in_place(plain, data)
        assert (vars(quick), list(quick.values)) == (vars(plain), list(plain.values))
        taken += len(plain.values)
    assert 3000 < taken < 8000
