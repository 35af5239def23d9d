"""The blueprints in real Home Assistant, in a closed loop with the simulated stick."""

from itertools import pairwise

import pytest

from home_assistant.closed_loop import VOLTS, House, Load, Loop

pytestmark = pytest.mark.slow

TARGET = 5000
WIRINGS = {  # the blueprint's choice, and the true W per ampere on each phase
    "1x230": ("230", [VOLTS, 0, 0]),
    "3x230": ("400", [VOLTS / 3**0.5] * 3),
    "3x400": ("690", [VOLTS] * 3),
}


@pytest.fixture
def close_loop(make_rig, tmp_path):
    loops = []

    def close(blueprint, inputs, load, rest, make="p1", target=TARGET):
        loop = Loop(tmp_path, House(rest, load), blueprint, inputs)
        loops.append(loop)
        loop.start_home_assistant()
        loop.rig = make_rig(make, {"tariff_target": target})
        loop.rig.meter.home = loop.house
        return loop

    yield close
    for loop in loops:
        loop.stop_home_assistant()


@pytest.fixture
def heater(close_loop):
    def start(rest, inputs=(), **options):
        inputs = {"load": "switch.load", **dict(inputs)}
        return close_loop("shed_load", inputs, Load([200, 0, 0], 10), rest, **options)

    return start


@pytest.fixture
def car(close_loop):
    def start(rest, inputs=(), wiring="1x230", **options):
        choice, watts = WIRINGS[wiring]
        chosen = {"current": "number.load", "charger": "switch.load", "watts_per_ampere": choice}
        return close_loop("charge_car", chosen | dict(inputs), Load(watts, 16), rest, **options)

    return start


def evening(minute):
    """Heating that comes and goes, an oven, and a kettle in the middle and at the end of hours."""
    oven = 1500 * (70 <= minute < 100)
    kettle = 2000 * (minute % 60 in (20, 21, 22, 56, 57, 58))
    return 1300 + 400 * (minute // 7 % 2) + oven + kettle


def steady(watts):
    return lambda minute: watts


def gaps(changes):
    return [later[0] - earlier[0] for earlier, later in pairwise(changes)]


def judge(loop, hours, share, switchings):
    """The target is kept, and the load gets a `share` of what the house leaves of it."""
    house, load = loop.house, loop.load
    used = [round(house.hours[hour]) for hour in range(hours)]
    left = hours * TARGET - sum(map(house.rest, range(hours * 60))) / 60
    got = house.given.total() / left
    print(f"{used} Wh, {got:.0%}, {len(load.switchings)} switchings, {len(load.settings)} currents")
    assert max(used) < TARGET
    assert got >= share
    assert len(load.switchings) <= switchings
    assert all(gap >= 300 for gap in gaps(load.switchings))


def test_shed_heater_keeps_the_target_and_gets_most_of_what_is_left(heater):
    loop = heater(lambda minute: evening(minute) + 1500 * (not 70 <= minute < 100), make="aidon")
    loop.run(180)
    judge(loop, hours=3, share=0.75, switchings=14)


@pytest.mark.parametrize(
    ("wiring", "make"), [("1x230", "kamstrup"), ("3x230", "aidon"), ("3x400", "p1")]
)
def test_car_keeps_the_target_and_gets_most_of_what_is_left(car, wiring, make):
    loop = car(evening, wiring=wiring, make=make)
    loop.run(120)
    judge(loop, hours=2, share=0.85, switchings=8)
    settings = loop.load.settings
    assert len(settings) <= 25
    assert all(6 <= amperes <= 16 for _, amperes in settings)
    for (before, old), (time, new) in pairwise(settings):
        assert time - before >= (180 if new > old else 60)
        assert new < old or time % 3600 < 55 * 60


def test_car_that_takes_less_than_it_is_offered_keeps_the_target(car):
    loop = car(evening, {"most": 40})  # which is also more than the charger accepts
    loop.load.takes = 0
    loop.run(15)
    assert loop.load.amperes == 32
    loop.load.takes = 20
    loop.run(45)
    judge(loop, hours=1, share=0.85, switchings=2)


@pytest.mark.parametrize("kind", ["heater", "car"])
def test_exported_power_is_room_for_the_load(request, kind):
    loop = request.getfixturevalue(kind)(steady(1000), target=1000)
    loop.run(12)
    assert not loop.load.on
    loop.house.rest = steady(-4000)
    loop.run(2)
    assert loop.load.on and loop.load.amperes == (10 if kind == "heater" else 16)


def test_car_leaves_the_busiest_phase_under_the_fuse(car):
    loop = car(steady(9 * 3 * VOLTS), {"fuse": 20}, target=25_000)
    loop.run(6)
    assert loop.load.on and loop.load.amperes == 11
    loop.house.rest = steady(15 * 3 * VOLTS)
    loop.run(1)
    assert not loop.load.on
    loop.house.rest = steady(3 * 3 * VOLTS)
    loop.run(6)
    assert loop.load.on and loop.load.amperes == 16
    loop.house.rest = steady(15 * 3 * VOLTS)
    loop.run(1)
    assert not loop.load.on  # within its least time


@pytest.mark.parametrize("kind", ["heater", "car"])
def test_nothing_is_limited_without_a_target(request, broker, kind):
    careful = {"run_when_away": False} if kind == "heater" else {"away": 0}
    loop = request.getfixturevalue(kind)(steady(6000), careful, target=None)
    loop.run(8)
    assert broker.last("tariff")["headroom"] < 2100
    assert loop.load.switchings == loop.load.settings == []
    loop.rig.api("settings", {"tariff_target": TARGET})
    loop.run(2)
    assert not loop.load.on
    loop.rig.api("settings", {"tariff_target": None})
    loop.run(6)
    assert loop.load.on and loop.load.amperes == (10 if kind == "heater" else 16)

    loop.cut_power(7)  # nobody can tell now that there is no target
    assert not loop.load.on


@pytest.mark.parametrize("kind", ["heater", "car"])
def test_load_runs_when_stick_or_meter_is_away_but_not_for_a_moments_gap(request, broker, kind):
    loop = request.getfixturevalue(kind)(steady(6000))
    load = loop.load
    loop.run(13)
    assert not load.on

    topic = next(message[0] for message in broker.messages if message[0].endswith("/tariff"))
    loop.forged = [(topic, '{"month": "2027-01", "mean": 4000}', True)]  # as when a month closes
    loop.run(2)
    loop.forged = []
    loop.run(1)
    loop.cut_power(1)
    loop.run(4)
    assert len(load.switchings) == 1

    loop.run(5, meter_sends=False)
    assert load.on and load.amperes == (10 if kind == "heater" else 6)
    loop.run(12)
    assert not load.on
    loop.cut_power(5)
    assert load.on and load.amperes == (10 if kind == "heater" else 6)


@pytest.mark.parametrize("kind", ["heater", "car"])
def test_only_a_load_that_the_blueprint_turned_off_is_turned_on(request, kind):
    loop = request.getfixturevalue(kind)(lambda minute: 4500 if minute < 16 else 0)
    load = loop.load
    loop.run(8)
    assert not load.on
    load.on = True  # the owner insists
    loop.run(4)
    assert load.on
    loop.run(3)
    assert not load.on

    loop.stop_home_assistant()
    loop.run(1)
    loop.start_home_assistant()
    load.deaf = True
    loop.run(8)
    load.deaf = False
    loop.run(2)
    assert load.on

    loop.run(2)
    load.on = False  # the owner again
    loop.run(8)
    assert not load.on
