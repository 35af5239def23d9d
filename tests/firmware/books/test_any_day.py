"""Drawn houses, meters, power cuts and clock faults, with every hour held against the truth.

HANSTICK_DAYS=500 draws that many days instead of the usual few.
"""

import os
import random

import pytest

from books import utc
from house import MAKES, SUMMER, WINTER, Home, House, Meter

DAYS = WINTER, SUMMER, utc("2027-03-27T22:00:00"), utc("2027-10-30T22:00:00")
COUNT = int(os.environ.get("HANSTICK_DAYS", 24))
MOVED_BOUNDARY = 218  # a day on which NTP moves a full hour to where no point was marked
LEAPING_POWER = 87, 88, 123, 248  # days with 90 kW switched between a list and the full hour
SOLAR_CUT = 157  # a day on which import stops for hours, just as the power is cut
HOUR = 3600
TROUBLED, LENGTH = 5 * HOUR, 8 * HOUR  # the last hours are calm, so that all is booked


def draw_time(chance, start, end):
    """Trouble is worst around a full hour."""
    when = chance.randrange(start, end)
    near = when - when % HOUR + chance.randrange(-130, 130)
    return near if chance.random() < 0.5 and start <= near < end else when


def draw_cuts(chance, start, end):
    cuts, when = [], start
    for _ in range(chance.choice([0, 1, 1, 2, 4])):
        if when + 2 < end:
            off = draw_time(chance, when + 1, min(when + chance.choice([200, 9000]), end - 1))
            when = min(off + chance.choice([3, 20, 200, 1500, 8000]), end)
            cuts.append((off, when))
    return cuts


def draw_house(chance, day, blackouts):
    size, solar = chance.choice([600, 4000, 11_000, 90_000]), chance.random() < 0.4
    loads, when, pace = {}, day - HOUR, chance.choice([300, 1500, 6000])
    while when < day + LENGTH:
        loads[when] = chance.randrange(-size if solar else 0, size) * (chance.random() < 0.9)
        when = draw_time(chance, when + 30, when + pace)
    for off, on in blackouts:
        loads = {t: w for t, w in loads.items() if not off <= t <= on} | {off: 0, on: size // 3}
    return House(loads), size


def draw_meter(chance, house):
    meter = Meter(chance.choice([*MAKES, "p1"]), house, summer_time=chance.random() < 0.6)
    meter.ahead = chance.choice([0, 0, 4, -7, 45, -100, 200, -420])
    if meter.make == "p1":
        meter.step = chance.choice([1, 1, 10, 100, 1000])
        meter.refresh = chance.choice([1, 1, 1, 60, 300, 900])
        meter.phase = chance.choice([0, chance.randrange(meter.refresh)])
    return meter


@pytest.mark.parametrize("seed", sorted({*range(COUNT), MOVED_BOUNDARY, SOLAR_CUT, *LEAPING_POWER}))
def test_hours_and_estimate_hold_against_the_truth(tmp_path, seed):
    chance = random.Random(seed)
    day = chance.choice(DAYS)
    start, end = day + chance.randrange(HOUR - 1000), day + LENGTH
    cuts = draw_cuts(chance, day + HOUR + 1000, day + TROUBLED)
    house, size = draw_house(chance, day, [cut for cut in cuts if chance.random() < 0.4])
    meter = draw_meter(chance, house)
    home = Home(tmp_path, meter, start, ntp=chance.random() < 0.7)
    events = [(off, "cut", on) for off, on in cuts]
    for kind in chance.choices(["ntp", "cable"], k=chance.randrange(4)):
        when = draw_time(chance, day + HOUR + 1000, day + TROUBLED - 1000)
        events.append((when, kind, when + chance.choice([15, 100, 1000])))
    print(meter, size, day, [(when - day, kind, until - day) for when, kind, until in events])
    ntp_fails = not home.answers or any(kind == "ntp" for _, kind, _ in events)
    for when, kind, until in sorted(events):
        home.until(when)
        if kind == "cut":
            home.cut(home.time, max(until, home.time))
        elif kind == "ntp":
            home.answers = not home.answers
        else:
            home.heard = False
            home.until(until).heard = True
    home.until(day + TROUBLED).answers = True
    home.until(end + 1000)

    # A flagged hour is off by no more than what went unseen, or what a wrong clock has shifted.
    unseen = sum(house.wh(when, until, side) for when, _, until in events for side in (0, 1))
    shifted = 2 * size * (abs(meter.ahead) + 10) / HOUR * ntp_fails
    unsaved = (250 + size // 18) * len(events)
    within = 40 + meter.step + size // 40 + size * meter.refresh / HOUR * bool(events)
    an_hour_off = ntp_fails and not meter.summer_time
    home.check_hours(
        day + 2 * HOUR, end, None if an_hour_off else within + unseen + shifted + unsaved
    )
    hours = home.hours()
    assert [hour.hour for hour in hours] == list(range(hours[0].hour, end // HOUR))
    assert len(home.writes) <= 30 * (home.time - start) / HOUR
    # What power, sampled every ten seconds, can miss since a counter last moved.
    slack = 20 + meter.step + size // 40
    for side, estimates in enumerate(home.estimates):
        booked = sum((hour.drawn, hour.fed or 0)[side] for hour in hours)
        gained = meter.register(end, side) - home.first[side]
        before_any_counter = house.wh(start, home.first_at, side) * hours[0].estimated
        assert gained - slack <= booked <= gained + before_any_counter + slack
        values = [value for _, value in estimates]
        assert values == sorted(values)
        for when, value in estimates:
            assert value <= max(meter.register(when, side), home.promised(when, side)) + slack
        true = meter.register(home.time, side)
        assert true - slack <= values[-1] <= max(true, home.promised(home.time, side)) + slack
        assert home.longest_without_estimate[side] <= 200


@pytest.mark.parametrize("seed", range(COUNT // 3))
def test_new_meter_or_ratio_makes_no_false_hour_and_no_jump_in_estimate(tmp_path, seed):
    chance = random.Random(seed)
    house, size = draw_house(chance, WINTER, [])
    make, ratio = chance.choice(MAKES), chance.choice([1, 1, 5])
    home = Home(tmp_path, Meter(make, house, ratio=ratio), WINTER - 600)
    swap = draw_time(chance, WINTER + HOUR, WINTER + 3 * HOUR)
    home.until(swap)
    if ratio == 1:
        counters = chance.choice([(1, 0), (70_000_000, 5_000_000), (300_000, 9_000_000)])
        home.meter = Meter(make, house, counters, serial="2")
    home.settings["ratio"] = ratio
    back = swap + chance.choice([0, 30, 600])
    (home.cut(swap, back) if back > swap else home).until(WINTER + 6 * HOUR + 60)

    assert not any(home.check_hours(swap - swap % HOUR + 3 * HOUR, WINTER + 6 * HOUR))
    if ratio == 1:
        home.check_hours(WINTER, WINTER + 6 * HOUR, 300 + size * (back - swap + 500) / HOUR)
    for side, estimates in enumerate(home.estimates):
        values = [value for _, value in estimates]
        assert values == sorted(values)
        slack, last = 30 + size // 40, WINTER + 5 * HOUR
        for when, value in estimates:
            assert value - values[0] <= house.wh(WINTER - 600, when, side) + slack
        before = max(value for when, value in estimates if when <= last)
        assert values[-1] - before == pytest.approx(house.wh(last, home.time, side), abs=slack)
