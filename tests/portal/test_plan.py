"""The cost page as its plan changes and its time passes, with the demo's made-up prices."""

import json
import re

import pytest
from playwright.sync_api import expect

from books import utc
from hanstick.sim import history

PLAN = {"area": "NO5", "scheme": "support", "madeUp": True}
MARKUP = {"rates": {"markup": [["2026-01-01", 4.9]]}}


@pytest.fixture
def on_cost(make_rig, visit):
    def start(plan=PLAN, at="2027-02-10T09:20:00"):
        home, files = history.live_through("p1", utc(at))
        text = plan if isinstance(plan, str) else json.dumps(plan)
        settings = {"country": "NO", "grid_company": "bkk", "price_plan": text}
        rig = make_rig(files=files, start=utc(at), settings=settings)
        rig.meter.home = home
        return rig, visit(rig.online().stick.port, "cost", phone=True)

    return start


def stored(rig):
    return json.loads(rig.api("settings")["price_plan"])


def kroner(text):
    return float(re.search(r"-?[\d,]+\.\d\d", text)[0].replace(",", ""))


def test_rate_that_is_typed_while_another_is_saved_stays_its_own(on_cost):
    (rig, page), held = on_cost(), []
    page.get_by_text("Rates", exact=True).click()
    rate, value = page.get_by_label("Rate to set"), page.get_by_label("Value without VAT")
    save = page.get_by_role("button", name="Save").click
    page.route("**/api/settings", lambda route: held.append(route), times=1)
    value.fill("4,9")
    save()
    rate.select_option("supplier_fee")
    value.fill("39")
    held.pop().continue_()
    expect(page.locator("#rate-verdict")).to_have_text("Saved.")
    save()
    expect(page.locator("#line-supplier_fee")).to_contain_text("48.75")

    rate.select_option("cap")
    value.fill("5,000")
    save()
    page.locator(".question").get_by_role("button", name="5000").click()
    save()
    expect(value).to_have_value("")
    amounts = {name: rates[0][1] for name, rates in stored(rig)["rates"].items()}
    assert amounts == {"markup": 4.9, "supplier_fee": 39, "cap": 5000}


def test_change_shows_new_figures_or_none_and_a_fixed_price_needs_its_rate(on_cost, inspect):
    _, page = on_cost()
    expect(page.locator("#sum-grid")).to_contain_text("BKK")
    expect(page.locator("#today-notes")).to_contain_text("past its last known date")
    lines = page.locator("#bill tr:not(.subtotal) td").all_inner_texts()
    parts = page.locator("#bill [id^=sum] td").all_inner_texts()
    total = kroner(page.locator("#total td").inner_text())
    assert [round(sum(map(kroner, texts)), 2) for texts in (lines, parts)] == [total, total]

    page.get_by_label("Contract").select_option("fixed")
    expect(page.locator("#plan-verdict")).to_have_text("Saved.")
    assert page.locator("#line-spot").count() == 0
    expect(page.locator("#cost-today")).to_have_text("–A price is missing.")
    expect(page.locator("#today-notes")).to_contain_text("under Rates: Fixed price")
    expect(page.locator("#total")).to_contain_text("Total of what is priced")
    inspect(page, "cost-priceless")


def test_discarded_peak_leaves_no_old_mean_and_the_charts_csv_has_the_money(on_cost):
    rig, page = on_cost()
    basis = page.locator("#line-capacity small")
    before = basis.inner_text()
    page.get_by_role("link", name="Dashboard").click()
    page.locator("#peaks button").first.click()
    assert before not in page.locator("#mean").inner_text()
    expect(page.locator("#undo button")).to_be_visible()
    page.get_by_role("button", name="Cost").click()
    expect(page.locator("#readout")).to_contain_text("kr")
    with page.expect_download() as download:
        page.locator("#csv").click()
    head, *rows = download.value.path().read_text("utf-8-sig").splitlines()
    shown = kroner(page.locator("#readout span", has_text="kr").inner_text())
    assert head.endswith("Cost (kr)")
    assert sum(float(row.split(",")[5]) for row in rows) == pytest.approx(shown, abs=0.12)
    page.get_by_role("link", name="Cost").click()
    assert (
        basis.inner_text() == f"{rig.api('status')['tariff']['mean'] / 1000:.2f}\u00a0kW" != before
    )


def test_area_in_the_other_country_asks_before_the_rates_go(on_cost):
    rig, page = on_cost(PLAN | MARKUP)
    for page.agrees, outcome, area in (
        (False, "Nothing was changed.", "NO5"),
        (True, "Saved.", "SE3"),
    ):
        page.get_by_label("Price area").select_option("SE3")
        expect(page.locator("#plan-verdict")).to_have_text(outcome)
        expect(page.get_by_label("Price area")).to_have_value(area)
        assert "will be deleted" in page.dialogs.pop()
        assert (stored(rig)["area"], "rates" in stored(rig)) == (area, not page.agrees)


def test_malformed_plan_of_an_earlier_release_is_used_as_far_as_it_goes(on_cost):
    rig, page = on_cost(PLAN | {"rates": MARKUP["rates"] | {"vat": 25, "enova": [[1]]}})
    expect(page.locator("#plan")).to_contain_text("cannot be read")
    expect(page.locator("#line-markup")).to_be_visible()
    page.get_by_label("Contract").select_option("norgespris")
    expect(page.locator("#plan")).not_to_contain_text("cannot be read")
    assert stored(rig)["rates"] == MARKUP["rates"] | {"enova": []}


def january(page):
    page.get_by_role("button", name="Earlier month").click()
    expect(page.locator("#bill-month")).to_have_text("January 2027")
    return kroner(page.locator("#total td").inner_text())


def test_new_contract_and_company_leave_earlier_months_as_they_were(on_cost, inspect):
    rig, page = on_cost()
    before = january(page)
    page.get_by_label("Contract").select_option("norgespris")
    expect(page.locator("#plan-verdict")).to_have_text("Saved.")
    page.get_by_role("link", name="Change").click()
    page.get_by_label("Find by name").fill("fjell")
    inspect(page, "company-search")
    page.get_by_role("button", name="Fjellnett").click()
    expect(page.locator("#grid_company-notes")).to_contain_text(re.compile("no step.*of BKK"))
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#saved")).to_have_text("Saved.")
    page.get_by_role("link", name="Cost").click()
    assert kroner(page.locator("#total td").inner_text()) == before
    expect(page.locator("#sum-grid")).to_contain_text("BKK")

    page.get_by_label("Strømstøtte, up to and including").fill("2027-02-05")
    page.get_by_role("button", name="Set the date").first.click()
    expect(page.locator("#earlier-verdict")).to_have_text("Saved.")
    periods = {"scheme": [["2027-02-05", "support"]], "company": [["2027-01-31", "bkk"]]}
    assert stored(rig)["earlier"] == periods
    page.get_by_role("button", name="Later month").click()
    expect(page.locator("#sum-supplier")).to_contain_text("Strømstøtte, Norgespris")
    expect(page.locator("#bill-notes")).to_contain_text("which the stick cannot follow")
    expect(page.locator("#total")).to_contain_text("Total of what is priced")
    inspect(page, "cost-changes")


def test_swede_is_asked_about_the_tax_and_can_enter_a_fee_for_high_load(on_cost, inspect):
    rig, page = on_cost({"area": "SE1", "madeUp": True})
    expect(page.locator("#today-notes")).to_contain_text("has a lower energy tax")
    ordinary = kroner(page.locator("#line-energy_tax td").inner_text())
    page.get_by_label("Energy tax").select_option("lower_tax")
    expect(page.locator("#plan-verdict")).to_have_text("Saved.")
    lower = kroner(page.locator("#line-energy_tax td").inner_text())
    assert lower == pytest.approx(ordinary * 26.4 / 36, abs=0.02)
    page.get_by_text("Rates", exact=True).click()
    page.get_by_label("Rate to set").select_option("transfer_high")
    page.get_by_label("Value without VAT").fill("76,5")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#line-transfer_high")).to_be_visible()
    page.get_by_label("High load, last month").select_option("1")
    expect(page.locator("#line-energy_tax")).to_be_visible()
    expect(page.locator("#plan-verdict")).to_have_text("Saved.")
    expect(page.locator("#line-transfer_high")).to_have_count(0)
    assert stored(rig)["high"] == {"months": [11, 1], "hours": [6, 22], "days": "weekdays"}
    inspect(page, "cost-sweden")


def watch(rig, page, figure):
    """What it shows from before the full hour until that is booked."""
    shown = []
    page.clock.install()
    for _ in range(14):
        rig.play(15, 5)
        with page.expect_response("**/api/status"):
            page.clock.fast_forward(6000)
        page.wait_for_timeout(200)
        shown.append(kroner(page.locator(figure, has_text="kr").inner_text()))
    return shown


def test_todays_cost_never_drops_at_the_full_hour(on_cost):
    rig, page = on_cost(at="2027-02-10T09:59:00")
    expect(page.locator("#cost-today")).to_contain_text("kr")
    shown = watch(rig, page, "#cost-today b")
    assert rig.api("status")["time"] > "2027-02-10T10:02"
    an_hour = shown[0] / 11
    assert min(after - before for before, after in zip(shown, shown[1:])) > -an_hour / 20


def test_midnight_begins_a_new_day(on_cost):
    rig, page = on_cost(at="2027-02-10T22:59:00")
    expect(page.locator("#cost-today")).to_contain_text("kr")
    yesterday = kroner(page.locator("#cost-today").inner_text())
    rig.play_until(lambda: rig.api("status")["time"] > "2027-02-10T23:00:05", 120, 5)
    expect(page.locator("#prices [aria-current]")).to_contain_text("00:00")
    assert kroner(page.locator("#cost-today").inner_text()) < yesterday / 50
    page.get_by_role("link", name="Dashboard").click()
    expect(page.locator("#totals")).to_contain_text(re.compile(r"Today0\.\d\skWh"))
