"""Drawn months in which a greedy load obeys headroom. The truth is worked out here."""

import random
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from books import utc
from house import Home, House, Meter
from stick.books import ranking, records, tariff
from stick.books.peaks import Peaks
from stick.system import settings
from stick.web.presets import each, rule_of

OSLO = ZoneInfo("Europe/Oslo")
RULES = [name for name in dict(each()) if name.startswith(("norway", "sweden"))]
FUSE_WATTS = 17_250


def share(rules, when):
    """How much of an hour the grid company counts."""

    def within(start, end):
        return (when.hour - start) % 24 < ((end - start) % 24 or 24)

    counts = when.month in rules["tariff_months"] and when.isoweekday() in rules["tariff_weekdays"]
    night = within(*rules["tariff_night_hours"])
    return counts * within(*rules["tariff_hours"]) * (rules["tariff_night_weight"] / 100) ** night


def true_mean(rules, hours):
    highest = {}
    for start, wh in hours.items():
        when = datetime.fromtimestamp(start, OSLO)
        key = when.day if rules["tariff_one_per_day"] else start
        highest[key] = max(highest.get(key, 0), wh * share(rules, when))
    return sum(sorted(highest.values())[-rules["tariff_peaks"] :]) / rules["tariff_peaks"]


def live_a_month(rules, chance, first_hour):
    """The hours' Wh, what the load got of them, and what a flat limit would have given it."""
    target, month = rules["tariff_target"], chance.choice([1, 2, 3, 11, 12])
    start = int(datetime(2027, month, 1, tzinfo=OSLO).timestamp())
    most, minutes = chance.choice([3700, 7400, 11_000]), chance.choice([1, 2, 5])
    peaks, hours, got, flat, load = Peaks(), {}, 0, 0, 0
    while (when := datetime.fromtimestamp(start, OSLO)).month == month:
        counted = share(rules, when)
        base = chance.uniform(0.1, 0.45) * target
        if counted and first_hour:
            used, first_hour = first_hour / counted, 0
        elif chance.random() < 0.25:
            used = 0
            for second in range(0, 3600, 60 * minutes):
                report = tariff.outlook(rules, peaks, start + second, int(used), 0, FUSE_WATTS)
                # It takes ten seconds to follow, and the house's own load drifts meanwhile.
                before, load = load, min(max(report["headroom"] - base, 0), most)
                used += before * 10 / 3600 + load * (60 * minutes - 10) / 3600
                used += base * chance.uniform(0.9, 1.1) * minutes / 60
            got += used - base
            flat += min((target / counted if counted else FUSE_WATTS) - base, most)
        else:
            used, load = base, 0
        hours[start] = wh = round(used)
        ranking.consider(rules, peaks.highest, records.Hour(0, start // 3600, wh, 0, False, wh))
        start += 3600
    return hours, got, flat


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("preset", RULES)
def test_month_ends_under_its_target_and_the_load_gets_its_share(preset, seed):
    chance = random.Random(f"{preset} {seed}")
    rules = settings.defaults() | rule_of(preset) | {"tariff_holidays": []}
    rules["tariff_target"] = target = chance.choice([2000, 5000, 6500, 10_000])
    several = rules["tariff_peaks"] > 1
    first_hour = target * chance.choice([0, 0.9, 1.04 * several, 1.8 * several])
    hours, got, flat = live_a_month(rules, chance, first_hour)
    assert true_mean(rules, hours) < target
    # A flat limit would lose the target after a high first hour, so it is no measure then.
    assert got >= 0.9 * flat or first_hour > 1.1 * target


@pytest.mark.parametrize("make", ["aidon", "p1"])
def test_two_nights_on_a_meter_keep_the_target_after_a_high_first_hour(tmp_path, make):
    first = utc("2027-02-01T22:00:00")
    loads = {first - 3600: 1000, first: 5400, first + 3600: 1000}
    home = Home(tmp_path, Meter(make, House(loads)), first - 200, tariff_target=5000)
    for night in first + 3600, first + 3600 + 86400:
        if night > first + 3600:
            home.cut(home.time + 600, night - 200)
        for when in range(night, night + 3600, 30):
            loads[when + 1] = min(max(home.until(when).tariff()["headroom"], 1000), 12_000)
            home.meter.house = House(loads | {night + 3600: 1000})
        loads[night + 3600] = 1000
    starts = range(first, first + 27 * 3600, 3600)
    hours = {start: home.meter.house.wh(start, start + 3600) for start in starts}
    assert 4850 < true_mean(home.settings, hours) < 5000
