"""What holds across the pages: how they are fetched, their notices and the diagnosis."""

import re

from playwright.sync_api import expect

from hanstick.sim.encode import structure, text, u16
from meter_frames import push
from rig import PASSWORD

SCRIPTS = """performance.getEntriesByType("resource").filter(entry => entry.name.endsWith(".js"))
    .map(entry => [entry.name.split("/").pop(), entry.startTime, entry.responseEnd])"""


def test_scripts_come_one_at_a_time_and_only_the_dashboards_before_the_login(make_rig, visit):
    page = visit(make_rig().online().stick.port, password=None)
    page.wait_for_function(f"() => {SCRIPTS}.length > 1")
    first = page.evaluate(SCRIPTS)
    names = {name for name, _, _ in first}
    assert names == {"start.js", "dashboard.js"}
    with page.expect_response(re.compile("/api/history")):
        page.keyboard.type(PASSWORD + "\n")
    assert page.evaluate(SCRIPTS) == first
    for name in "diagnosis", "cost", "settings", "setup":
        page.evaluate("name => location.hash = name", name)
        expect(page.locator(f"#{name}-page")).to_be_visible()
    scripts = page.evaluate(SCRIPTS)
    assert [now[0] for last, now in zip(scripts, scripts[1:]) if now[1] < last[2]] == []


def test_diagnosis_names_the_make_and_an_impossible_value_names_its_setting(
    make_rig, visit, inspect
):
    rig = make_rig("aidon").online()
    page = visit(rig.stick.port, "diagnosis", locale="nb", phone=True)
    expect(page.locator("#steps")).to_contain_text("Aidon · 6534")
    expect(page.locator("#details")).to_contain_text(re.compile(r"Mottatte byte.*0 t \d+ min"))
    expect(page.get_by_role("heading", name="Rådata")).to_be_visible()
    rig.api("settings", {"ratio": 10_000})
    rig.play_until(lambda: "implausible" in rig.health(), every=10)
    notice = re.compile("Sjekk denne innstillingen: (Trafofaktor|Strømskala)")
    expect(page.locator("#notices")).to_contain_text(notice)
    inspect(page, "diagnosis")


def test_silent_port_gives_the_reason_in_place_of_an_empty_capture(make_rig, visit):
    rig = make_rig()
    page = visit(rig.stick.port, "diagnosis")
    expect(page.locator("#capture")).to_contain_text("not a byte has come from the meter")
    expect(page.locator("#capture a")).to_have_count(0)
    rig.plug()
    expect(page.locator("#capture a")).to_be_visible()


def test_list_without_codes_shows_its_values_and_leads_to_their_setting(make_rig, visit, inspect):
    rig = make_rig("aidon", settings={"line": "2400-8E1", "country": "ZZ"})
    frame = push(structure(text("<b>ISK1030</b>"), *map(u16, (1234, 0, 2301, 2312, 2323))))
    rig.play_until(lambda: rig.health()["meter"] == "unknown_list", 60, 2, frame)
    page = visit(rig.stick.port, "diagnosis", phone=True)
    expect(page.locator("#unknown li")).to_have_text(
        ["<b>ISK1030</b>", "1234", "0", "2301", "2312", "2323"]
    )
    inspect(page, "unknown-list")
    page.get_by_role("link", name="Name the values").click()
    expect(page.locator("#list_codes")).to_be_focused()
    page.keyboard.type("-, 1.7.0, 2.7.0, 32.7.0:-1, -, -")
    expect(page.locator("#list_codes-notes")).to_contain_text("a list of 6")
    page.keyboard.press("Enter")
    rig.play_until(lambda: rig.api("live").get("voltage_l1") == 230.1, 600, 2, frame)
