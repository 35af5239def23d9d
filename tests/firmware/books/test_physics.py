"""Meters that count otherwise than their model's others, each frame through the real decoder."""

import json
import random

import pytest

from books import Books, true_hours
from hanport import Decoder
from hanstick.sim.household import Household
from hanstick.sim.meters import Meter

START = "2027-02-10T10:00:00"
COUNTERS = "1.8.0", "2.8.0", "3.8.0", "4.8.0"
POWERS = "1.7.0", "2.7.0", "3.7.0", "4.7.0"
CURRENTS = "31.7.0", "51.7.0", "71.7.0"


def play(books, hours, energy=1, power=1, current=1):
    factors = dict.fromkeys(COUNTERS, energy) | dict.fromkeys(POWERS, power)
    factors |= dict.fromkeys(CURRENTS, current)

    def send(time, values):
        return books.meter.encode(
            time, {code: values[code] * factors.get(code, 1) for code in values}
        )

    return books.run(hours * 3600, send)


@pytest.mark.parametrize(
    ("make", "fault", "found"),
    [
        ("kamstrup", {"energy": 10}, {"Wh": 0}),
        ("kamstrup", {"power": 10}, {"W": -1}),
        ("kaifa", {"energy": 0.1}, {"Wh": 1}),
        ("kaifa", {"power": 10}, {"W": -1}),
        ("kaifa", {"current": 0.1}, {"A": -2}),
    ],
)
def test_two_witnesses_outvote_the_third_and_that_outlasts_a_cut(tmp_path, make, fault, found):
    books = play(Books(tmp_path, make), 6, **fault)
    books.boot()
    play(books, 1, **fault)
    tally = books.keeper.tally
    assert tally.found == found | {"meter": books.meter.serial}
    assert (tally.scale_error, bool(tally.excess)) == (0, False)
    truth, hours = true_hours(START, 7), books.hours()
    assert hours[2].drawn == pytest.approx(truth[2], abs=30) and not hours[4].estimated
    for hour, wh in zip(hours, truth):
        assert hour.estimated or hour.drawn == pytest.approx(wh, abs=30)
    assert books.tariff()["peak_1"] == pytest.approx(max(truth[: len(hours)]), rel=0.05)
    live = json.loads(books.reports.live())
    amperes = sum(live[f"current_l{phase}"] for phase in (1, 2, 3))
    assert 231 * amperes == pytest.approx(live["power_import"], rel=0.05)


@pytest.mark.parametrize(
    ("make", "fault"),
    [
        ("kamstrup", {"power": 10, "energy": 10}),  # or is it the current that is coarse?
        ("kamstrup", {"power": 0.1}),  # or is that solar power?
        ("aidon", {"energy": 10}),  # which states its scales
    ],
)
def test_what_physics_cannot_settle_is_warned_of_and_flagged(tmp_path, make, fault):
    books = play(Books(tmp_path, make), 5, **fault)
    tally = books.keeper.tally
    assert tally.found == {} and (tally.excess or tally.scale_error)
    assert len(books.hours()) > 2 and all(hour.estimated for hour in books.hours())


def test_scale_that_the_owner_has_set_is_left_alone(tmp_path):
    tally = play(Books(tmp_path, "kamstrup", energy_scale=1), 4, energy=10).keeper.tally
    assert (tally.found, tally.scale_error) == ({}, 1)


def test_another_meter_does_not_inherit_a_scale(tmp_path):
    books = play(Books(tmp_path, "kamstrup"), 4, energy=10)
    assert books.keeper.tally.found
    books.meter.serial = "7359990000000002"
    assert play(books, 4).keeper.tally.found == {}


def household(chance, values):
    """Any loads, solar power on one phase, any reactive load, and perhaps a current left out."""
    loads = [chance.choice([0, 20, 300, 2500, 7000]) * chance.random() for _ in CURRENTS]
    loads[0] -= chance.choice([0, 0, sum(loads), 4000]) * chance.uniform(0.8, 1.2)
    vars_ = [chance.choice([0, 100, 3000]) * chance.random() for _ in loads]
    amperes = [abs(complex(watts, var)) / 231 for watts, var in zip(loads, vars_)]
    net = {"1.7.0": max(sum(loads), 0), "2.7.0": max(-sum(loads), 0), "4.7.0": sum(vars_)}
    return values | net | dict(zip(CURRENTS, amperes))


@pytest.mark.parametrize("make", ["kaifa", "kamstrup"])
@pytest.mark.parametrize("wires", [3, 4])
@pytest.mark.parametrize("missing", [None, *CURRENTS])
def test_no_message_with_a_right_scale_is_corrected(make, wires, missing):
    chance, decoder = random.Random(f"{make}{wires}{missing}"), Decoder()
    meter = Meter(make, Household(0), wires)
    for _ in range(300):
        values = household(chance, meter.read(20)) | ({missing: 0} if missing else {})
        for message in decoder.feed(meter.encode(20, values) * 3):  # a load that lasts
            assert (message.corrected, message.excess or 0) == ("", 0), values
    assert message.excess == 0


@pytest.mark.parametrize("make", ["kaifa", "kamstrup"])
@pytest.mark.parametrize("seed", range(3))
def test_no_day_with_a_right_scale_is_corrected(tmp_path, make, seed):
    """Counters follow the power, but lists get lost and counters are sometimes false."""
    chance, books, wh, loads = random.Random(seed), Books(tmp_path, make), [5e6, 1e6], {}

    def send(time, values):
        if not loads or chance.random() < 0.01:
            loads.update(household(chance, {}), **{"51.7.0": 0} if seed == 1 else {})
        values |= loads
        if "1.8.0" in values:
            values |= {"1.8.0": wh[0] + chance.choice([0, 0, 0, 9000, 30000]), "2.8.0": wh[1]}
        for side, code in enumerate(POWERS[:2]):
            wh[side] += loads[code] / 360
        return books.meter.encode(time, values) if chance.random() < 0.9 else None

    for _ in range(12):
        assert books.run(3600, send).keeper.tally.found == {}
    assert books.keeper.tally.excess == 0


@pytest.mark.parametrize("make", ["aidon", "p1"])
@pytest.mark.parametrize(("gross", "hour"), [(False, (0, 1000)), (True, (2000, 3000))])
def test_power_both_ways_at_once_is_booked_as_the_counters_take_it(tmp_path, make, gross, hour):
    books = Books(tmp_path, make)
    begun = books.time

    def send(time, values):
        seconds = time - begun - 10 * (make == "aidon")
        counters = {code: 5e6 + wh * seconds / 3600 for code, wh in zip(COUNTERS, hour)}
        both = {"1.7.0": 2000, "2.7.0": 3000}
        return values | both | {code: counters[code] for code in counters if code in values}

    hours = books.run(3 * 3600 + 120, send).hours()[-3:]
    assert [(one.drawn, one.fed) for one in hours] == [pytest.approx(hour, abs=10)] * 3
    assert not any(one.estimated for one in hours)
    books.boot()
    assert books.keeper.tally.gross == gross


def test_signed_import_below_zero_is_export(tmp_path):
    books = Books(tmp_path, "p1")
    books.run(30, lambda _, v: {code: v[code] for code in v if code != "2.7.0"} | {"1.7.0": -900})
    assert books.keeper.tally.net_watts() == -900


@pytest.mark.parametrize(("volts", "connection"), [(133, "3x230"), (231, "3x400")])
def test_three_wires_show_in_the_voltage(tmp_path, volts, connection):
    books, phases = Books(tmp_path, "p1"), dict.fromkeys(("32.7.0", "52.7.0", "72.7.0"), volts)
    assert books.run(120, lambda _, v: v | phases).tariff()["connection"] == connection
