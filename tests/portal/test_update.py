"""Updates and restarts, each to its true outcome."""

import pytest
from playwright.sync_api import expect

from hanstick import boards, bundle
from rig import PASSWORD, slot_files, wait_for
from versions import version


@pytest.fixture
def software(make_rig, visit):
    rig = make_rig().online()
    page = visit(rig.stick.port, "settings", phone=True)
    expect(page.locator("#version")).to_contain_text("esp32-devkitc")
    return rig, page


def send(page, data, outcome):
    page.locator("#update").set_input_files(
        {"name": "file", "mimeType": "text/plain", "buffer": data}
    )
    expect(page.locator("#updated")).to_contain_text(outcome, timeout=90_000)


def test_update_is_refused_with_its_cause(software):
    _, page = software
    send(page, b"PK", "not a hanstick update")
    send(page, bundle.pack(slot_files())[:-1], "cut short or damaged")
    send(page, bundle.pack(bundle.slot_files(boards.load("pow"))), "is for pow")
    send(page, bundle.pack(slot_files(), mpy=7), "another MicroPython")
    page.get_by_role("button", name="Log out").click()
    expect(page.get_by_role("button", name="Log in")).to_be_visible()


def test_good_update_is_followed_through_its_trial_and_a_restart_until_it_is_kept(
    software, inspect
):
    rig, page = software
    packed = bundle.pack(version("2.0"))
    send(page, packed, "restarting")
    rig.broker.stop()  # so that the trial lasts
    expect(page.locator("#updated")).to_contain_text("Version 2.0 now runs, on trial")
    expect(page.locator("#updated")).to_be_in_viewport()
    send(page, packed, "still on trial")
    page.get_by_role("button", name="Restart").click()
    # The new version has reloaded the page, which therefore no longer has the password.
    expect(page.locator("main")).to_contain_text("The stick has restarted. Log in")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.keyboard.press("Enter")
    expect(page.locator("#updated")).to_have_text("The stick has restarted.")
    assert (rig.health()["version"], rig.api("status")["update_on_trial"]) == ("2.0", True)
    page.reload()
    rig.broker.start()
    rig.time = rig.stick.now()
    rig.play_until(lambda: not rig.api("status")["update_on_trial"], 120, 5, b"")
    expect(page.locator("#updated")).to_have_text("Version 2.0 now runs, and was kept.")
    inspect(page, "update-kept")


def test_update_that_is_undone_says_why_and_what_runs(software):
    rig, page = software
    before = rig.health()["version"]
    send(page, bundle.pack(version("2.0")), "now runs, on trial")
    rig.power_cycle()
    wait_for(lambda: rig.api("status")["rolled_back"])
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.keyboard.press("Enter")
    outcome = f"The update was undone: it was interrupted. Version {before} runs."
    expect(page.locator("#updated")).to_have_text(outcome)
