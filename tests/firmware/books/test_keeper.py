"""What goes wrong for owners of other readers, from the meter's frames to the ledger."""

import itertools
import json
import random

import pytest

from books import Books, true_hours, utc
from hanstick.sim import encode
from stick.system import witnesses

START = "2027-02-10T10:00:00"
HOURLY = ("aidon", "kaifa", "kamstrup")
COUNTERS = ("1.8.0", "2.8.0", "3.8.0", "4.8.0")


def at(when, change):
    """Tamper with the one list that is sent then."""
    return lambda time, values: change(values) if time == utc(when) else values


def assert_true_to_life(books, start=START, tolerance=25):
    drawn = [hour.drawn for hour in books.hours() if hour.hour >= utc(start) // 3600]
    assert drawn
    assert drawn == pytest.approx(true_hours(start, len(drawn)), abs=tolerance)


def assert_sum_is_the_counters_difference(books):
    counters = books.counters()
    booked = sum(hour.drawn for hour in books.hours()) + books.unbooked()
    assert booked == counters[-1] - counters[0]


def assert_never_falls(books):
    assert books.counters() == sorted(books.counters())
    assert min(books.counters()) > 0


@pytest.mark.parametrize("make", [*HOURLY, "p1"])
def test_undisturbed_hours_are_exact(tmp_path, make):
    books = Books(tmp_path, make).run(4 * 3600)
    assert [hour.estimated for hour in books.hours()[-3:]] == [False] * 3
    assert_true_to_life(books, tolerance=11)
    assert_sum_is_the_counters_difference(books)


@pytest.mark.parametrize("reboot", [False, True])
def test_repeated_hourly_list_is_not_booked_twice(tmp_path, reboot):
    books, kept = Books(tmp_path), []

    def repeat(time, values):
        if "1.8.0" in values:
            kept.append(books.meter.encode(time, values))
        return kept[-2] if time == utc("2027-02-10T12:00:10") else values

    books.run_to("2027-02-10T11:58:00", repeat)
    if reboot:
        books.save()
        books.boot()
    books.run_to("2027-02-10T14:01:00", repeat)
    assert books.keeper.tally.stale == 1
    assert [hour.estimated for hour in books.hours()] == [False, True, True, False]
    assert_true_to_life(books)
    assert_sum_is_the_counters_difference(books)


@pytest.mark.parametrize("zeroed", [False, True])
def test_repeat_of_a_list_that_was_itself_lost_is_not_taken_for_the_new_hour(tmp_path, zeroed):
    books, kept = Books(tmp_path), {}

    def tamper(time, values):
        if time == utc("2027-02-10T12:00:10"):
            kept["list"] = books.meter.encode(time, values)
            return values | dict.fromkeys(COUNTERS, 0) if zeroed else None
        return kept["list"] if time == utc("2027-02-10T13:00:10") else values

    books.run_to("2027-02-10T15:01:00", tamper)
    assert [hour.estimated for hour in books.hours()] == [False, True, True, True, False]
    assert_true_to_life(books)


@pytest.mark.parametrize("make", HOURLY)
def test_lost_hourly_list_is_split_by_power(tmp_path, make):
    books = Books(tmp_path, make, start="2027-02-10T14:59:00")
    books.run(4 * 3600 + 120, at("2027-02-10T17:00:10", lambda values: None))
    assert [hour.estimated for hour in books.hours()] == [False, True, True, False]
    assert_true_to_life(books, "2027-02-10T15:00:00")
    assert_sum_is_the_counters_difference(books)


@pytest.mark.parametrize("make", [*HOURLY, "p1"])
@pytest.mark.parametrize("wrong", [0, 100, 42_949_672_950 // 11, 21_400_000 + 200_000])
def test_zero_fallen_or_absurd_counter_is_withheld(tmp_path, make, wrong):
    books = Books(tmp_path, make)
    books.run(4 * 3600, at("2027-02-10T12:00:10", lambda v: v | dict.fromkeys(COUNTERS, wrong)))
    assert_never_falls(books)
    assert max(books.counters()) < 21_410_000
    assert set(books.counters("energy_export")) <= set(range(3_150_000, 3_151_000))
    assert books.keeper.tally.withheld > 0
    assert_true_to_life(books)


def gas_telegram(electricity, gas):
    lines = [f"1-0:1.8.0({electricity / 1000:.3f}*kWh)", f"0-1:24.2.1(270210100000W)({gas}*m3)"]
    return encode.telegram("ISK5", lines)


def test_gas_that_reads_zero_for_hours_never_shows_and_holds_up_nothing(tmp_path):
    books = Books(tmp_path, "p1")
    for gas in "2300.125", "00000.000", "2300.750":
        books.run(2 * 3600, lambda _, values, gas=gas: gas_telegram(values["1.8.0"], gas))
    assert set(books.counters("1:24.2.1")) == {2300.125, 2300.75}
    assert_true_to_life(books)
    assert "energy_export" not in json.loads(books.reports.hour()[1])


@pytest.mark.parametrize("make", ["aidon", "p1"])
def test_zeros_after_a_restart_are_unknown_not_zero(tmp_path, make):
    books = Books(tmp_path, make).run_to("2027-02-10T11:59:00")
    books.boot()
    assert books.reports.energy() == books.reports.live() == "{}"
    books.run(1800, lambda _, v: v | {code: 0 for code in COUNTERS if code in v}).run(7200)
    assert_never_falls(books)
    assert min(books.counters("energy_export")) >= 3_150_000
    assert_sum_is_the_counters_difference(books)


def test_zero_is_never_the_first_value(tmp_path):
    books = Books(tmp_path).run(7200, at("2027-02-10T10:00:10", lambda v: v | {"1.8.0": 0}))
    assert_never_falls(books)


def test_small_dips_are_never_published(tmp_path):
    books = Books(tmp_path, "p1")
    books.run(7200, lambda time, v: v | {"1.8.0": v["1.8.0"] - 80 * (time % 60 == 30)})
    assert_never_falls(books)
    assert_true_to_life(books)


def test_lasting_small_fall_waits_for_the_counter_to_catch_up(tmp_path):
    books = Books(tmp_path, "p1").run(600)
    books.run(3 * 3600, lambda _, values: values | {"1.8.0": values["1.8.0"] - 900})
    assert_never_falls(books)
    assert_sum_is_the_counters_difference(books)


def test_stuck_absurd_value_is_never_believed(tmp_path):
    books = Books(tmp_path, "p1").run(600)
    books.run(3 * 3600, lambda _, values: values | {"2.8.0": 4_294_967_295}).run(3600)
    assert max(books.counters("energy_export")) < 3_160_000
    assert_true_to_life(books, tolerance=40)


def test_frequent_meters_first_value_waits_for_the_next(tmp_path):
    books = Books(tmp_path, "p1", start="2027-02-10T09:59:50")
    books.run(10, lambda _, values: values | {"1.8.0": 99_000_000})
    books.run(10)
    assert books.counters() == []
    books.run(10)
    assert books.counters() == [int(books.meter.home.counters[0])]


@pytest.mark.parametrize("start", ["2027-02-10T09:59:00", "2027-02-10T10:00:00"])
def test_hourly_meters_first_value_does_not_wait_an_hour(tmp_path, start):
    assert Books(tmp_path, start=start).run_to("2027-02-10T10:00:20").counters()


@pytest.mark.parametrize("make", [*HOURLY, "p1"])
@pytest.mark.parametrize("reading", [1_000, 87_000_000])
def test_replaced_meter_is_accepted_without_a_false_hour(tmp_path, make, reading):
    books = Books(tmp_path, make).run_to("2027-02-10T11:55:00")
    books.meter.serial = "7359990000000002"  # which the P1 meter does not send
    books.meter.home.counters = [reading, 0, 0, 0]
    books.run_to("2027-02-10T15:01:00")
    assert books.counters()[-1] == pytest.approx(books.meter.home.counters[0], abs=60)
    assert books.published[-1]["energy_export"] < 1000
    assert_true_to_life(books)
    assert [hour.estimated for hour in books.hours()][-4:] == [True, True, False, False]


def test_new_meter_with_a_plausible_reading_books_no_false_gain(tmp_path):
    books = Books(tmp_path).run_to("2027-02-10T11:30:00")
    books.meter.serial = "7359990000000002"
    books.meter.home.counters[0] += 20_000
    assert_true_to_life(books.run_to("2027-02-10T15:01:00"))


def test_rolled_over_register_loses_no_watt_hour(tmp_path):
    books = Books(tmp_path, "p1")
    books.meter.home.counters[0] = 99_999_000
    books.run(4 * 3600, lambda _, values: values | {"1.8.0": values["1.8.0"] % 10**8})
    booked = sum(hour.drawn for hour in books.hours()) + books.unbooked()
    assert booked == books.counters()[-1] + 10**8 - books.counters()[0]
    assert_true_to_life(books)


@pytest.mark.parametrize("make", ["aidon", "p1"])
def test_changed_ratio_scales_energy_but_not_voltage_and_books_no_false_hour(tmp_path, make):
    books = Books(tmp_path, make).run_to("2027-02-10T12:00:20")
    books.settings["ratio"] = 40
    books.boot()
    books.run_to("2027-02-10T16:01:00")
    drawn, truth = [hour.drawn for hour in books.hours()[-4:]], true_hours(START, 6)[2:]
    assert drawn == pytest.approx([40 * wh for wh in truth], rel=0.04)
    assert 225 < json.loads(books.reports.live())["voltage_l1"] < 240


def test_reboot_keeps_the_hours_use(tmp_path):
    books = Books(tmp_path).run_to("2027-02-10T10:45:00")
    used = books.tariff()["used"]
    books.boot()
    assert "used" not in books.tariff()
    after = books.run(10).tariff()
    assert after["used"] == pytest.approx(used, rel=0.25)
    assert after["estimated"]


def test_use_is_unknown_when_most_of_the_hour_was_not_seen(tmp_path):
    books = Books(tmp_path, start="2027-02-10T10:50:00").run(60)
    assert not {"used", "forecast", "headroom"} & set(books.tariff())


@pytest.mark.parametrize("make", ["aidon", "p1"])
def test_power_cut_is_not_filled_with_use_that_never_happened(tmp_path, make):
    books = Books(tmp_path, make).run_to("2027-02-10T11:30:00")
    books.save()
    books.meter.home.time += 6 * 3600  # the house was dark too
    books.boot(after=6 * 3600)
    books.run_to("2027-02-10T19:01:00")
    dark = [hour for hour in books.hours() if 12 <= hour.hour % 24 < 17]
    assert len(dark) == 5
    assert all(hour.drawn < 10 for hour in dark)
    assert_sum_is_the_counters_difference(books)


def test_counters_are_announced_before_the_first_hourly_list(tmp_path):
    books = Books(tmp_path, start="2027-02-10T10:20:00").run(10)
    assert books.live.quantities["energy_import"] == "Wh"
    assert books.published == []


@pytest.mark.parametrize("make", [*HOURLY, "p1"])
@pytest.mark.parametrize("day", ["2027-01-12", "2027-07-12"])
@pytest.mark.parametrize("error", [0, 3600, -3600])
def test_hours_follow_ntp_whatever_the_meters_clock_says(tmp_path, make, day, error):
    books = Books(tmp_path, make, start=f"{day}T17:59:00")
    books.meter.clock_error = error
    books.run(4 * 3600)
    assert_true_to_life(books, f"{day}T{books.hours()[-2].hour % 24}:00:00")


@pytest.mark.parametrize("make", [*HOURLY, "p1"])
@pytest.mark.parametrize(
    "start", ["2027-01-12T17", "2027-07-12T17", "2027-03-27T22", "2027-10-30T22"]
)
def test_without_ntp_the_meters_clock_gives_utc(tmp_path, make, start):
    books = Books(tmp_path, make, start=f"{start}:59:00", ntp=False).run(5 * 3600)
    assert books.clock.source == "meter"
    assert books.clock.now() == pytest.approx(books.time, abs=10)
    first = utc(f"{start}:00:00") // 3600 + 1
    assert [hour.hour for hour in books.hours()[-4:]] == list(range(first, first + 4))


@pytest.mark.parametrize("deviation", [-120, 60, 0, -0x8000])
def test_deviation_field_is_not_trusted(tmp_path, monkeypatch, deviation):
    clock = encode.clock
    monkeypatch.setattr(encode, "clock", lambda when, **_: clock(when, deviation))
    books = Books(tmp_path, "kaifa", start="2027-07-12T10:00:00", ntp=False).run(10)
    assert books.clock.now() == books.time


def test_meter_on_standard_time_is_remembered_for_a_start_without_ntp(tmp_path):
    books = Books(tmp_path, "kamstrup", start="2027-07-12T10:59:00")
    books.meter.clock_error = -3600
    books.run(120).ntp = False
    books.boot(after=100)
    assert books.run(10).clock.now() == books.time


@pytest.mark.parametrize("ntp", [None, False])
@pytest.mark.parametrize("error", [86400, -86400, -1200])
def test_wrong_meter_clock_makes_no_false_hour_at_a_restart(tmp_path, ntp, error):
    books = Books(tmp_path, "p1")
    books.meter.clock_error = error
    books.run_to("2027-02-10T11:10:00").ntp = ntp
    books.boot()
    witnesses.offer(books.run(30).clock, books.time, "ntp")
    books.run_to("2027-02-10T13:01:00")
    assert [hour.hour % 24 for hour in books.hours()] == [9, 10, 11, 12]
    assert_true_to_life(books)


def test_hourly_list_that_comes_before_ntps_answer_is_booked_after_it(tmp_path):
    books = Books(tmp_path).run_to("2027-02-10T10:59:50")
    books.ntp = None
    books.boot()
    witnesses.offer(books.run(40).clock, books.time, "ntp")
    assert [hour.estimated for hour in books.run(10).hours()] == [False]


def test_meter_clock_beyond_the_boards_calendar_is_ignored(tmp_path):
    books = Books(tmp_path, "kaifa", ntp=False)
    books.meter.clock_error = 50 * 365 * 86400
    assert books.run(30).clock.now() == 0


def test_live_values_and_counters_need_no_clock(tmp_path):
    books = Books(tmp_path, "p1", ntp=False)
    books.run(30, lambda _, v: encode.telegram("X5X", ["1-0:1.8.0(5*kWh)", "1-0:1.7.0(1.2*kW)"]))
    assert books.clock.now() == 0
    assert json.loads(books.reports.live()) == {"power_import": 1200}
    assert books.counters() == [5000, 5000]


@pytest.mark.parametrize("jump", [400 * 86400, -400 * 86400, 3600 * 5, -1800])
def test_clock_jump_loses_no_hour_and_makes_no_false_one(tmp_path, jump):
    books = Books(tmp_path, "p1").run_to("2027-02-10T12:20:00")
    stored = books.hours()
    books.meter.clock_error = jump
    assert not witnesses.offer(books.run(60).clock, books.time + jump, "ntp")
    assert witnesses.offer(books.run(3600).clock, books.time + jump, "ntp")
    books.run(3 * 3600)
    assert books.hours()[: len(stored)] == stored
    hours = [hour.hour for hour in books.hours()]
    if abs(jump) < 86400:  # else the books go on from the new time
        assert hours == list(range(hours[0], (books.time + jump) // 3600))
    assert len(hours) == len(set(hours)) >= len(stored) + 2
    assert max(hour.drawn for hour in books.hours()) < 1.6 * max(true_hours(START, 6))
    assert_sum_is_the_counters_difference(books)


@pytest.mark.parametrize(("factor", "error"), [(10, 1), (0.1, -1), (1, 0)])
def test_counters_that_disagree_with_power_by_ten_are_noticed(tmp_path, factor, error):
    books = Books(tmp_path, "aidon")
    books.run(3 * 3600, lambda _, v: v | {c: v[c] * factor for c in COUNTERS if c in v})
    assert books.keeper.tally.scale_error == error


@pytest.mark.parametrize(("make", "missing"), [("aidon", "current_l2"), ("kaifa", "voltage_l2")])
def test_three_wire_meter_has_no_quantity_that_it_does_not_measure(tmp_path, make, missing):
    books = Books(tmp_path, make)
    books.meter.wires = 3
    phases = {f"{kind}_l{n}" for kind in ("current", "voltage") for n in (1, 2, 3)}
    assert phases - set(books.run(120).live.quantities) == {missing}
    assert "current_l2" in json.loads(books.reports.live()) or make == "aidon"
    assert "current_l2" not in json.loads(books.reports.live()) or make == "kaifa"


@pytest.mark.parametrize(("make", "seed"), list(itertools.product(("aidon", "p1"), range(4))))
def test_sum_equals_the_counters_difference_through_any_losses_and_cuts(tmp_path, make, seed):
    chance, books = random.Random(seed), Books(tmp_path, make).run(120)
    for _ in range(25):
        silent = chance.random() < 0.3
        books.run(chance.randrange(10, 3000, 10), lambda _, v, silent=silent: None if silent else v)
        if chance.random() < 0.4:
            books.boot(after=chance.randrange(0, 20000, 10))
    books.run(3700)
    hours = [hour.hour for hour in books.hours()]
    assert hours == list(range(hours[0], hours[-1] + 1))
    assert_never_falls(books)
    assert_sum_is_the_counters_difference(books)


@pytest.mark.parametrize("make", HOURLY)
@pytest.mark.parametrize(("off", "extra"), [(0, 30_000), (3 * 86400, 2_000_000)])
def test_possible_gain_that_power_does_not_explain_waits_for_the_next_list(
    tmp_path, make, off, extra
):
    books = Books(tmp_path, make).run_to("2027-02-10T11:30:00")
    books.save()
    books.boot(after=off)
    books.run(3600, lambda _, v: v | {"1.8.0": v["1.8.0"] + extra} if "1.8.0" in v else v).run(7200)
    assert max(books.counters()) <= books.meter.home.counters[0]
    assert_sum_is_the_counters_difference(books)


def test_false_first_zero_for_export_gives_way_though_export_stands_still(tmp_path):
    books = Books(tmp_path, start="2027-12-10T15:59:00")
    books.run(3 * 3600, at("2027-12-10T16:00:10", lambda values: values | {"2.8.0": 0}))
    assert books.counters("energy_export")[-1] == 3_150_000
    assert {hour.fed for hour in books.hours()} <= {0, None}


def test_absurd_power_spoils_neither_the_hour_nor_the_guard(tmp_path):
    books = Books(tmp_path, "p1").run_to("2027-02-10T10:30:00")
    used = books.tariff()["used"]
    books.run(20, lambda _, values: values | {"1.7.0": 4_000_000_000}).run(20)
    assert books.tariff()["used"] < used + 400
    books.run(3600).run(10, lambda _, values: values | {"1.8.0": values["1.8.0"] + 1500}).run(10)
    assert books.counters()[-1] == int(books.meter.home.counters[0])


def test_hour_that_a_power_cut_ended_in_is_forecast_as_estimated(tmp_path):
    books = Books(tmp_path, "p1").run_to("2027-02-10T11:20:00")
    books.boot(after=3 * 3600 + 1800)
    assert books.run(60).tariff()["estimated"]


@pytest.mark.parametrize("ntp", [False, True])
def test_time_zone_can_be_put_right_afterwards(tmp_path, ntp):
    books = Books(tmp_path, ntp=ntp)
    books.meter.clock_error = 3600  # it stands in Finland
    books.run(600).settings["time_zone"] = "EET"
    books.run(7200)
    assert books.clock.now() == pytest.approx(books.time, abs=10)
    assert [hour.estimated for hour in books.hours()] == ([False, False] if ntp else [True])
