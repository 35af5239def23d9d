import json
import random
from datetime import date, timedelta

import dateutil.easter
import pytest

from books import Books, utc
from stick.books import ranking, tariff
from stick.books.peaks import Peaks
from stick.books.records import Hour
from stick.books.rule import easter, weight
from stick.system import settings
from stick.web.presets import rule_of


def rule(preset="norway", **changes):
    return settings.defaults() | rule_of(preset) | changes


def records(hours):
    return [
        Hour(0, utc(f"2027-{when}:00:00") // 3600, wh, 0, False, wh) for when, wh in hours.items()
    ]


def outlook(rules, hours, now="2027-02-20T11:30:00", used=500, watts=1000):
    found = Peaks()
    for record in records(hours):
        ranking.consider(rules, found.highest, record)
    return tariff.outlook(rules, found, utc(now), used, watts, 10**6)


def test_norway_takes_the_mean_of_three_days_highest_hours():
    hours = {"02-01T10": 6000, "02-01T11": 5900, "02-02T10": 4000, "02-03T10": 3000, "02-04T10": 10}
    report = outlook(rule(), hours)
    assert [report[f"peak_{n}"] for n in (1, 2, 3)] == [6000, 4000, 3000]
    assert report["peak_1_start"] == "2027-02-01T10:00:00Z"
    assert (report["mean"], report["step"], report["step_from"], report["step_to"]) == (
        4333,
        2,
        2000,
        5000,
    )


def test_mean_exactly_on_a_limit_takes_the_higher_step():
    assert outlook(rule(), {"02-01T10": 5000})["step"] == 3
    assert outlook(rule(), {"02-01T10": 5000, "02-02T10": 4999})["step"] == 2


def test_days_and_months_are_local(tmp_path):
    books = Books(tmp_path, start="2027-02-28T22:30:00")
    hours = {"01-31T22": 9000, "01-31T23": 3000, "02-01T22": 2000, "02-01T23": 1000}
    for record in records(hours | {"02-28T23": 8000}):
        books.fill(record.hour, [(record.drawn, 0, False)])
    report = books.tariff()
    assert (report["peak_1"], report["peak_2"], report.get("peak_3")) == (3000, 1000, None)


def test_discarded_peak_gives_way_to_that_days_next_hour(tmp_path):
    books, first = Books(tmp_path), utc("2027-02-01T10:00:00") // 3600
    books.fill(first, [(18000, 0, False), (100, 0, False), (2500, 0, False)])
    books.boot()
    books.keeper.peaks.leave_out([first])
    assert books.tariff()["peak_1"] == 2500


@pytest.mark.parametrize(
    ("preset", "expected"),
    [
        ("sweden_three_peaks", [9000, 8000, 5000]),
        ("sweden_one_peak", [9000]),
        ("sweden_half_night", [8000, 5000, 4500]),
        ("sweden_weekdays", [5000, 4000, 1000]),
        ("sweden_winter", [5000, 1000]),
    ],
)
def test_swedish_forms(preset, expected):
    night, saturday = {"02-02T01": 9000}, {"02-06T11": 8000}
    report = outlook(
        rule(preset), night | {"02-03T06": 5000, "02-03T17": 4000, "02-04T09": 1000} | saturday
    )
    assert [value for key, value in report.items() if key[-1].isdigit()] == expected
    assert "step" not in report


def test_hours_outside_the_rule_do_not_count_and_have_all_the_headroom():
    for changes in (
        {"tariff_months": [1]},
        {"tariff_holidays": ["02-20"]},
        {"tariff_hours": [22, 6]},
    ):
        report = outlook(rule(**changes), {"02-20T08": 4000})
        assert (report["counts"], report["headroom"], report.get("peak_1")) == (False, 10**6, None)


def test_forecast_carries_the_present_power_to_the_end_of_the_hour():
    assert outlook(rule(), {}, "2027-02-20T11:45:00", used=900, watts=2000)["forecast"] == 1400


@pytest.mark.parametrize(
    "preset", ["norway", "sweden_three_peaks", "sweden_half_night", "sweden_one_peak"]
)
@pytest.mark.parametrize("one_per_day", [True, False])
def test_without_a_target_headroom_is_what_all_later_days_can_take_and_change_nothing(
    preset, one_per_day
):
    rules, chance = rule(preset, tariff_one_per_day=one_per_day), random.Random(1)
    billed = "step" if rules["tariff_steps"] else "mean"
    for _ in range(200):
        days = chance.sample([16, 17, 18, 19], chance.randint(1, 4))
        hours = {f"02-{day}T0{chance.randrange(5, 9)}": chance.randrange(500, 9000) for day in days}
        hour = chance.choice(["T11", "T22"])
        report = outlook(rules, hours, f"2027-02-20{hour}:30:00", used=100)
        most = 100 + report["headroom"] // 2
        taken, more = [
            outlook(rules, hours | {f"02-{day}{hour}": wh for day in (20, 21, 22)})[billed]
            for wh in (most, most * 103 // 100 + 5)
        ]
        assert taken <= report[billed] < more


def test_without_steps_or_peaks_there_is_no_headroom_to_give():
    assert "headroom" not in outlook(rule("sweden_one_peak"), {})


def test_target_gives_headroom_on_the_first_of_the_month():
    night = "2027-02-01T00:05:00"
    assert outlook(rule(), {}, night, used=200)["headroom"] < 2000
    report = outlook(rule(tariff_target=10_000), {}, night, used=200)
    assert (report["target"], report["headroom"]) == (10_000, 9599 * 60 // 55)


@pytest.mark.parametrize("preset", ["norway", "sweden_three_peaks"])
def test_target_that_the_month_has_passed_changes_no_headroom(preset):
    hours = {"02-01T10": 6000, "02-02T10": 7000, "02-03T10": 8000}
    with_target = outlook(rule(preset, tariff_target=5000), hours)
    assert with_target["headroom"] == outlook(rule(preset), hours)["headroom"]


@pytest.mark.parametrize(
    ("hours", "limit", "level"),
    [
        ({"02-01T10": 3000, "02-02T10": 1000}, 5000, 5000),  # low days leave no margin to spend
        ({"02-01T10": 5400}, 5000, 4800),
        ({"02-01T10": 5400, "02-02T10": 4900}, 5000, 4700),
        ({"02-01T10": 12_000}, 5000, 1500),
        ({"02-20T08": 5400}, 5000, 5400),  # today's peak is paid for
        ({"02-01T10": 16_000}, 10_000, 7000),  # lost, and its own step ends at 20 kW
        ({"02-01T10": 7000, "02-02T10": 5000, "02-03T10": 3000}, 10_000, 10_000),
    ],
)
def test_hour_may_reach_what_later_days_can_reach_too(hours, limit, level):
    report = outlook(rule(tariff_target=5000), hours, "2027-02-20T11:00:00", used=0)
    assert report["headroom_limit"] == limit
    assert report["headroom"] == pytest.approx(0.98 * level, abs=2)


def test_without_a_capacity_tariff_there_are_no_peaks_and_the_fuse_is_the_limit():
    report = outlook(rule(tariff_enabled=False, tariff_target=5000), {"02-01T10": 6000})
    assert not {"peak_1", "mean", "step", "target"} & set(report)
    assert (report["counts"], report["headroom"]) == (False, 10**6)


@pytest.mark.parametrize("make", ["aidon", "kaifa", "kamstrup"])
@pytest.mark.parametrize(
    ("wires", "setting", "watts"),
    [(2, "auto", 7360), (3, "auto", 12_750), (4, "auto", 22_080), (4, "3x230", 12_750)],
)
def test_headroom_is_capped_by_the_real_connection(tmp_path, make, wires, setting, watts):
    start = "2027-02-10T10:00:20"
    books = Books(tmp_path, make, start, fuse=32, connection=setting, tariff_target=10**6)
    books.meter.wires = wires
    assert books.run(30).tariff()["headroom"] == watts


def test_easter_is_where_the_calendar_has_it():
    for year in range(2020, 2068):
        assert easter(year) == (dateutil.easter.easter(year) - date(1970, 1, 1)).days


@pytest.mark.parametrize(
    ("holiday", "days"),
    [
        ("easter-2", ["2027-03-26", "2028-04-14"]),
        ("easter+0", ["2027-03-28", "2028-04-16"]),
        ("easter+39", ["2027-05-06", "2028-05-25"]),
        ("midsummer-eve", ["2027-06-25", "2028-06-23"]),
    ],
)
def test_holidays_move_with_the_year(holiday, days):
    both_years = [date(2027, 1, 1) + timedelta(n) for n in range(731)]
    rules = rule(tariff_holidays=[holiday])
    assert [str(d) for d in both_years if not weight(rules, d.timetuple()[:7])] == days


def test_report_holds_between_a_change_of_the_rule_and_the_new_ranking(tmp_path):
    books, first = Books(tmp_path), utc("2027-02-01T10:00:00") // 3600
    for day, wh in enumerate((6000, 3000, 3000)):
        books.fill(first + 24 * day, [(wh, 0, False)])
    books.run(100).tariff()
    books.settings |= rule_of("sweden_one_peak")
    assert json.loads(books.reports.tariff())["mean"] == 6000
