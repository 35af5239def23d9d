"""The cost page, with the price services' names led to a server on loopback."""

import csv
import json
import re
import ssl
import subprocess
import sys
import threading
from datetime import UTC, date, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from zoneinfo import ZoneInfo

import pytest
from playwright.sync_api import expect

import certificates
from books import Books, utc
from conftest import RECORDINGS
from hanstick.sim.ports import free_port
from rig import PASSWORD

OSLO = ZoneInfo("Europe/Oslo")
BKK = {"country": "NO", "grid_company": "bkk"}


def day_of_prices(day, price, minutes=60):
    """In the services' form. `price` is given each interval's start in seconds."""
    start, end = (
        int(datetime.combine(day + timedelta(n), datetime.min.time(), OSLO).timestamp())
        for n in (0, 1)
    )
    return [
        dict.fromkeys(("NOK_per_kWh", "SEK_per_kWh"), price(time))
        | {"time_start": datetime.fromtimestamp(time, OSLO).isoformat()}
        for time in range(start, end, 60 * minutes)
    ]


class Service(BaseHTTPRequestHandler):
    def do_GET(self):
        day = date(*map(int, re.search(r"/(\d{4})/(\d\d)-(\d\d)_", self.path).groups()))
        self.server.asked.append(self.headers["Host"] + self.path)
        answer = self.server.answer(day)
        if answer == "hang up":
            return
        self.send_response(answer if isinstance(answer, int) else 200)
        if answer != "no CORS":
            self.send_header("Access-Control-Allow-Origin", "*")
        self.end_headers()
        self.wfile.write(answer if isinstance(answer, bytes) else json.dumps(answer).encode())

    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    folder = tmp_path_factory.mktemp("service")
    certificates.for_mosquitto(folder)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(folder / "cert.pem", folder / "key.pem")
    with ThreadingHTTPServer(("127.0.0.1", 0), Service) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        server.asked = []
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture(scope="module")
def browser_flags(browser_flags, service):
    hosts = "www.hvakosterstrommen.no", "www.elprisetjustnu.se"
    rules = "".join(f"MAP {host} 127.0.0.1:{service.server_port}, " for host in hosts)
    return [flag.replace("rules=", "rules=" + rules) for flag in browser_flags]


@pytest.fixture
def cost_page(make_rig, tmp_path, visit, service):
    """For a stick that has booked these hours, each as Wh in and out, up to now."""

    def start(first, hours, plan, answer, settings=BKK, **options):
        service.asked.clear()
        service.answer = answer
        Books(tmp_path / "ledger").fill(utc(first) // 3600, [(*hour, False) for hour in hours])
        files = {f"data/ledger/{f.name}": f.read_bytes() for f in (tmp_path / "ledger").iterdir()}
        chosen = settings | {"price_plan": json.dumps(plan) if plan else ""}
        rig = make_rig(files=files, start=utc(first) + 3600 * len(hours) + 600, settings=chosen)
        rig.play_until(lambda: rig.value("app.clock.source"), data=b"")
        return visit(rig.stick.port, "cost", ignore_https_errors=True, **options)

    return start


def flat(price, minutes=60):
    return lambda day: day_of_prices(day, lambda _: price, minutes)


def amount(page, line):
    cell = page.locator(f"#{line if line.startswith(('sum', 'total')) else 'line-' + line} td")
    return float(cell.inner_text().replace(",", "").split()[0])


def choose(page, label, option):
    page.get_by_label(label).select_option(option)
    expect(page.locator("#plan-verdict")).to_have_text("Saved.")


def month_before(page, name):
    expect(page.locator("#prices h3")).to_have_count(2)
    page.get_by_role("button", name="Earlier month").click()
    expect(page.locator("#bill-month")).to_have_text(name)
    expect(page.locator("#total")).to_be_visible()


def test_invoice_of_bkk_for_april_2026(cost_page, inspect):
    path = RECORDINGS.parent / "prices/bkk-2026-04-NO5.csv"
    if not path.exists():
        pytest.skip("the invoice's hours belong beside the recordings, in prices/")
    rows = list(csv.DictReader(path.read_text().splitlines()))
    spot = {
        datetime.fromisoformat(r["start"]).timestamp(): float(r["spot_nok_per_kwh"]) for r in rows
    }
    page = cost_page(
        "2026-03-31T22:00:00",
        [(int(row["wh"]), 0) for row in rows],
        {"area": "NO5", "scheme": "norgespris"},
        lambda day: day_of_prices(day, lambda time: spot.get(time, 1)),
        phone=True,
    )
    month_before(page, "April 2026")
    invoice = {"grid_day": 223.26, "grid_night": 99.88, "elavgift": 123.16, "enova": 17.28}
    invoice |= {"capacity": 250, "sum-grid": 713.58}
    assert {line: amount(page, line) for line in invoice} == pytest.approx(invoice, abs=0.02)
    assert amount(page, "norgespris") == pytest.approx(-1427.89, rel=0.003)
    inspect(page, "cost-invoice")

    expect(page.locator("#rival")).to_contain_text("With Strømstøtte it would have been 2,122.")
    expect(page.locator("#sum-grid")).to_contain_text("BKK, rates for 1 Jan 2026 – 31 Dec 2026")
    choose(page, "Contract", "support")
    expect(page.get_by_label("Norgespris, up to and including")).to_have_value("2026-04-30")
    assert amount(page, "norgespris") == pytest.approx(-1427.89, rel=0.003)
    page.locator("#earlier").get_by_role("button", name="Remove").click()
    expect(page.locator("#line-support")).to_be_visible()
    assert [amount(page, line) for line in ("spot", "support")] == [2121.72, -713.20]


def test_swedish_quarters_are_an_estimate_and_each_contract_has_its_price(cost_page):
    quarters = dict(
        zip(range(utc("2026-11-22T03:00:00"), 2**31, 900), (0.41977, 0.4778, 0.54335, 0.58432))
    )
    rates = {"transfer": 20.8, "fixed_price": 90, "power_fee": 50}
    plan = {"area": "SE3", "scheme": "quarterly"}
    plan["rates"] = {name: [["2026-01-01", rate]] for name, rate in rates.items()}
    page = cost_page(
        "2026-11-22T03:00:00",
        [(2000, 0)],
        plan,
        lambda day: day_of_prices(day, lambda time: quarters.get(time, 2), 15),
        {"country": "SE"},
    )
    expect(page.locator("#cost-today")).to_contain_text("2.69")  # 2.68578
    expect(page.locator("#bill-notes")).to_contain_text("An estimate")
    assert amount(page, "power_fee") == 2 * 50 * 1.25
    choose(page, "Contract", "monthly_mean")
    mean = (2 * (22 * 24 - 1) + 0.50631) / (22 * 24)
    expect(page.locator("#line-spot")).to_contain_text(f"{2 * mean * 1.25:.2f}")
    choose(page, "Contract", "fixed")
    expect(page.locator("#line-fixed_price")).to_contain_text("2.25")


def test_nothing_is_fetched_until_an_area_is_chosen_and_then_only_once(cost_page, service, inspect):
    page = cost_page("2026-12-01T23:00:00", [(1000, 0)] * 5, None, flat(1), phone=True)
    expect(page.locator("#price-source")).to_contain_text("hvakosterstrommen.no")
    inspect(page, "cost-unchosen")
    assert service.asked == []
    choose(page, "Price area", "NO2")
    expect(page.locator("#line-spot")).to_contain_text("6.25")
    days = [f"www.hvakosterstrommen.no/api/v1/prices/2026/12-0{day}_NO2.json" for day in "123"]
    page.wait_for_function("() => localStorage['spot NO2 2026-12-03']")  # or the reload cuts it off
    page.reload()
    expect(page.locator("#line-spot")).to_contain_text("6.25")
    assert sorted(service.asked) == days


def test_each_failure_names_its_days_and_the_rest_is_shown(cost_page):
    whole = flat(2)
    faults = {
        2: ("hang up", "cannot be reached, or refuses"),
        4: ("no CORS", "cannot be reached, or refuses"),
        6: (429, "answered with an error"),
        7: (404, "has none for that day"),
        8: (whole(date(2026, 11, 8))[:20], "only part of the day"),
        9: (flat(2, 15)(date(2026, 11, 9))[1:], "only part of the day"),
        10: (b"<html>", "made no sense"),
        11: (flat(None)(date(2026, 11, 11)), "made no sense"),
        12: (whole(date(2026, 11, 1)), "made no sense"),
    }
    page = cost_page(
        "2026-10-31T23:00:00",
        [(1000, 0)] * 14 * 24,
        {"area": "NO5", "scheme": "support"},
        lambda day: faults[day.day][0] if day.day in faults else whole(day),
    )
    for day, (_, words) in faults.items():
        expect(page.locator("#bill-notes p", has_text=words)).to_contain_text(
            re.compile(rf"\b{day} Nov")
        )
    assert amount(page, "spot") == (14 - len(faults)) * 24 * 2 * 1.25
    assert amount(page, "enova") == 14 * 24 * 0.01 * 1.25
    expect(page.locator("#total")).to_contain_text("Total of what is priced")
    expect(page.locator("#rival")).to_have_count(0)

    page.get_by_role("link", name="Dashboard").click()
    page.get_by_role("button", name="Cost").click()
    expect(page.locator("#readout")).to_contain_text(re.compile(r"\d\.\d\d\skr"))
    page.get_by_role("button", name="Days").click()
    expect(page.locator("#readout")).to_contain_text("A price is missing")
    expect(page.locator("#bars i")).to_have_count(14 - len(faults))


def test_service_that_is_away_is_not_asked_for_every_day_and_norgespris_needs_none(
    cost_page, service
):
    plan = {"area": "NO5", "scheme": "support"}
    page = cost_page("2026-10-31T23:00:00", [(1000, 0)] * 250, plan, lambda _: "no CORS")
    expect(page.locator("#cost-today")).to_have_text("–A price is missing.")
    expect(page.locator("#bill-notes")).to_contain_text("No spot price for 1 Nov, 2 Nov")
    expect(page.locator("#line-spot")).to_have_count(0)
    assert len(service.asked) == 2
    choose(page, "Contract", "norgespris")
    expect(page.locator("#line-norgespris_price")).to_contain_text("125.00")
    expect(page.locator("#bill-notes")).not_to_contain_text("No spot price")


@pytest.mark.parametrize(("day", "hours"), [("2026-10-25", 25), ("2026-03-29", 23)])
def test_long_and_short_days_with_negative_prices_and_export(cost_page, day, hours):
    start = datetime.fromisoformat(day).replace(tzinfo=OSLO).astimezone(UTC)
    page = cost_page(
        start.isoformat()[:19],
        [(1000, 500)] * (hours - 1),
        {"area": "NO5", "scheme": "support"},
        lambda asked: day_of_prices(asked, lambda time: -1 if time % 86400 < 3 * 3600 else 0.5),
    )
    today = page.locator("#prices ol").first
    expect(today.locator("li")).to_have_count(hours)
    expect(today.locator(".cheap")).to_have_count(3)
    expect(today.locator(".cheap").first).to_contain_text("-1.02")  # (-1 + 0.1863) * 1.25
    spot = -3 + 0.5 * (hours - 4)
    found = [amount(page, line) for line in ("spot", "export", "support")]
    assert found == pytest.approx([1.25 * spot, -0.5 * spot, 0], abs=0.006)


def test_rate_past_its_date_is_said_and_the_owner_can_give_a_new_one(cost_page, inspect):
    plan = {"area": "NO4", "scheme": "norgespris", "region": "north", "cabin": True}
    page = cost_page("2026-12-31T23:00:00", [(25_000, 0)] * 48, plan, flat(1), phone=True)
    notes = page.locator("#bill-notes p", has_text="past its last known date")
    expect(notes).to_contain_text("Capacity step")
    expect(page.locator("#bill-notes p", has_text="Proposed")).to_contain_text("Norgespris")
    # No VAT in the north, and a holiday home's Norgespris ends at 1,000 kWh.
    assert [amount(page, line) for line in ("spot", "norgespris")] == [1200, -550]
    page.get_by_text("Rates", exact=True).click()
    page.get_by_label("Rate to set").select_option("norgespris_price")
    page.get_by_label("From", exact=True).fill("2027-01-02")
    for value, words in ("much", "must be a number"), ("50,0", "Saved."):
        page.get_by_label("Value without VAT").fill(value)
        page.locator("#plan").get_by_role("button", name="Save").click()
        expect(page.locator("#plan form")).to_contain_text(words)
    expect(page.locator("#line-norgespris")).to_contain_text("-530.00")  # 600 at 45 and 400 at 50
    inspect(page, "cost-rates")


def test_demo_shows_cost_from_made_up_prices_and_fetches_nothing(visit, service, inspect):
    service.asked.clear()
    port = free_port()
    options = ["--port", str(port), "--duration", "120", "--password", PASSWORD]
    demo = subprocess.Popen(
        [sys.executable, "-m", "hanstick", "demo", *options], stdout=subprocess.DEVNULL
    )
    try:
        page = visit(port, "cost", locale="nb")
        expect(page.locator("#price-source")).to_have_text("Disse prisene er oppdiktet.")
        expect(page.locator("#prices li").first).to_contain_text(re.compile(r"\d,\d\d"))
        page.get_by_role("button", name="Forrige måned").click()
        expect(page.locator("#rival")).to_contain_text("Med Norgespris")
        expect(page.locator("#total")).to_be_visible()
        inspect(page, "cost-demo")
        page.get_by_role("link", name="Oversikt").click()
        page.get_by_role("button", name="Kostnad").click()
        expect(page.locator("#readout")).to_contain_text("kr Disse prisene er oppdiktet.")
        inspect(page, "cost-chart")
    finally:
        demo.terminate()
        demo.wait(30)
    assert (service.asked, page.errors) == ([], [])
