import re
import socket

from playwright.sync_api import expect

from hanstick.sim.ports import free_port
from rig import listening, wait_for


def group(visit, rig, title):
    page = visit(rig.stick.port, "settings", phone=True)
    page.locator("summary", has_text=title).click()
    return page


def test_token_is_made_shown_whole_copied_with_a_tap_and_revoked(make_rig, visit, inspect):
    rig = make_rig()
    page = group(visit, rig, "Other software")
    expect(page.get_by_role("button", name="Revoke")).to_be_hidden()
    page.get_by_role("button", name="Make a new token").click()
    expect(page.locator("#read_token")).to_have_value(re.compile("^read_[0-9a-f]{32}$"))
    token = page.locator("#read_token").input_value()
    inspect(page, "token")
    whole = "box => box.scrollWidth <= box.clientWidth && box.scrollHeight <= box.clientHeight"
    assert page.locator("#read_token").evaluate(whole)
    page.get_by_role("button", name="Copy").click()
    expect(page.locator("#token-verdict")).to_have_text("Copied.")
    page.context.grant_permissions(["clipboard-read"])
    assert page.evaluate("navigator.clipboard.readText()") == token
    assert rig.request("GET", "/api/live", None, token)[0] == 200

    page.reload()
    page.locator("summary", has_text="Other software").click()
    expect(page.locator("#read_token")).to_be_hidden()
    page.get_by_role("button", name="Revoke").click()  # and the question is dismissed
    assert "stop working" in wait_for(lambda: page.wait_for_timeout(20) or page.dialogs).pop()
    assert rig.request("GET", "/api/live", None, token)[0] == 200
    page.agrees = True
    page.get_by_role("button", name="Revoke").click()
    expect(page.get_by_text("The token is revoked.")).to_be_visible()
    page.dialogs.clear()
    assert rig.request("GET", "/api/live", None, token)[0] == 401


def test_stream_is_off_with_the_reason_and_opens_when_saved(make_rig, visit):
    page, port = group(visit, make_rig(), "Other software"), free_port()
    expect(page.locator("#stream_port")).to_have_value("0")
    expect(page.locator("#stream_port")).to_have_accessible_description(re.compile("no password"))
    page.locator("#stream_port").fill(str(port))
    page.locator("#save").click()
    expect(page.locator("#saved")).to_have_text("Saved.Telegram port: Open")
    assert listening(port)


def test_stream_port_that_cannot_be_used_is_told_beside_the_button_until_it_is_mended(
    make_rig, visit
):
    page = group(visit, make_rig(), "Other software")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for port, words in (taken.getsockname()[1], "could not be opened"), (free_port(), "Open"):
            page.locator("#stream_port").fill(str(port))
            page.locator("#save").click()
            expect(page.locator("#saved")).to_contain_text(words)
            expect(page.locator("#saved")).to_be_in_viewport()


def test_slips_in_a_fixed_address_are_named_and_the_new_one_is_linked(make_rig, visit, inspect):
    rig = make_rig().online()
    page = group(visit, rig, "WiFi")

    def save(address, router):
        page.locator("#ip_address").fill(address)
        page.locator("#ip_gateway").fill(router)
        page.locator("#save").click()

    save("192.168.1.50", "")
    expect(page.locator("#ip_gateway")).to_have_accessible_description(re.compile("filled in"))
    save("192.168.2.50", "192.168.1.1")
    expect(page.locator("#ip_address")).to_have_accessible_description(re.compile("router's net"))
    save("192.168.2.50", "192.168.2.1")
    state = page.locator("#saved")
    expect(state.get_by_role("link")).to_have_attribute("href", "http://192.168.2.50/")
    inspect(page, "address-trying")
    rig.play_until(lambda: rig.value("app.wifi.verdict") != "trying")
    expect(state).to_contain_text("The router does not answer")
    inspect(page, "address-failed")
    assert rig.api("settings")["ip_address"] == ""
