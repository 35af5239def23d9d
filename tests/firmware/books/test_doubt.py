"""A guess is not shown as a fact, and what the counter proves is kept."""

import json

import pytest

from books import utc
from house import MAKES, WINTER, Home, House, Meter, at

DAY = 86400
FEBRUARY = utc("2027-01-31T23:00:00")


def steady(watts):
    return House({WINTER: watts})


def test_power_seen_with_no_clock_is_not_heaped_on_one_hour(tmp_path):
    home = Home(tmp_path, Meter("aidon", steady(4000)), at("9:57")).until(at("10:55"))
    home.answers = False
    home.cut(at("10:55"), at("11:02")).cut(at("11:55"), at("11:56")).until(at("12:05"))
    assert home.check_hours(at("10"), at("12"), 300) == [True, True]
    assert 3500 < home.tariff()["peak_1"] <= 4000


@pytest.mark.parametrize("extra", [-1000, 400, 3500])
def test_counter_that_disagrees_with_power_is_flagged_and_makes_no_peak(tmp_path, extra):
    home = Home(tmp_path, Meter("aidon", steady(3000)), at("9:57")).until(at("10:30"))
    true = home.meter.counters
    home.meter.counters = true[0] + extra, true[1]
    home.until(at("11:30")).meter.counters = true
    flags = home.until(at("14:01")).check_hours(at("10"), at("14"))
    assert (flags[0], flags[-1]) == (True, False)
    assert home.tariff()["peak_1"] == pytest.approx(3000, abs=60)


@pytest.mark.parametrize("phase", [0, 200, 700])
@pytest.mark.parametrize("back", ["10:50", "10:59:15", "11:00:03", "11:08"])
def test_slow_counters_first_value_after_a_cut_may_be_old(tmp_path, phase, back):
    home = Home(tmp_path, Meter("p1", steady(11_000), refresh=900, phase=phase), at("9:37"))
    home.cut(at("10:42"), at(back)).until(at("12:20")).check_hours(at("10"), at("12"), 1000)
    assert 9000 < home.tariff()["peak_1"] <= 11_050


def test_meter_that_sends_seldom_has_its_hours_booked(tmp_path):
    home = Home(tmp_path, Meter("p1", steady(3000), period=120), at("9:37")).until(at("12:05"))
    home.check_hours(at("10"), at("12"), 100)


def test_bursts_too_small_for_a_coarse_counter_are_not_lost(tmp_path):
    loads = {at("8") + 150 * n + 20 * on: 1800 * (1 - on) for n in range(90) for on in (0, 1)}
    home = Home(tmp_path, Meter("p1", House(loads), (8_765_000, 0), step=1000), at("8:55"))
    assert home.until(at("11:01")).check_hours(at("9"), at("11"), 20) == [True, True]


@pytest.mark.parametrize("make", MAKES)
def test_hours_that_the_stick_was_away_are_missing(tmp_path, make):
    home = Home(tmp_path, Meter(make, steady(3000)), FEBRUARY - 200).until(FEBRUARY + 3700)
    assert "missing_hours" not in home.tariff()
    home.cut(FEBRUARY + 5400, FEBRUARY + DAY + 1800)
    assert home.until(home.time + 60).tariff()["missing_hours"] == 23
    assert home.until(FEBRUARY + DAY + 7300).tariff()["missing_hours"] == 24


def test_hours_before_the_stick_came_are_missing_if_they_count(tmp_path):
    start = utc("2027-02-08T10:30:00")  # a Monday, at 11:30
    home = Home(tmp_path, Meter("p1", steady(3000)), start).until(start + 5500)
    assert home.tariff()["missing_hours"] == 7 * 24 + 12
    home.settings |= {"tariff_weekdays": [1, 2, 3, 4, 5], "tariff_hours": [7, 19]}
    home.keeper.rank_soon()
    assert home.tariff()["missing_hours"] == 5 * 12 + 5


def test_lost_list_leaves_no_hour_missing_and_a_silent_meter_does(tmp_path):
    home = Home(tmp_path, Meter("aidon", steady(3000)), FEBRUARY - 3800).until(FEBRUARY + 3605)
    home.heard = False
    home.until(FEBRUARY + 3615).heard = True
    assert "missing_hours" not in home.until(FEBRUARY + 7300).tariff()
    home.heard = False
    assert home.until(FEBRUARY + 4 * 3600 + 1000).tariff()["missing_hours"] == 2


@pytest.mark.parametrize(("ahead", "cut"), [(0, 0), (-420, 0), (200, 0), (0, 1000)])
def test_months_last_hour_reaches_its_last_message(tmp_path, ahead, cut):
    house = House({WINTER: 1500, FEBRUARY - 3600: 9000, FEBRUARY: 1500})
    home = Home(tmp_path, Meter("kamstrup", house, ahead=ahead), FEBRUARY - 7900)
    home.until(FEBRUARY).tariff()
    if cut:
        home.cut(FEBRUARY, FEBRUARY + cut)
    assert home.until(home.time + 100).tariff()["month"] == "2027-02"
    closing = json.loads(home.until(FEBRUARY + 3700).keeper.outbox.closing)
    assert (closing["month"], closing["peak_1"]) == ("2027-01", pytest.approx(9000, rel=0.06))


@pytest.mark.parametrize(("days", "ntp"), [(151, True), (151, False), (450, True)])
def test_energy_is_kept_however_long_the_stick_was_away(tmp_path, days, ntp):
    home = Home(tmp_path, Meter("aidon", steady(600)), at("9:57")).until(at("11:02"))
    home.answers = ntp
    hours = home.cut(home.time, home.time + days * DAY).until(home.time + 3 * 3600).hours()
    true = home.meter.house.wh(at("10"), (hours[-1].hour + 1) * 3600)
    assert sum(hour.drawn for hour in hours) == pytest.approx(true, abs=20)
    assert max(hour.placed for hour in hours) <= 620
    assert not ntp or max(hour.drawn for hour in hours[3:]) <= 620


@pytest.mark.parametrize("make", ["aidon", "p1"])
@pytest.mark.parametrize(("before", "after"), [(120, 120), (5000, -3000), (-3000, 0), (9000, 40)])
def test_estimate_is_back_within_minutes_and_has_not_fallen(tmp_path, make, before, after):
    house = House({WINTER: before, at("10:20"): after})
    home = Home(tmp_path, Meter(make, house), at("9:57")).until(at("10:20"))
    last = json.loads(home.reports.estimate())
    now = json.loads(home.cut(home.time, at("10:21")).until(at("10:24:30")).reports.estimate())
    assert len(now) == 2
    for side, name in enumerate(("energy_import", "energy_export")):
        most = max(home.meter.register(home.time, side), home.promised(home.time, side))
        assert last[name] <= now[name] <= most + 20


def test_short_cut_over_the_hour_hides_no_part_of_its_peak(tmp_path):
    home = Home(tmp_path, Meter("p1", steady(5600)), at("9:57"))
    home.cut(at("10:56:40"), at("11:00:30")).until(at("11:05"))
    assert home.tariff()["peak_1"] == pytest.approx(5600, abs=90)


def test_restarts_between_two_lists_leave_the_hour_exact(tmp_path):
    home = Home(tmp_path, Meter("aidon", steady(5400)), at("9:57"))
    home.cut(at("10:10"), at("10:11")).cut(at("10:20"), at("10:23")).until(at("11:01"))
    assert home.check_hours(at("10"), at("11")) == [False]


@pytest.mark.parametrize("after", [0, -2000])
def test_slow_counter_catches_up_though_the_load_has_stopped(tmp_path, after):
    house = House({WINTER: 11_000, at("10:55"): after})
    home = Home(tmp_path, Meter("p1", house, refresh=900), at("9:57"))
    home.cut(at("10:42"), at("10:59:15")).until(at("12:20")).check_hours(at("10"), at("12"), 300)


def test_missing_hours_follow_a_clock_that_is_put_right(tmp_path):
    home = Home(tmp_path, Meter("aidon", steady(3000)), FEBRUARY - 200).until(FEBRUARY + 3900)
    home.cut(home.time, home.time + 60).ntp_error = 20 * 3600
    assert home.until(home.time + 300).tariff()["missing_hours"] > 0
    home.ntp_error = 0
    assert "missing_hours" not in home.until(home.time + 300).tariff()
