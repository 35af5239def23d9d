import pytest

from hanstick.sim.encode import telegram
from meter_frames import decode, readings


def powers(*telegrams):
    """Import and export in W, for each telegram."""
    data = [telegram("XYZ5", [f"1-0:{line}" for line in one.split()]) for one in telegrams]
    found = map(readings, decode(b"".join(data))[0])
    sides = "power_import", "power_export"
    return [tuple(one.get(side, "").removesuffix(" W") for side in sides) for one in found]


@pytest.mark.parametrize(
    ("lines", "wanted"),
    [
        ("21.7.0(0.4*kW) 41.7.0(500*W) 61.7.0(0.3345*kW)", ("1234.5", "")),
        ("15.7.0(9*kW) 21.7.0(4*W) 41.7.0(0*W) 22.7.0(0*W) 42.7.0(5*W)", ("4", "5")),
        ("21.7.0(400*W) 41.7.0(?*W) 61.7.0(334*W)", ("", "")),
        ("16.7.0(-1.5*kW)", ("0", "1500")),
        ("36.7.0(-1.5*kW) 56.7.0(2*kW) 76.7.0(0*W)", ("500", "0")),
        ("15.7.0(700*W) 1.8.0(5*kWh) 2.8.0(0*kWh)", ("700", "0")),
        ("15.7.0(700*W) 2.7.0(700*W)", ("0", "700")),
        ("1.7.0(5*W) 16.7.0(9*W)", ("5", "")),
    ],
)
def test_totals_follow_from_the_phases_or_a_sum(lines, wanted):
    assert powers(lines) == [wanted]


def test_absolute_power_flows_the_way_of_the_counter_that_moved_last():
    counters = [(5, 3), (6, 3), (6, 3), (6, 4), (6, 4)]
    sent = [f"15.7.0(700*W) 1.8.0({a}*Wh) 2.8.0({b}*Wh)" for a, b in counters]
    unknown, drawn, fed = ("", ""), ("700", "0"), ("0", "700")
    assert powers(*sent, "15.7.0(700*W)") == [unknown, drawn, drawn, fed, fed, unknown]
