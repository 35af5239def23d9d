import json
import re

import pytest
from playwright.sync_api import expect

from hanstick.sim.stick import NETWORKS
from rig import PASSWORD, Rig, wait_for
from stick.system.settings import SETTINGS


def settings_page(visit, rig, **options):
    page = visit(rig.stick.port, "settings", **options)
    expect(page.locator("#fuse")).not_to_have_value("")
    expect(page.locator("details")).to_have_count(6)
    page.evaluate("document.querySelectorAll('details').forEach(group => group.open = true)")
    return page


def save(page):
    with page.expect_response(lambda reply: reply.request.method == "PUT") as put:
        page.locator("#save").click()
    return put.value.request.post_data_json


def upload(page, selector, data):
    page.locator(selector).set_input_files(
        {"name": "file", "mimeType": "text/plain", "buffer": data}
    )


@pytest.fixture(scope="module")
def shared_rig(tmp_path_factory):
    with Rig(tmp_path_factory.mktemp("rig"), None) as rig:
        wait_for(lambda: rig.api("status")["wifi"] == "connected")  # until then it shows a notice
        yield rig


def test_every_setting_has_a_field_and_the_page_is_short_and_passes_axe(shared_rig, visit, inspect):
    page = visit(shared_rig.stick.port, "settings", phone=True, locale="sv")
    expect(page.locator("summary")).to_have_count(6)
    assert page.evaluate("document.documentElement.scrollHeight") < 2 * 667
    inspect(page, "settings-folded")
    page.evaluate("document.querySelectorAll('details').forEach(group => group.open = true)")
    lacking = [name for name in SETTINGS if not page.locator(f"#{name}").count()]
    assert lacking == ["read_token", "price_plan"]  # one is made, and the other has its own page
    inspect(page, "settings-open")


def test_wrong_entry_is_named_beside_its_field_in_the_owners_language(shared_rig, visit):
    page, before = settings_page(visit, shared_rig, locale="no"), shared_rig.api("settings")
    for name, entry, words in [
        ("mqtt_host", "http://homeassistant.local:8123", "nettside.*bare homeassistant.local, med"),
        ("mqtt_host", "user@host", "«@» kan ikke brukes"),
        ("mqtt_host", "homeassistant.local:8123", "nettside"),
        ("mqtt_host", "ws://host", "«ws://» kan ikke brukes"),
        ("mqtt_host", "host:70000", "«70000» er ikke et heltall"),
        ("tariff_holidays", "påske+70", "fra -60 til 60"),
        ("key", "a" * 31, "31 tegn, og må ha 32"),
        ("mqtt_port", "70000", "«70000» er ikke et heltall fra 1 til 65535"),
        ("ratio", "2,5", "ikke en hel faktor.*200/5"),
        ("tariff_steps", "5; 2", "høyere enn det forrige"),
        ("tariff_holidays", "31.02", "«31.02» er ingen dato"),
        ("tariff_target", "5000 kW", "kW fra 0,1 til 1000"),
        ("ip_address", "192.168.1", "«192.168.1» er ikke en adresse"),
        ("stream_port", "80", "«80» kan ikke brukes"),
        ("publish_every", "1 time", "fra 0 til 3600"),
        ("mqtt_ca", "hello", "ikke et sertifikat"),
        ("password_again", "long enough", "De to passordene er ulike"),
    ]:
        field = page.locator(f"#{name}")
        was = field.input_value()
        field.fill(entry)
        page.locator("#save").click()
        expect(field).to_have_accessible_description(re.compile(words), timeout=3000)
        expect(field).to_be_focused()
        field.fill(was)
    field.fill(entry)
    page.locator("#save").click()
    page.get_by_label("Språk").select_option("sv")
    expect(field).to_have_accessible_description(re.compile("lösenorden är olika"))
    assert shared_rig.api("settings") == before


def test_ambiguous_entries_show_how_they_were_understood_before_they_are_saved(make_rig, visit):
    rig = make_rig()
    page = settings_page(visit, rig, locale="nb")
    for name, entry, understood in [
        ("tariff_steps", "7,5", r"7,5\skW"),
        ("tariff_steps", "5, 10", r"5\skW · 10\skW"),
        ("tariff_holidays", "1.5 17-05, 24.12 påske-2", "1. mai · 17. mai · 24. des. · påske-2"),
        ("fuse", "3x25", "25 A"),
        ("tariff_target", "5.000", r"5\skW"),
        ("tariff_night_weight", "0,5", "50 %"),
    ]:
        page.locator(f"#{name}").fill(entry)
        expect(page.locator(f"#{name}-notes")).to_contain_text(re.compile(f"som: {understood}"))
    page.get_by_role("link", name="Oversikt").click()
    expect(page.locator("#totals")).to_be_visible()
    page.get_by_role("link", name="Innstillinger").click()
    expect(page.locator("#fuse")).to_have_value("3x25")
    page.locator("summary", has_text="Kapasitetsledd").click()
    page.locator("#tariff_steps").fill("5,10")
    page.locator("#save").click()
    expect(page.locator("#saved")).to_contain_text("Ingenting ble lagret")
    expect(page.locator("#tariff_steps-notes .question")).to_contain_text("Hva mener du?5,1")
    page.get_by_role("button", name=re.compile(r"5\skW · 10\skW")).click()
    assert "ratio" not in save(page)
    stored = rig.api("settings")
    assert (stored["tariff_steps"], stored["fuse"]) == ([5000, 10_000], 25)
    assert stored["tariff_holidays"] == ["05-01", "05-17", "12-24", "easter-2"]


def test_second_browser_stores_the_whole_rule_that_it_shows_and_undoes_nothing_else(
    make_rig, visit
):
    rig = make_rig(settings={"mqtt_password": "kept"})
    first, second = settings_page(visit, rig), settings_page(visit, rig)
    first.locator("#grid_company").select_option("sweden_winter")
    first.locator("#fuse").fill("20")
    save(first)
    assert "easter+1" in rig.api("settings")["tariff_holidays"]
    second.locator("#grid_company").select_option("sweden_one_peak")
    save(second)
    stored = rig.api("settings")
    rule = stored["tariff_presets"]["sweden_one_peak"]
    assert {key: stored[key] for key in rule} == rule
    expect(second.locator("#fuse")).to_have_value("20")

    assert "mqtt_password" in stored["secrets_set"]
    second.locator(".field:has(#mqtt_password)").get_by_label("Remove").check()
    save(second)
    assert "mqtt_password" not in rig.api("settings")["secrets_set"]


def test_tls_that_cannot_fit_is_warned_of_before_saving(shared_rig, visit):
    page = settings_page(visit, shared_rig)
    page.get_by_label("Use TLS").check()
    expect(page.get_by_text("too little memory for TLS")).to_be_visible()
    assert not shared_rig.api("settings")["mqtt_tls"]


def test_backup_in_any_encoding_restores_and_its_wifi_verdict_shows_beside_it(make_rig, visit):
    rig = make_rig(speed=10)
    page = settings_page(visit, rig, locale="nb", phone=True)
    for number, encoding in enumerate(("utf-8-sig", "utf-16", "utf-16-be", "cp1252")):
        backup = {"hanstick_backup": 1, "settings": {"grid_company": f"blåbær {number}"}}
        upload(page, "#restore", json.dumps(backup, ensure_ascii=False).encode(encoding))
        expect(page.locator("#grid_company")).to_have_value(f"blåbær {number}")
        assert rig.api("settings")["grid_company"] == f"blåbær {number}"
    backup["settings"] = {"wifi_ssid": "Elsewhere", "wifi_password": "long enough"}
    upload(page, "#restore", json.dumps(backup).encode())
    expect(page.locator("#restored")).to_contain_text("beholdes bare hvis det virker")
    expect(page.locator("#restored")).to_contain_text("Fant ikke nettverket")
    expect(page.locator("#restored")).to_be_in_viewport()


def test_refused_backup_names_its_fault_as_text_and_changes_nothing(shared_rig, visit, inspect):
    page = visit(shared_rig.stick.port, "settings", locale="nb", phone=True)
    before = shared_rig.api("settings")

    def backup(**settings):
        return json.dumps({"hanstick_backup": 1, "settings": settings}).encode()

    for data, words in [
        (b"\x89PNG", "ikke en sikkerhetskopi"),
        (backup(fuse=25)[:-2], "avkuttet eller skadet"),
        (backup(grid_company="?").replace(b"?", "blå".encode() + b"\xe6"), "eller skadet"),
        (backup(mqtt_tls=True), "Ikke godtatt"),
        (backup(key="secret"), "«…» kan ikke brukes her: Nøkkel. 32 hex"),
        (backup(fuse="<b>x</b>"), "«<b>x</b>» kan ikke brukes her: Hovedsikring. I ampere"),
    ]:
        upload(page, "#restore", data)
        expect(page.locator("#restored")).to_contain_text(words)
    assert "for lite minne til TLS" in page.dialogs.pop()
    assert shared_rig.api("settings") == before
    inspect(page, "settings-refused")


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


def test_reply_wipes_nothing_that_is_typed_meanwhile(make_rig, visit):
    rig = make_rig()
    page, held = settings_page(visit, rig), []
    page.route("**/api/settings", lambda route: held.append(route), times=1)
    page.locator("#fuse").fill("3x25")
    page.locator("#save").click()
    page.locator("#mqtt_user").press_sequentially("ann")
    held.pop().continue_()
    expect(page.locator("#fuse")).to_have_value("25")
    page.keyboard.type("e")
    expect(page.locator("#mqtt_user")).to_have_value("anne")
    assert save(page) == {"mqtt_user": "anne"}


def test_mistyped_broker_is_told_beside_the_button(make_rig, visit):
    page = settings_page(visit, make_rig(speed=4), phone=True)
    for host, state in ("brokr.test", "Name not found"), ("broker.test", "Connected"):
        page.locator("#mqtt_host").fill(host)
        save(page)
        expect(page.locator("#saved")).to_contain_text(f"MQTT broker: {state}")
        expect(page.locator("#saved")).to_be_in_viewport()


def test_move_to_sweden_turns_off_the_norwegian_tariff_and_lists_swedish_ones(make_rig, visit):
    rig = make_rig(settings={"country": "NO", "grid_company": "elvia"})
    page = settings_page(visit, rig)
    page.locator("#country").select_option("SE")
    expect(page.locator("#grid_company")).not_to_contain_text("Elvia")
    expect(page.locator("#grid_company")).to_contain_text("Sweden: one peak")
    expect(page.locator("#tariff_steps")).to_have_count(0)
    save(page)
    stored = rig.api("settings")
    assert [stored[key] for key in ("grid_company", "tariff_enabled", "tariff_steps")] == [
        "",
        False,
        [],
    ]


def test_restore_asks_before_it_changes_the_token_and_backups_differ_in_name(make_rig, visit):
    old, present = "read_" + "0" * 32, "read_" + "1" * 32
    rig = make_rig(settings={"read_token": old})
    page, files = settings_page(visit, rig), {}
    for label in "Download", "Download with passwords and keys":
        with page.expect_download() as download:
            page.get_by_role("button", name=label, exact=True).click()
        files[download.value.suggested_filename] = download.value.path().read_bytes()
    assert list(files) == ["hanstick-backup.json", "hanstick-backup-with-passwords.json"]
    for page.agrees, working in (False, present), (True, old):
        rig.api("settings", {"read_token": present, "fuse": 20})
        with page.expect_response("**/api/backup"):
            upload(page, "#restore", files["hanstick-backup-with-passwords.json"])
        assert "one that you have revoked" in page.dialogs.pop()
        assert rig.api("settings")["fuse"] == 63
        assert rig.request("GET", "/api/live", None, working)[0] == 200


def test_wifi_can_be_changed_while_the_settings_cannot_be_read(make_rig, visit):
    rig = make_rig(speed=4)
    page = visit(rig.stick.port, password=None)
    broken = {"status": 500, "json": {"error": "no"}}
    page.route(
        re.compile("/api/(settings|status)"),
        lambda route: (
            route.fulfill(**broken) if route.request.method == "GET" else route.continue_()
        ),
    )
    page.keyboard.type(PASSWORD + "\n")
    page.get_by_role("link", name="Settings").click()
    page.locator("summary", has_text="WiFi").click()
    page.locator("#wifi_ssid").fill(NETWORKS[1]["ssid"])
    page.locator("#wifi_password").fill(NETWORKS[1]["password"])
    save(page)
    wait_for(lambda: rig.api("status")["ssid"] == NETWORKS[1]["ssid"])
