"""Changing the network: what is stored, what is on trial and what is typed."""

import json
import re

import pytest
from playwright.sync_api import expect

from hanstick.sim.stick import NETWORKS

HOME, OTHER = NETWORKS


@pytest.fixture
def on_settings(make_rig, visit):
    def start(**options):
        rig = make_rig(speed=4, **options)
        page = visit(rig.stick.port, "settings/wifi_ssid", phone=True)
        expect(page.locator("#wifi_ssid")).to_have_value(HOME["ssid"])
        return rig, page

    return start


def save(page, outcome, **entries):
    for name, entry in entries.items():
        page.locator(f"#{name}").fill(entry)
    with page.expect_request(lambda request: request.method == "PUT") as put:
        page.locator("#save").click()
    expect(page.locator("#saved")).to_contain_text(f"WiFi: {outcome}")
    expect(page.locator("#saved")).to_be_in_viewport()
    return put.value.post_data_json


def restore(page, **settings):
    data = json.dumps({"hanstick_backup": 1, "settings": settings}).encode()
    page.locator("#restore").set_input_files({"name": "b", "mimeType": "text/json", "buffer": data})


def test_new_router_after_a_power_cut_and_a_mistyped_name_that_is_corrected(on_settings, inspect):
    rig, page = on_settings(networks=[OTHER])
    expect(page.locator("#notices")).to_contain_text("not on your WiFi")
    assert rig.api("status")["time"] is None
    first = save(page, "Network not found", wifi_ssid="Blåbær", wifi_password=OTHER["password"])
    inspect(page, "wifi-failed")
    assert save(page, "Network not found") == first  # pressing again tries again
    save(page, "Connected", wifi_ssid=OTHER["ssid"])
    assert rig.api("status")["ssid"] == OTHER["ssid"]
    expect(page.locator("#wifi_password")).to_have_value("")


def test_correcting_only_the_router_joins_the_new_network(on_settings):
    rig, page = on_settings()
    network = {"wifi_ssid": OTHER["ssid"], "wifi_password": OTHER["password"]}
    fixed = {"ip_address": "192.168.1.50", "ip_gateway": "192.168.1.2"}
    save(page, "The router does not answer", **network, **fixed)
    save(page, "Connected", ip_gateway="192.168.1.1")
    stored = rig.api("settings")
    assert (stored["wifi_ssid"], stored["ip_address"]) == (OTHER["ssid"], "192.168.1.50")


def test_failure_goes_with_undo_or_a_reload(on_settings):
    _, page = on_settings()
    for forget in page.get_by_role("button", name="Undo").click, page.reload:
        save(page, "Network not found", wifi_ssid="Nowhere")
        forget()
        expect(page.locator("#wifi_ssid")).to_have_value(HOME["ssid"])
        expect(page.locator("#wifi-state")).to_contain_text("WiFi: Connected")


def test_fixed_address_from_a_backup_is_kept_when_only_dns_is_entered(on_settings):
    rig, page = on_settings()
    fixed = {"ip_address": "192.168.1.50", "ip_gateway": "192.168.1.1"}
    restore(page, wifi_ssid=HOME["ssid"], **fixed)
    expect(page.locator("#ip_address")).to_have_value("192.168.1.50")
    save(page, "Connected", ip_dns="192.168.1.1")
    assert rig.api("settings").items() >= (fixed | {"ip_dns": "192.168.1.1"}).items()


def test_backup_without_passwords_asks_for_that_of_its_network(on_settings, inspect):
    rig, page = on_settings()
    restore(page, wifi_ssid=OTHER["ssid"], fuse=25)
    expect(page.locator("#restored")).to_contain_text("It has no passwords")
    inspect(page, "restored-without-passwords")
    assert (rig.api("settings")["fuse"], rig.api("status")["wifi_trial"]) == (25, None)
    page.get_by_role("link", name=re.compile("type its WiFi password")).click()
    expect(page.locator("#wifi_password")).to_be_focused()
    save(page, "Connected", wifi_password=OTHER["password"])
    assert rig.api("status")["ssid"] == OTHER["ssid"]
