"""Each kind of day that has been booked wrongly, at the meters' real list rates."""

import pytest

from books import utc
from house import MAKES, SUMMER, WINTER, Home, House, Meter, at
from stick.system import witnesses

HOURLY = MAKES[:3]


def house(loads, day=WINTER):
    return House({at(when, day): watts for when, watts in loads.items()})


def busy(day=WINTER):
    """No two hours are alike, and the load changes close to them."""
    watts = 700, 5200, 1900, 8800, 300, 3100, 6400
    return House({day + 1130 * n: watts[n % 7] for n in range(120)})


@pytest.mark.parametrize("make", ["aidon", "kaifa"])
def test_list_1_does_not_interrupt_export(tmp_path, make):
    home = Home(tmp_path, Meter(make, house({"0": -5200})), at("8:59")).until(at("9:05"))
    assert {home.until(at("9:05") + n).keeper.tally.net_watts() for n in range(10)} == {-5200}
    home.cut(at("9:59:55"), at("10:00:25")).until(at("11:01"))
    assert home.check_hours(at("9"), at("11"), 60) == [True, True]


@pytest.mark.parametrize("make", ["kaifa", "p1"])
@pytest.mark.parametrize("ahead", [-400, 250])
def test_correction_of_the_clock_across_an_hour_books_each_once(tmp_path, make, ahead):
    home = Home(tmp_path, Meter(make, busy(), ahead=ahead), at("7:45"), ntp=False)
    home.until(at("10") - ahead // 2)
    assert witnesses.offer(home.clock, home.time, "ntp")
    home.answers = True
    flags = home.until(at("12:10")).check_hours(at("8"), at("12"), 8800 * abs(ahead) / 3600)
    assert flags[:2] == [True, True]


@pytest.mark.parametrize("make", HOURLY)
def test_hours_by_a_clock_that_ntp_never_confirmed_are_flagged(tmp_path, make):
    meter = Meter(make, busy(SUMMER), summer_time=False)
    home = Home(tmp_path, meter, at("7:55", SUMMER), ntp=False).until(at("10:05", SUMMER))
    assert [hour.estimated for hour in home.hours()] == [True, True]


@pytest.mark.parametrize("make", HOURLY)
def test_autumns_two_lists_of_two_oclock_both_count(tmp_path, make):
    day = utc("2027-10-30T22:00:00")
    home = Home(tmp_path, Meter(make, busy(day)), at("0:58", day)).until(at("4:01", day))
    assert home.check_hours(at("1", day), at("4", day)) == [False] * 3


@pytest.mark.parametrize("ahead", [-420, -60, 60, 420])
def test_first_watched_hour_is_whole_however_late_the_first_counter_is(tmp_path, ahead):
    home = Home(tmp_path, Meter("aidon", busy(), ahead=ahead), at("7:56")).until(at("10:10"))
    assert len(home.check_hours(at("8"), at("10"), 50)) == 2


@pytest.mark.parametrize("make", ["aidon", "p1"])
def test_large_gain_while_the_stick_was_off_is_no_new_meter(tmp_path, make):
    home = Home(tmp_path, Meter(make, house({"0": 6000, "9:20": 95_000, "15": 6000})), at("8:58"))
    home.cut(at("9:10"), at("15:20")).until(at("18:01")).check_hours(at("9"), at("18"))
    booked = sum(hour.drawn for hour in home.hours() if hour.hour * 3600 >= at("9"))
    assert booked == pytest.approx(home.meter.house.wh(at("9"), at("18")), abs=20)


@pytest.mark.parametrize("make", HOURLY)
def test_repeated_cuts_forget_minutes_and_not_the_half_hour(tmp_path, make):
    home = Home(tmp_path, Meter(make, house({"0": 800, "9:02": 11_000, "9:26": 800})), at("8:58"))
    for minute in 27, 29, 30:
        home.cut(at(f"9:{minute}"), at(f"9:{minute}:08"))
    true = home.meter.house.wh(at("9"), at("9:33"))
    assert home.until(at("9:33")).tariff()["used"] == pytest.approx(true, abs=650)


@pytest.mark.parametrize("make", MAKES)
def test_blackout_is_left_empty(tmp_path, make):
    loads = house({"0": 900, "9:05": 10_500, "9:41": 0, "14:20": 2500})
    home = Home(tmp_path, Meter(make, loads), at("8:58"))
    home.cut(at("9:41"), at("14:20")).until(at("15:01")).check_hours(at("9"), at("15"), 50)
    assert [home.hour(at(str(hour))).drawn for hour in range(10, 14)] == [0] * 4


@pytest.mark.parametrize(
    "counter",
    [{"step": 1000}, {"refresh": 900}, {"refresh": 900, "phase": 400, "step": 100}, {"period": 1}],
)
def test_coarse_and_slow_counters_are_led_by_power(tmp_path, counter):
    home = Home(tmp_path, Meter("p1", busy(), **counter), at("7:20")).until(at("11:20"))
    flags = home.check_hours(at("8"), at("11"), 160)
    assert flags == ["step" in counter] * 3


def test_new_meter_at_zero_that_exports_first(tmp_path):
    loads = house({"8:50": -3000, "10:30": 1200})
    home = Home(tmp_path, Meter("p1", loads, counters=(0, 0)), at("8:50")).until(at("12:01"))
    assert home.check_hours(at("9"), at("12"), 40)[-1] is False


@pytest.mark.parametrize("make", ["kamstrup", "p1"])
@pytest.mark.parametrize("counter", [120_000, 8_900_000, 55_000_000])
def test_move_to_another_house_makes_no_peak(tmp_path, make, counter):
    loads = house({"0": 1500})
    home = Home(tmp_path, Meter(make, loads), at("8:58")).until(at("10:20"))
    home.meter = Meter(make, loads, counters=(counter, 70_000), serial="2")
    home.cut(at("10:20"), at("58:20")).until(at("60:01"))
    assert home.tariff()["peak_1"] == pytest.approx(1500, abs=60)


@pytest.mark.parametrize("growth", [0, 1, 40])
@pytest.mark.parametrize("watts", [100, 4500, 400_000])
def test_at_most_thirty_files_are_written_in_an_hour(tmp_path, watts, growth):
    loads = {at("8") + 70 * n: watts * (1 + growth * (n % 5)) // 4 for n in range(170)}
    home = Home(tmp_path, Meter("kamstrup", House(loads)), at("8:58")).until(at("11:05"))
    assert 6 <= home.most_files_in_an_hour() <= 30


def test_estimate_begins_at_the_counter(tmp_path):
    home = Home(tmp_path, Meter("aidon", busy()), at("8:30")).until(at("9:05"))
    for side in 0, 1:
        assert home.estimates[side][0][1] == pytest.approx(home.first[side], abs=30)
