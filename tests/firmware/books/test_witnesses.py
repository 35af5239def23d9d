"""The time server, the meter's clock, the uptime and the ledger, when one of them lies."""

import pytest

from house import SUMMER, Home, House, Meter, at
from stick.books import records

DAY = 86400
ERRORS = [-400 * DAY, -30 * DAY, -7200, -600, 600, 3600, 20 * 3600, 900 * DAY]
HOUSE = House({at("0") + 1130 * n: (700, 5200, 1900, 8800, 300)[n % 5] for n in range(150)})


class Timeless(Meter):
    """A meter that sends no clock."""

    def message(self, when, ratio):
        if message := super().message(when, ratio):
            message.time = None
        return message


def watched(folder, make):
    meter = Timeless("p1", HOUSE) if make == "timeless" else Meter(make, HOUSE)
    return Home(folder, meter, at("6:55")).until(at("8:20"))


def assert_books_are_right(home, end):
    """The hour of the cut and the one after may be flagged, but no later one."""
    flags = home.until(end + 1000).check_hours(at("7"), end, 1500)
    assert not flags[0] and not flags[-1]
    assert home.hours()[-1].hour * 3600 == end - 3600
    assert home.clock.now() == pytest.approx(home.time, abs=10)


@pytest.mark.parametrize("error", ERRORS)
@pytest.mark.parametrize("make", ["aidon", "p1", "timeless"])
def test_time_server_that_is_wrong_for_minutes_after_a_cut(tmp_path, make, error):
    home = watched(tmp_path, make).cut(at("8:56"), at("8:57"))
    home.ntp_error = error
    home.until(at("9:05")).ntp_error = 0
    assert_books_are_right(home, at("12"))


@pytest.mark.parametrize("error", [-30 * DAY, 20 * 3600])
@pytest.mark.parametrize(("make", "cut"), [("aidon", True), ("p1", True), ("timeless", False)])
def test_time_server_that_is_wrong_for_hours(tmp_path, make, cut, error):
    home = watched(tmp_path, make)
    if cut:
        home.cut(at("8:20"), at("8:21"))
    home.ntp_error = error
    home.until(at("11:30")).ntp_error = 0
    assert_books_are_right(home, at("14"))


@pytest.mark.parametrize("error", [-30 * DAY, -600, 20 * 3600])
@pytest.mark.parametrize("ntp_first", [True, False])
def test_meter_that_comes_back_from_a_cut_with_a_wrong_clock(tmp_path, ntp_first, error):
    home = watched(tmp_path, "p1").cut(at("8:56"), at("8:57"))
    home.meter.ahead, home.answers = error, ntp_first
    home.until(at("8:58")).answers = True
    assert_books_are_right(home, at("12"))


def test_meter_that_stood_still_through_a_cut_gives_way_in_the_end(tmp_path):
    home = watched(tmp_path, "p1").cut(at("8:20"), at("11:20"))
    home.meter.ahead = -3 * 3600
    home.until(at("18:10")).check_hours(at("12"), at("18"), 100)
    assert home.clock.now() == home.time


def test_time_server_never_takes_the_books_back_against_the_meter(tmp_path):
    home = watched(tmp_path, "p1").cut(at("8:20"), at("8:21"))
    home.ntp_error = -30 * DAY
    assert_books_are_right(home, at("18"))


def test_meter_alone_never_books_an_hour_again(tmp_path):
    home = watched(tmp_path, "p1").cut(at("8:20"), at("8:21"))
    booked, home.answers, home.meter.ahead = home.hours(), False, -30 * DAY
    assert home.until(at("16")).hours() == booked


def test_hours_stay_in_sight_when_both_clocks_go_back(tmp_path):
    home = watched(tmp_path, "p1")
    (kept,) = [hour for hour in home.hours() if hour.hour * 3600 == at("7")]
    home.ntp_error = home.meter.ahead = -10 * DAY
    ledger = home.until(at("11:30")).cut(at("11:30"), at("11:31")).keeper.ledger
    assert home.hours()[-1].hour * 3600 < at("0")
    assert kept in records.read(ledger, records.number_before(ledger, kept.hour))


def test_what_was_learned_of_one_meters_clock_is_not_used_for_another(tmp_path):
    house = House({SUMMER: 1000, at("14", SUMMER): 7000, at("15", SUMMER): 1000})
    home = Home(tmp_path, Meter("kamstrup", house, summer_time=False), at("8:55", SUMMER))
    home.until(at("9:10", SUMMER)).meter = Meter("kaifa", house, (5_000_000, 0), serial="2")
    home.answers = False
    home.cut(home.time, at("11:55", SUMMER)).until(at("16:05", SUMMER))
    assert home.check_hours(at("14", SUMMER), at("16", SUMMER), 40) == [True, True]


@pytest.mark.parametrize("error", [-3600, -1800, -600, 3600])
@pytest.mark.parametrize("make", ["kamstrup", "p1"])
def test_time_server_that_is_a_little_wrong_for_a_long_while(tmp_path, make, error):
    home = watched(tmp_path, make).cut(at("8:20"), at("8:21"))
    home.ntp_error = error
    home.until(at("9:10")).ntp_error = 0
    assert_books_are_right(home, at("12"))


@pytest.mark.parametrize("error", [3600, 7200, 20 * 3600])
def test_what_a_wrong_time_server_taught_of_the_meter_does_not_last(tmp_path, error):
    home = Home(tmp_path, Meter("p1", HOUSE), at("6:55"))
    home.ntp_error = error
    home.until(at("7:30")).ntp_error = 0
    assert home.until(at("15")).clock.now() == home.time


@pytest.mark.parametrize("error", [7200, 20 * 3600])
@pytest.mark.parametrize("router", ["8:25", "8:45"])
def test_meter_that_is_ahead_does_not_shut_a_late_time_server_out(tmp_path, router, error):
    home = watched(tmp_path, "p1").cut(at("8:20"), at("8:21"))
    home.meter.ahead, home.answers = error, False
    home.until(at(router)).answers = True
    assert home.until(at("9:20")).clock.now() == home.time
    if router == "8:25":
        assert_books_are_right(home, at("12"))
