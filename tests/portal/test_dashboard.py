import csv
import io
import re

import pytest
from playwright.sync_api import expect

from books import Books, utc
from hanstick.sim import history
from rig import START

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
    expect(readout).to_contain_text(re.compile("kWh24 Feb, 13:00 – 25 Feb, 12:00"))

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


def with_hours(make_rig, folder, first, wh, now, **settings):
    """A stick that has booked `wh(hour)` for every hour from `first` until `now`."""
    books, hours = Books(folder / "ledger"), range(utc(first) // 3600, utc(now) // 3600)
    books.fill(hours[0], [(wh(hour), 0, False) for hour in hours])
    files = {
        f"data/ledger/{file.name}": file.read_bytes() for file in (folder / "ledger").iterdir()
    }
    rig = make_rig(files=files, start=utc(now), settings=NORWAY | settings)
    rig.play_until(lambda: rig.value("app.clock.source"), data=b"")
    return rig


def test_today_and_this_month_stand_against_the_same_part_of_the_period_before(
    make_rig, tmp_path, visit
):
    today, february = utc("2027-02-09T23:00:00") // 3600, utc("2027-01-31T23:00:00") // 3600

    def wh(hour):
        return 3000 if hour >= today else 2000 if hour >= february else 4000

    rig = with_hours(make_rig, tmp_path, "2026-12-31T23:00:00", wh, "2027-02-10T09:00:00")
    page = visit(rig.stick.port)
    day, month = (page.locator("#totals > div").nth(at) for at in (0, 1))
    expect(day).to_contain_text(re.compile(r"30\.0\skWh\+(49|50)\s% against yesterday"))
    expect(month).to_contain_text(re.compile(r"462\skWh−49\s% against last month"))

    page.get_by_role("button", name="Earlier month").click()
    expect(page.locator("#mean")).to_contain_text(re.compile(r"January 2027.*4\.00.*Step 2"))
    expect(page.locator("#peaks tr")).to_have_count(3)
    page.get_by_role("button", name="Earlier month").click()
    expect(page.get_by_role("button", name="Earlier month")).to_be_disabled()
    page.get_by_role("button", name=re.compile("Aim for last month's: under 5.0")).click()
    expect(page.locator("#outlook")).to_contain_text(re.compile(r"Target5\.00"))
    assert rig.api("settings")["tariff_target"] == 5000


@pytest.mark.parametrize(
    ("locale", "separator", "head", "amount"),
    [("nb", ";", "Eksport (kWh)", "29,616"), ("en-GB", ",", "Export (kWh)", "29.616")],
)
def test_stick_installed_late_says_what_is_missing_and_gives_the_range_on_show_as_csv(
    make_rig, tmp_path, visit, locale, separator, head, amount
):
    rig = with_hours(
        make_rig, tmp_path, "2027-02-19T23:00:00", lambda _: 1234, "2027-02-25T11:00:00"
    )
    page = visit(rig.stick.port, locale=locale)
    for card in "#totals", "#mean":
        expect(page.locator(card)).to_contain_text(re.compile("19 da(ys are missing|ger mangler)"))
    page.locator("#periods [value=day]").click()
    expect(page.locator("#bars div")).to_have_count(30)
    expect(page.locator("#earlier")).to_be_disabled()
    with page.expect_download() as download:
        page.locator("#csv").click()
    data = download.value.path().read_bytes()
    rows = list(csv.reader(io.StringIO(data.decode("utf-8-sig")), delimiter=separator))
    assert (data[:3], rows[0][2], len(rows)) == (b"\xef\xbb\xbf", head, 7)
    assert rows[1][:2] == ["2027-02-20", amount]


def test_one_phase_has_one_row_against_the_fuse_and_counters_have_their_time(make_rig, visit):
    rig = make_rig("kaifa", settings=NORWAY, start=START - 30)
    rig.meter.wires = 2
    rig.play(50, 10)
    page = visit(rig.stick.port)
    share = round(100 * rig.api("live")["current_l1"] / 40)
    expect(page.locator("#phases tr")).to_have_count(2)
    expect(page.locator("#phases")).to_contain_text(re.compile(rf"Of the 40 A fuse.* A{share}\s%"))
    expect(page.locator("#counted")).to_have_text("Read 12:00")
    page.get_by_role("link", name="Diagnosis").click()
    expect(page.locator("#steps")).to_contain_text("Kaifa · MA105H2E")


def test_p1_meter_shows_no_norwegian_step_until_the_owner_has_chosen(make_rig, visit):
    rig = make_rig(files=history.live_through("p1", START)[1]).online()
    page = visit(rig.stick.port)
    expect(page.locator("#mean")).to_contain_text("Mean of")
    expect(page.locator("#mean")).not_to_contain_text("Step")
    expect(page.get_by_role("link", name="Choose your country")).to_be_visible()


@pytest.mark.parametrize("look", [{"phone": True}, {"color_scheme": "dark", "locale": "nb"}])
def test_dashboard_and_diagnosis_pass_axe(make_rig, visit, inspect, look):
    home, files = history.live_through("aidon", START + 1200)
    rig = make_rig("aidon", files=files, start=START + 1200, settings=NORWAY)
    rig.meter.home = home
    rig.play(30, 10)
    page, name = visit(rig.stick.port, **look), next(iter(look))
    expect(page.locator("#aim button")).to_be_visible()
    inspect(page, f"dashboard-{name}")
    page.locator("nav [href='#diagnosis']").click()
    expect(page.locator("#details")).to_contain_text("min")
    inspect(page, f"diagnosis-{name}")
    assert page.errors == []
