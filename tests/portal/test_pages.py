import re

from playwright.sync_api import expect

from hanstick import bundle
from hanstick.sim import history
from rig import PASSWORD, START, slot_files, wait_for
from stick.system.settings import DEFAULTS

MARKUP = "<img src=x onerror=alert(1)>"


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
    page.get_by_role("button", name="Search for networks").click()
    expect(page.locator(".network")).to_contain_text(MARKUP)
    page.get_by_role("link", name="Dashboard").click()
    expect(page.locator("#phases")).to_contain_text(re.compile(r"V[\d.]+ AL2not reported"))
    expect(page.locator("#counters")).to_have_text("The first value comes on the full hour.")
    assert page.locator("img").count() == 0
    assert page.errors == []


def test_refusal_shows_at_its_field_and_only_changes_are_sent(make_rig, visit):
    rig = make_rig(settings={"mqtt_password": "kept"})
    page = visit(rig.stick.port, "settings", locale="no")
    expect(page.locator(".field :is(input, select, textarea, fieldset)[id]:visible")).to_have_count(
        len([*DEFAULTS, "password", "tariff_preset"])
    )
    page.get_by_label("Hovedsikring").fill("40")
    ratio = page.get_by_label("Trafofaktor")
    ratio.fill("2,5")
    ratio.press("Enter")
    expect(ratio).to_have_attribute("aria-invalid", "true")
    expect(ratio).to_have_accessible_description(re.compile("Ikke godtatt.*200/5"))
    assert rig.api("settings")["fuse"] == 63

    page.get_by_label("Språk").select_option("sv")
    expect(ratio).to_have_accessible_description(re.compile("Godtas inte.*200/5"))
    ratio.fill("200/5")
    with page.expect_request(lambda request: request.method == "PUT") as put:
        ratio.press("Enter")
    assert put.value.post_data_json == {"fuse": "40", "ratio": "200/5"}
    expect(ratio).to_have_value("40")
    expect(ratio).not_to_have_attribute("aria-invalid", "true")

    page.get_by_label("Mall").select_option("sweden_winter")
    page.get_by_label("Steg").fill("2,5; 5")
    page.get_by_label("Steg").press("Enter")
    expect(page.get_by_label("Steg")).to_have_value("2.5; 5")
    stored = rig.api("settings")
    rule = stored["tariff_presets"]["sweden_winter"] | {"tariff_steps": [2500, 5000]}
    assert {key: stored[key] for key in rule} == rule

    assert "mqtt_password" in stored["secrets_set"]
    page.locator(".field:has(#mqtt_password)").get_by_label("Ta bort").check()
    page.get_by_label("MQTT-lösenord").press("Enter")
    expect(page.locator(".field:has(#mqtt_password)").get_by_label("Ta bort")).to_be_hidden()
    assert "mqtt_password" not in rig.api("settings")["secrets_set"]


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


def test_silent_port_is_explained_and_a_lost_stick_asks_for_a_new_login(make_rig, visit):
    rig = make_rig(speed=10)
    wait_for(lambda: rig.health()["meter"] == "silent")
    page = visit(rig.stick.port, password=None)
    page.keyboard.type("a wrong guess\n")
    expect(page.get_by_text("Wrong password.")).to_be_visible()
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Something is wrong").click()
    expect(page.locator("#steps")).to_contain_text("The grid company has to enable")
    rig.stick.power_off()
    expect(page.locator("#notices")).to_contain_text("The stick is not reachable")
    rig.stick.power_on()
    expect(page.get_by_role("button", name="Log in")).to_be_visible()
    expect(page.locator("#notices")).to_be_empty()


def test_update_is_refused_with_its_cause_or_installed_on_trial(make_rig, visit):
    rig = make_rig()
    page = visit(rig.stick.port, "settings")
    packed = bundle.pack(slot_files())

    def upload(data):
        file = {"name": "hanstick.bundle", "mimeType": "application/octet-stream", "buffer": data}
        page.get_by_label("Update from file…").first.set_input_files(file)

    upload(packed[:-1])
    expect(page.locator("#updated")).to_contain_text("truncated")
    upload(packed)
    expect(page.locator("#login")).to_be_focused()
    page.keyboard.type(PASSWORD + "\n")
    expect(page.locator("#notices")).to_contain_text("The update is on trial")
    assert rig.value("app.boot['slot']") == "b"
    page.get_by_role("button", name="Log out").click()
    expect(page.get_by_role("button", name="Log in")).to_be_visible()
