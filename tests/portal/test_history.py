"""Importing the grid company's hours, and a backup that holds everything."""

import json
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from playwright.sync_api import expect

from books import Books, utc
from rig import WIFI, Rig

OSLO = ZoneInfo("Europe/Oslo")
FIRST, SET_UP = utc("2027-01-31T23:00:00"), utc("2027-02-20T09:00:00")
PEAKS = {utc("2027-02-03T17:00:00"): 5600, utc("2027-02-09T17:00:00"): 5200}
HOME = {"country": "NO", "grid_company": "elvia", "tariff_target": 5000}


def truth(time):
    return PEAKS.get(time, 900 + time // 3600 % 7 * 100)


def elhub(first, end, factor=1):
    def local(time):
        return datetime.fromtimestamp(time, OSLO).isoformat()

    lines = ["\ufeffFra;Til;Målenavn;Volum;Enhet;Kvalitet;Registreringstidspunkt"]
    for time in range(first, end, 3600):
        kwh = f"{factor * truth(time) / 1000:.3f}".replace(".", ",")
        lines.append(f"{local(time)};{local(time + 3600)};KWH 60 Forbruk;{kwh};kWh;Målt;")
    return "\n".join(lines).encode()


def choose(page, selector, data):
    file = {"name": "forbruk.csv", "mimeType": "text/csv", "buffer": data}
    page.locator(selector).set_input_files(file)


@pytest.fixture
def late_stick(make_rig, tmp_path):
    """It was set up on the 20th, and has measured twelve hours. The last is a guess."""
    times = range(SET_UP, SET_UP + 12 * 3600, 3600)
    hours = [(truth(time) + 200 * (time == SET_UP), 0, time == times[-1]) for time in times]
    Books(tmp_path / "ledger").fill(SET_UP // 3600, hours)
    files = {f"data/ledger/{f.name}": f.read_bytes() for f in (tmp_path / "ledger").iterdir()}
    return make_rig(files=files, start=SET_UP + 12 * 3600 + 60, settings=HOME).online()


def test_stick_set_up_on_the_20th_gets_the_true_peaks_and_a_safe_headroom(
    late_stick, visit, inspect
):
    rig, page = late_stick, visit(late_stick.stick.port, phone=True)
    rig.play(60, 10)
    before = rig.api("status")["tariff"]
    page.get_by_role("link", name="Fill the gaps").click()
    choose(page, "#history-file", elhub(FIRST - 430 * 86400, SET_UP + 24 * 3600, 3))
    expect(page.locator("#summary")).to_contain_text("Too old to keep28 Nov 2025, 00:00 – ")
    page.get_by_role("button", name="Import these hours").click()
    assert "for another meter" in page.dialogs.pop()
    inspect(page, "import-foreign")

    choose(page, "#history-file", elhub(FIRST, SET_UP + 12 * 3600))
    expect(page.locator("#summary")).to_contain_text("Hours to add466Guesses to replace1")
    expect(page.locator("#agreement")).to_contain_text("agree on 10 of the 11 hours")
    expect(page.locator("#agreement table")).to_contain_text("20 Feb 2027, 10:00")
    inspect(page, "import-preview")
    page.get_by_role("button", name="Import these hours").click()
    expect(page.locator("#imported")).to_contain_text("Hours added: 466. Guesses replaced: 1.")

    after = rig.api("status")["tariff"]
    assert (after["peak_1"], after["peak_2"], after.get("missing_hours")) == (5600, 5200, None)

    def mean_if_obeyed(tariff):
        left = 3600 - rig.stick.now() % 3600
        return (5600 + 5200 + tariff["used"] + tariff["headroom"] * left / 3600) / 3

    assert 4900 < mean_if_obeyed(after) < 5000 < mean_if_obeyed(before)
    page.locator("#imported").get_by_role("link").click()
    expect(page.locator("#peaks")).to_contain_text("5.60")
    expect(page.locator("#totals")).to_contain_text("kWh")
    expect(page.get_by_role("link", name="Fill the gaps")).to_have_count(0)
    page.evaluate("location.hash = 'history'")
    choose(page, "#history-file", elhub(FIRST, SET_UP + 12 * 3600))
    expect(page.locator("#preview")).to_contain_text("There is nothing to import.")


def test_backup_holds_everything_and_restores_from_the_guides_first_page(
    late_stick, visit, inspect, tmp_path
):
    guess = {"start": "2026-03-29T00:00:00Z", "energy_import": 6300, "estimated": True}
    late_stick.api("history", {"rows": [guess | {"guessed": 2100}]}, "POST")
    page = visit(late_stick.stick.port, "settings")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download with passwords").click()
    backup = json.loads(download.value.path().read_bytes())
    assert backup["device_id"] == late_stick.api("status")["id"]
    backup["device_id"] = "0123456789ab"  # all simulated boards have the same address

    (tmp_path / "new").mkdir()
    blank = {"wifi_ssid": "", "wifi_password": ""}
    with Rig(tmp_path / "new", None, start=late_stick.time, settings=blank, speed=4) as new:
        page = visit(new.stick.port, phone=True)
        expect(page.locator("#step-title")).to_have_text("Your WiFi")
        page.agrees = True
        choose(page, "#restore", json.dumps(backup).encode())
        expect(page.locator("#restored")).to_contain_text("Hours added to the history: 13.")
        expect(page.locator("#restored")).to_contain_text("WiFi: Connected")
        assert "0123456789ab. Does this one replace it?" in page.dialogs.pop()
        inspect(page, "guide-restored")
        assert new.api("history") == late_stick.api("history")
        wanted = HOME | {"wifi_ssid": WIFI["wifi_ssid"], "mqtt_id": "0123456789ab"}
        assert new.api("settings").items() >= wanted.items()
        page.close()
