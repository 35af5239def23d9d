import re

import pytest
from playwright.sync_api import expect

import certificates
from hanstick.sim.stick import NETWORKS
from rig import PASSWORD, START, listening, wait_for

NETWORK = NETWORKS[1]


@pytest.fixture
def fresh(make_rig):
    def start(make):
        blank = {"wifi_ssid": "", "wifi_password": "", "mqtt_host": "", "mqtt_port": 1883}
        rig = make_rig(make, settings=blank, speed=4)
        rig.plug()
        return rig

    return start


def test_fresh_stick_to_readings_at_a_broker_in_norwegian(fresh, broker, visit, inspect):
    rig = fresh("aidon")
    page = visit(rig.stick.port, password=None, phone=True, locale="nb", timezone_id="Europe/Oslo")
    inspect(page, "nb-0-login")
    page.keyboard.type(PASSWORD + "\n")
    page.get_by_role("button", name=NETWORK["ssid"]).click()
    page.get_by_label("WiFi-passord").fill("not the password")
    page.get_by_role("button", name="Koble til").click()
    expect(page.locator("#guide")).to_contain_text("WiFi: Feil passord")
    inspect(page, "nb-1-wifi")
    page.get_by_label("WiFi-passord").fill(NETWORK["password"])
    page.get_by_role("button", name="Koble til").click()

    expect(page.get_by_label("Land")).to_have_value("NO")
    assert page.get_by_label("Nettselskap").locator("option").count() > 11
    page.get_by_label("Nettselskap").select_option(label="Lede")
    page.get_by_role("button", name="Neste").click()
    expect(page.get_by_label("Hovedsikring")).to_have_accessible_description(
        re.compile("må fylles")
    )
    page.get_by_label("Hovedsikring").fill("3x40")
    expect(page.locator("#guide")).not_to_contain_text("må fylles")
    expect(page.locator("#guide")).to_contain_text("Måleren tyder på: 3 × 400 V")
    page.get_by_label("Mål, kW").fill("10")
    inspect(page, "nb-2-home")
    page.get_by_role("button", name="Neste").click()

    page.get_by_label("MQTT-megler").fill(f" mqtt://localhost:{broker.port} ")
    inspect(page, "nb-3-broker")
    page.get_by_role("button", name="Neste").click()
    expect(page.locator("#guide")).to_contain_text("MQTT-megler: Tilkoblet")
    expect(page.locator("#guide .big")).to_have_text(re.compile(r"\d W"))
    for address in "http://127.0.0.1", "http://hanstick.local":
        expect(page.get_by_role("link", name=address)).to_be_in_viewport()
    inspect(page, "nb-4-done")
    assert "power_import" in wait_for(lambda: broker.last("live"), what="for a reading")
    stored = rig.api("settings")
    assert (stored["tariff_steps"][0], stored["fuse"], stored["tariff_target"]) == (
        5000,
        40,
        10_000,
    )

    page.locator("#guide").get_by_role("link", name="Oversikt").click()
    expect(page.locator("#power")).to_contain_text(re.compile(r"\d W"))
    assert page.errors == []


def test_fresh_stick_without_a_broker_in_swedish_and_without_typing_its_password(
    fresh, browser, inspect
):
    rig = fresh("p1")
    wait_for(lambda: listening(rig.stick.port))
    phone = {"width": 375, "height": 667}
    with browser.new_context(locale="sv", timezone_id="Europe/Helsinki", viewport=phone) as context:
        page = context.new_page()
        page.goto(f"http://127.0.0.1:{rig.stick.port}/#password={PASSWORD}")
        page.get_by_role("button", name=NETWORK["ssid"]).click()
        entries = page.evaluate("navigation.entries().map(entry => entry.url)")
        assert entries and PASSWORD not in str(entries)
        page.get_by_label("WiFi-lösenord").fill(NETWORK["password"])
        page.get_by_role("button", name="Anslut").click()
        expect(page.get_by_label("Tidszon")).to_have_value("EET")
        page.get_by_label("Land").select_option(label="Sverige")
        page.get_by_label("Nätbolag").select_option(label="Ingen effekttariff")
        page.get_by_label("Huvudsäkring").fill("20")
        inspect(page, "sv-2-home")
        page.get_by_role("button", name="Nästa").click()
        page.get_by_role("button", name="Hoppa över").click()
        expect(page.locator("#guide")).to_contain_text("MQTT-server: Inte konfigurerad")
        expect(page.locator("#guide .big")).to_have_text(re.compile(r"\d W"))
        inspect(page, "sv-4-done")
        context.clear_cookies()  # as at another address
        with page.expect_response(lambda reply: reply.request.method == "POST") as login:
            page.get_by_role("link", name="http://127.0.0.1").click()
        assert login.value.ok
        expect(page.locator("#outlook")).to_contain_text("Prognos")
        expect(page.locator("#tariff")).to_be_hidden()
        assert PASSWORD not in page.url
    stored = rig.api("settings")
    assert (stored["tariff_enabled"], stored["fuse"], stored["country"]) == (False, 20, "SE")


def test_rule_and_target_are_those_of_the_chosen_country_and_company(make_rig, visit, inspect):
    rig = make_rig().online()
    page = visit(rig.stick.port, phone=True, timezone_id="Europe/Stockholm")
    page.route("**/api/peaks?month=2027-01", lambda route: route.fulfill(json={"mean": 1800}))
    expect(page.locator("#dashboard-page")).to_be_visible()
    page.get_by_role("link", name="Choose your country").click()
    company, target = page.locator("#guide-grid_company"), page.locator("#guide-tariff_target")
    expect(page.locator("#guide-country")).to_have_value("SE")
    expect(page.locator("#guide-fuse")).to_have_value("")
    assert "Elvia" not in company.inner_text()

    page.locator("#guide-country").select_option("NO")
    for name, kilowatts in ("elvia", "2"), ("fagne", "5"), ("lede", "5"):
        company.select_option(name)
        expect(target).to_have_value(kilowatts)
    expect(target).to_have_accessible_description(re.compile(r"the mean was 1.80\skW"))
    inspect(page, "en-2-target")

    page.locator("#guide-country").select_option("SE")
    company.select_option("sweden_winter")
    page.locator("#guide-fuse").fill("20")
    page.get_by_role("button", name="Next").click()
    expect(page.get_by_role("button", name="Skip")).to_be_visible()
    stored = rig.api("settings")
    assert (stored["tariff_steps"], stored["tariff_target"], stored["fuse"]) == ([], None, 20)
    assert {"easter-2", "easter+1", "easter+39"} <= set(stored["tariff_holidays"])

    # Another browser changes the rule while this one shows the old choice. Nothing is undone.
    page.get_by_role("button", name="Back").click()
    rig.api("settings", {"grid_company": "sweden_one_peak", "tariff_preset": "sweden_one_peak"})
    others = rig.api("settings")
    page.get_by_role("button", name="Next").click()
    expect(page.get_by_role("button", name="Skip")).to_be_visible()
    assert rig.api("settings") == others != stored


def test_guide_goes_on_without_a_time_server_and_going_back_undoes_a_wrong_broker(
    make_rig, visit, tmp_path
):
    blank = {"wifi_ssid": "", "wifi_password": "", "mqtt_host": "", "mqtt_port": 1883}
    rig = make_rig("aidon", settings=blank, speed=4, ntp="silent", start=START + 600)
    rig.plug()
    page = visit(rig.stick.port, timezone_id="Europe/Oslo")

    def press(name, title):
        page.get_by_role("button", name=name, exact=True).click()
        expect(page.locator("#step-title")).to_have_text(title)

    def stored():
        return [rig.api("settings")[key] for key in ("mqtt_host", "mqtt_port", "mqtt_tls")]

    page.get_by_role("button", name=NETWORK["ssid"]).click()
    page.get_by_label("WiFi password").fill(NETWORK["password"])
    press("Connect", "Your home")
    press("Back", "Your WiFi")
    expect(page.get_by_label("Network name")).to_have_value(NETWORK["ssid"])
    press("Connect", "Your home")
    page.get_by_label("Find by name").fill("elvi")
    page.keyboard.press("Enter")
    expect(page.get_by_label("Grid company")).to_have_value("elvia")
    page.get_by_label("Main fuse").fill("40")
    press("Next", "Home Assistant")
    assert rig.api("status")["time"] is None

    certificates.for_mosquitto(tmp_path)
    page.locator("#guide-mqtt_host").fill("mqtts://wrong.test")
    page.get_by_label("CA certificate").fill((tmp_path / "cert.pem").read_text())
    press("Next", "Done")
    assert stored() == ["wrong.test", 8883, True]
    press("Back", "Home Assistant")
    expect(page.locator("#guide-mqtt_host")).to_have_value("mqtts://wrong.test")
    page.locator("#guide-mqtt_host").fill("wrong.test")
    press("Next", "Done")
    assert stored() == ["wrong.test", 1883, False]
    press("Back", "Home Assistant")
    press("Skip", "Done")
    assert stored() == ["", 1883, False]
