import csv
import io
import itertools
import re

import pytest
from playwright.sync_api import expect

from books import Books, utc
from hanstick.sim import history
from rig import PASSWORD, START

MARKUP = "<img src=x onerror=alert(1)>"
NORWAY = {"country": "NO", "fuse": 40}


def tab_to(page, target):
    for _ in range(40):
        page.keyboard.press("Tab")
        if target.evaluate("node => node === document.activeElement"):
            break
    expect(target).to_be_focused(timeout=1000)
    expect(target).to_have_css("outline-style", "solid")


def test_names_show_as_text_and_missing_values_never_as_zero(make_rig, visit):
    networks = [{"ssid": MARKUP, "password": "", "rssi": -50}]
    wifi = {"wifi_ssid": MARKUP, "wifi_password": ""}
    rig = make_rig("kaifa", settings=wifi, networks=networks, speed=4, start=START + 600)
    rig.meter.serial, rig.meter.wires = MARKUP, 3
    rig.plug()
    page = visit(rig.stick.port, "diagnosis")
    for part in "Meter:", "WiFi:":
        expect(page.locator("#steps .state", has_text=part)).to_contain_text(MARKUP)
    page.get_by_role("link", name="Settings").click()
    page.locator("summary", has_text="WiFi").click()
    page.get_by_role("button", name="Search for networks").click()
    expect(page.locator(".network")).to_contain_text(MARKUP)
    page.get_by_role("link", name="Dashboard").click()
    expect(page.locator("#phases")).to_contain_text(re.compile(r"V[\d.]+ A\d\s%L2not reported"))
    expect(page.locator("#counters")).to_have_text("The first value comes on the full hour.")
    assert page.locator("img").count() == 0
    assert page.errors == []


def test_keyboard_reads_the_chart_and_discards_a_peak_in_the_sticks_time(make_rig, visit):
    _, ledger = history.live_through("p1", START + 600)
    rig = make_rig(files=ledger, start=START + 600, settings={"time_zone": "EET"})
    page = visit(rig.stick.port, timezone_id="Pacific/Auckland")
    readout = page.locator("#readout")
    expect(readout).to_contain_text(re.compile("kWh24 Feb, 13:00 – 25 Feb, 13:00"))

    tab_to(page, page.get_by_role("button", name="Days"))
    page.keyboard.press("Space")
    expect(readout).to_contain_text("27 Jan 2027 – 25 Feb 2027")
    tab_to(page, page.locator("#energy-chart"))
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("ArrowLeft")
    (day,) = rig.api("history?period=day&from=2027-02-24&to=2027-02-24")["rows"]
    expect(readout).to_contain_text("24 Feb 2027")
    shown = float(re.search(r"Import ([\d.]+)", readout.inner_text())[1])
    assert abs(shown * 1000 - day["energy_import"]) <= 50

    highest = rig.api("status")["tariff"]["peak_1_start"]
    first_row = page.locator("#peaks tr").first
    before = first_row.text_content()
    tab_to(page, first_row.get_by_role("button"))
    page.keyboard.press("Enter")
    expect(first_row).not_to_have_text(before)
    assert rig.api("peaks") == {"discarded": [highest]}
    tab_to(page, page.get_by_role("button", name="Restore discarded (1)"))
    page.keyboard.press("Enter")
    expect(first_row).to_have_text(before)
    assert rig.api("peaks") == {"discarded": []}
    assert page.errors == []


def hour_at(time):
    return utc(time) // 3600


def with_hours(make_rig, folder, first, wh, now, **settings):
    """A stick that has booked `wh(hour)` for every hour from `first` until `now`, but for None."""
    books = Books(folder / "ledger")
    hours = range(hour_at(first), hour_at(now))
    for known, run in itertools.groupby(hours, lambda hour: wh(hour) is not None):
        if known:
            run = list(run)
            books.fill(run[0], [(wh(hour), 0, False) for hour in run])
    files = {
        f"data/ledger/{file.name}": file.read_bytes() for file in (folder / "ledger").iterdir()
    }
    rig = make_rig(files=files, start=utc(now), settings=NORWAY | settings)
    rig.play_until(lambda: rig.value("app.clock.source"), data=b"")
    return rig


def totals(page):
    return (page.locator("#totals .total").nth(at) for at in (0, 1))


def test_totals_stand_against_the_period_before_and_a_past_month_suggests_the_target(
    make_rig, tmp_path, visit
):
    today, february = hour_at("2027-02-09T23:00:00"), hour_at("2027-01-31T23:00:00")

    def wh(hour):
        return 3000 if hour >= today else 2000 if hour >= february else 4000

    rig = with_hours(make_rig, tmp_path, "2026-12-31T23:00:00", wh, "2027-02-10T09:30:00")
    page = visit(rig.stick.port)
    day, month = totals(page)
    # The meter is silent, so the running half hour is unknown and counts on neither side.
    expect(day).to_have_text("Today30.0 kWh+50 % against yesterday by nowUntil 10:00")
    expect(month).to_contain_text("462 kWh−49 % against last month")

    page.get_by_role("button", name="Earlier month").click()
    expect(page.locator("#mean")).to_contain_text(re.compile(r"January 2027.*4\.00.*Step 2"))
    expect(page.locator("#peaks tr")).to_have_count(3)
    expect(page.locator("#outlook")).to_contain_text("and keep the step")
    page.get_by_role("button", name="Aim for last month's step: under 5.0").click()
    expect(page.locator("#outlook")).to_contain_text(re.compile(r"keep the target.*Target5\.00"))
    assert rig.api("settings")["tariff_target"] == 5000
    page.get_by_role("button", name="Earlier month").click()
    expect(page.locator("#mean")).to_contain_text("December 2026No peaks")
    expect(page.get_by_role("button", name="Earlier month")).to_be_disabled()


@pytest.mark.parametrize(
    ("now", "today", "this_month"),
    [
        ("2027-03-28T10:00:00", "11.0 kWh−8 %", "659 kWh+0 % against last month"),
        ("2027-10-31T11:00:00", "13.0 kWh+8 %", "733 kWh+2 % against all of last month"),
    ],
)
def test_noon_on_a_day_of_23_or_25_hours_lacks_no_hour(
    make_rig, tmp_path, visit, now, today, this_month
):
    first = f"2027-{int(now[5:7]) - 2:02}-28T00:00:00"
    page = visit(with_hours(make_rig, tmp_path, first, lambda _: 1000, now).stick.port)
    day, month = totals(page)
    expect(day).to_contain_text(today)
    expect(month).to_contain_text(this_month)
    expect(page.locator("#dashboard-page")).not_to_contain_text("missing")


def test_running_hour_counts_on_both_sides_and_history_is_read_once_an_hour(make_rig, visit):
    home, files = history.live_through("aidon", START + 3480)
    rig = make_rig("aidon", files=files, start=START + 3480, settings=NORWAY)
    rig.meter.home = home
    rig.play(30, 10)
    page = visit(rig.stick.port, password=None)
    costly, under_way, crowds = [], set(), []

    def began(request):
        under_way.add(request)
        crowds.append(len(under_way))
        costly.extend(re.findall(r"api/(history.*|peaks\?.*)", request.url))

    page.on("request", began)
    page.on("response", lambda response: under_way.discard(response.request))
    page.keyboard.type(PASSWORD + "\n")
    expect(page.locator("#aim button")).to_be_visible()
    expect(page.locator("#totals")).to_contain_text("against yesterday")
    hours = rig.api("history?period=hour&from=2027-02-24&to=2027-02-25")["rows"]
    wh = [hour["energy_import"] for hour in hours]
    today = sum(wh[24:]) + rig.api("status")["tariff"]["used"]
    yesterday = sum(wh[:12]) + wh[12] * 58 / 60
    day, _ = totals(page)
    amount, change = re.search(r"([\d.]+)\skWh(.\d+)", day.text_content()).groups()
    assert float(amount) == pytest.approx(today / 1000, abs=0.1)
    assert int(change.replace("−", "-")) == pytest.approx(100 * today / yesterday - 100, abs=1)
    assert (len(costly), max(crowds)) == (4, 1)

    rig.play(240, 10)
    expect(page.locator("#readout")).to_contain_text("25 Feb, 13:00")
    assert costly[4:] == ["history?period=hour&from=2027-02-24&to=2027-02-25"]


def test_paging_crosses_a_gap_and_stops_where_the_history_begins(make_rig, tmp_path, visit):
    gap = range(hour_at("2026-12-20T23:00:00"), hour_at("2027-02-04T23:00:00"))

    def wh(hour):
        return None if hour in gap else 1000

    rig = with_hours(make_rig, tmp_path, "2026-12-09T23:00:00", wh, "2027-02-10T09:30:00")
    page = visit(rig.stick.port)
    page.get_by_role("button", name="Days").click()
    expect(page.locator("#readout")).to_contain_text("10 Feb 2027 · 24 days are missing.")
    for last in "11 Jan 2027", "12 Dec 2026":
        page.locator("#earlier").click()
        expect(page.locator("#readout")).to_contain_text(last)
    expect(page.locator("#earlier")).to_be_disabled()
    for words in "January 2027No peaks", "20 days are missing. The grid company":
        page.locator("#earlier-month").click()
        expect(page.locator("#mean")).to_contain_text(words)
    expect(page.locator("#earlier-month")).to_be_disabled()


def test_stick_installed_late_says_what_is_missing_and_gives_the_range_on_show_as_csv(
    make_rig, tmp_path, visit, axe
):
    rig = with_hours(
        make_rig, tmp_path, "2027-02-19T23:00:00", lambda _: 1234, "2027-02-25T11:30:00"
    )
    page = visit(rig.stick.port)
    for card in "#totals", "#mean":
        expect(page.locator(card)).to_contain_text("19 days are missing.")
    axe(page)
    page.locator("#periods [value=day]").click()
    expect(page.locator("#bars div")).to_have_count(30)
    expect(page.locator("#earlier")).to_be_disabled()
    for language, separator, head, amount in (
        ("en", ",", "Export (kWh)", "29.616"),
        ("nb", ";", "Eksport (kWh)", "29,616"),
    ):
        page.locator("#language").select_option(language)
        with page.expect_download() as download:
            page.locator("#csv").click()
        data = download.value.path().read_bytes()
        rows = list(csv.reader(io.StringIO(data.decode("utf-8-sig")), delimiter=separator))
        assert (data[:3], rows[0][2], len(rows)) == (b"\xef\xbb\xbf", head, 31)
        assert [row[:2] for row in rows[24:26]] == [["2027-02-19", ""], ["2027-02-20", amount]]


def test_one_phase_has_one_row_against_the_fuse_and_counters_have_their_time(make_rig, visit):
    rig = make_rig("kaifa", settings=NORWAY, start=START - 30)
    rig.meter.wires = 2
    rig.play(50, 10)
    page = visit(rig.stick.port)
    share = round(100 * rig.api("live")["current_l1"] / 40)
    expect(page.locator("#phases tr")).to_have_count(2)
    expect(page.locator("#phases")).to_contain_text(re.compile(rf"Of the 40 A fuse.* A{share}\s%"))
    expect(page.locator("#counted")).to_have_text("Read 25 Feb, 12:00")
    page.get_by_role("link", name="Diagnosis").click()
    expect(page.locator("#steps")).to_contain_text("Kaifa · MA105H2E")


def test_meter_that_lacks_its_key_promises_nothing_and_shows_no_zero(make_rig, visit, inspect):
    rig = make_rig(settings=NORWAY, start=START + 600)
    sealed = bytes(range(64))
    frame = b"\xdb\x08SIMULATE\x82" + (len(sealed) + 5).to_bytes(2) + b"0" + bytes(4) + sealed
    rig.play_until(lambda: rig.value("app.port.state") == "no_key", data=frame)
    rig.play_until(lambda: rig.value("app.clock.source"), data=frame)
    page = visit(rig.stick.port, phone=True)
    expect(page.locator("#counters")).to_have_text("None until the stick has the meter's key.")
    expect(page.locator("#totals")).to_contain_text("Today–12 hours are missing.This month–")
    expect(page.locator("#readout")).to_contain_text("No values")
    for button in "#earlier", "#earlier-month", "#csv":
        expect(page.locator(button)).to_be_disabled()
    inspect(page, "dashboard-empty")


def test_p1_meter_shows_no_norwegian_step_until_the_owner_has_chosen(make_rig, visit):
    rig = make_rig(files=history.live_through("p1", START)[1]).online()
    page = visit(rig.stick.port)
    expect(page.locator("#mean")).to_contain_text("Mean of")
    expect(page.locator("#mean")).not_to_contain_text("Step")
    expect(page.get_by_role("link", name="Choose your country")).to_be_visible()


def test_dashboard_and_diagnosis_pass_axe(make_rig, visit, inspect):
    home, files = history.live_through("aidon", START + 1200)
    rig = make_rig("aidon", files=files, start=START + 1200, settings=NORWAY)
    rig.meter.home = home
    rig.play(30, 10)
    for name, look in (
        ("phone", {"phone": True}),
        ("dark", {"color_scheme": "dark", "locale": "nb"}),
    ):
        page = visit(rig.stick.port, **look)
        expect(page.locator("#aim button")).to_be_visible()
        inspect(page, f"dashboard-{name}")
        page.locator("nav [href='#diagnosis']").click()
        expect(page.locator("#details")).to_contain_text("min")
        inspect(page, f"diagnosis-{name}")
        assert page.errors == []
        page.close()


def test_headroom_says_which_mean_it_keeps_and_when_it_is_unsure(
    make_rig, tmp_path, visit, inspect
):
    high = {hour_at("2027-02-03T17:00:00"): 9000, hour_at("2027-02-04T17:00:00"): 8000}
    rig = with_hours(
        make_rig, tmp_path, "2027-02-02T23:00:00", lambda h: high.get(h, 900), "2027-02-10T09:05:00"
    )
    rig.api("settings", {"tariff_target": 6500})
    rig.play(30, 10)
    page = visit(rig.stick.port, phone=True)
    outlook = page.locator("#outlook")
    expect(outlook).to_contain_text(re.compile(r"keep the target≈.*Hours are missing.*Target6\.50"))
    rig.api("settings", {"tariff_target": 5000})
    rig.play(30, 10)
    expect(outlook).to_contain_text("stay under 10.0 kW, the lowest step that can still be kept")
    expect(outlook).to_contain_text("TargetCan no longer be kept this month")
    inspect(page, "target-lost")


def test_choose_a_target_leads_to_its_field_and_one_that_is_lost_is_said_to_be(
    make_rig, tmp_path, visit
):
    rig = with_hours(
        make_rig, tmp_path, "2027-01-31T23:00:00", lambda _: 6000, "2027-02-10T09:05:00"
    )
    rig.play(30, 10)
    page = visit(rig.stick.port, phone=True)
    with page.expect_download() as download:
        page.get_by_role("link", name="All hours as CSV").click()
    assert len(download.value.path().read_text().splitlines()) == 1 + 9 * 24 + 10
    page.get_by_role("link", name="Choose a target").click()
    expect(page.locator("#tariff_target")).to_be_focused()
    expect(page.locator("#tariff_target")).to_be_in_viewport()
    page.keyboard.type("5\n")
    expect(page.locator("#saved")).to_contain_text("already too high for the target")
