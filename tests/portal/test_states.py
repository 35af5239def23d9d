"""Every page, in each state that a stick can be in, and with replies that lack fields."""

import itertools
import json
import random
import re
import time

import pytest
from playwright.sync_api import expect

from hanstick import bundle
from hanstick.sim import history
from rig import START, Rig, slot_files, wait_for

PAGES = "dashboard", "cost", "settings", "diagnosis", "setup", "history"
PLAN = {"area": "NO1", "scheme": "support", "madeUp": True}
HOME = {"country": "NO", "grid_company": "elvia", "fuse": 40, "price_plan": json.dumps(PLAN)}
NONSENSE = re.compile(r"NaN|undefined|null|Invalid|Infinity|\[object")
AMOUNT = re.compile(r"\d\s(k?W|kWh|kr|V|A)\b")


def open_page(page, name):
    """Gives its text, once it has fetched all that it will."""
    page.evaluate("name => location.hash = name", name)
    expect(page.locator(f"#{name}-page .card").first).to_be_visible()
    page.wait_for_timeout(100)
    expect(page.locator(".notes progress")).to_have_count(0)
    expect(page.get_by_text("Wait…")).to_have_count(0)
    page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    assert all(text.strip() for text in page.locator("section .card").all_inner_texts())
    text = page.locator("main").inner_text()
    assert not NONSENSE.search(text), text
    return text


def lived_in(make, **options):
    home, files = history.live_through("aidon", START + 1200)
    rig = make("aidon", files=files, start=START + 1200, settings=HOME, **options)
    rig.meter.home = home
    return rig


def no_clock(make_rig):
    rig = make_rig("aidon", start=START + 600, settings=HOME, ntp="silent")
    rig.play(30, 10)
    assert (rig.api("status")["time"], rig.health()["meter"]) == (None, "ok")
    return rig, "does not know the time"


def no_meter(make_rig):
    rig = lived_in(make_rig)
    rig.play_until(lambda: rig.health()["meter"] == "silent", 300, 10, b"")
    return rig, "The port is silent"


def no_wifi(make_rig):
    rig = lived_in(make_rig)
    rig.stick.change(router=False)
    rig.play_until(lambda: rig.api("status")["wifi"] == "not_found", 300, 10)
    return rig, "The stick is not on your WiFi"


def no_broker(make_rig):
    rig = lived_in(make_rig).online()
    rig.broker.stop()
    rig.play_until(lambda: rig.api("status")["broker"] == "unreachable", 300, 10)
    return rig, "MQTT broker: Unreachable"


def no_history(make_rig):
    return make_rig(settings=HOME).online(), "No values"


def on_trial(make_rig):
    rig = lived_in(make_rig).online()
    rig.api("update", bundle.pack(slot_files()), "POST")
    rig.broker.stop()  # so that it cannot prove itself
    wait_for(lambda: len(rig.stick.resets) == 2 and rig.api("status")["update_on_trial"])
    return rig, "The update is on trial"


@pytest.mark.parametrize("state", [no_clock, no_meter, no_wifi, no_broker, no_history, on_trial])
def test_every_page_opens_and_tells_of_the_state(state, make_rig, visit, inspect):
    rig, words = state(make_rig)
    page = visit(rig.stick.port, phone=True)
    loads = []
    page.on("load", loads.append)
    told = ""
    for name in PAGES:
        told += open_page(page, name)
        inspect(page, f"{state.__name__}-{name}")
    assert words in told and "could not be shown" not in told
    open_page(page, "settings")
    expect(page.locator("#wifi_ssid")).to_be_editable()
    expect(page.get_by_text("Restore a backup")).to_be_visible()
    assert (loads, page.errors) == ([], [])


def fresh_amounts(page):
    cards = page.locator("section .card:not(.stale):not(#plan):not(.fold)").all_inner_texts()
    return [text for text in cards if AMOUNT.search(text)]


def test_stick_that_stops_answering_dims_every_number_within_ten_seconds(make_rig, visit, inspect):
    rig = lived_in(make_rig).online()
    page = visit(rig.stick.port, phone=True)
    for name in "history", "settings", "diagnosis", "cost", "dashboard":
        open_page(page, name)
    assert len(fresh_amounts(page)) == 6
    rig.stick.pause()
    page.wait_for_timeout(500)
    later = time.time() + 9
    page.clock.set_fixed_time(later)  # so that a busy computer does not count
    expect(page.locator(".card.stale")).to_have_count(6)
    page.clock.set_system_time(later)
    expect(page.locator("#power-card")).to_contain_text(re.compile(r"fetched \d+ seconds ago"))
    expect(page.locator("#notices")).to_contain_text("The stick is not reachable")
    for name in PAGES:  # the guide's script has yet to be fetched
        page.evaluate("name => location.hash = name", name)
        expect(page.locator("#waiting" if name == "setup" else f"#{name}-page")).to_be_visible()
        assert fresh_amounts(page) == []
        inspect(page, f"not_answering-{name}")
    rig.step(0, b"")
    open_page(page, "setup")
    open_page(page, "dashboard")
    expect(page.locator(".card.stale")).to_have_count(0)
    expect(page.locator("#notices")).not_to_contain_text("not reachable")


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    with lived_in(
        lambda *args, **more: Rig(tmp_path_factory.mktemp("rig"), None, *args, **more)
    ) as rig:
        rig.play(60, 10)
        rig.plug()
        yield rig


def test_tab_that_comes_back_shows_its_numbers_as_old_until_it_has_new_ones(home, visit):
    page = visit(home.stick.port)
    open_page(page, "dashboard")
    hide = """hidden => {
        Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
        document.dispatchEvent(new Event("visibilitychange"));
        return new Promise(queueMicrotask).then(() => document.querySelectorAll(".stale").length);
    }"""
    assert page.evaluate(hide, True) == 0
    page.wait_for_timeout(1000)
    page.clock.set_system_time(time.time() + 600)
    assert page.evaluate(hide, False) == 6
    expect(page.locator(".stale")).to_have_count(0)


def without_some(value, chance, share):
    if isinstance(value, list):
        return [without_some(item, chance, share) for item in value]
    if not isinstance(value, dict):
        return value
    kept = [key for key in value if chance.random() >= share]
    return {key: without_some(value[key], chance, share) for key in kept}


def test_any_field_of_any_reply_may_be_absent(home, visit):
    page = visit(home.stick.port)
    replies, share, seed = {}, 0, 0

    def thinned(route):
        url = route.request.url
        replies[url] = replies.get(url) or route.fetch().json()
        route.fulfill(json=without_some(replies[url], random.Random(f"{seed}{url}"), share))

    page.route(re.compile("/api/(?!login)"), thinned)
    for seed, share in enumerate([1, 0.5, 0.5, 0.3, 0.3, 0.2, 0.2, 0.1, 0.1, 0.1]):  # noqa: B007
        page.reload()
        for name in PAGES:
            assert "could not be shown" not in open_page(page, name)
    page.unroute_all(behavior="ignoreErrors")


def test_error_shows_in_its_own_card_and_a_lost_script_is_fetched_again(home, visit):
    page = visit(home.stick.port, "diagnosis")
    loads = []
    page.on("load", loads.append)
    page.route("**/api/history*", lambda route: route.fulfill(status=500, json={"error": "no"}))
    page.get_by_role("link", name="Dashboard").click()
    for card in "#totals", "#energy":
        expect(page.locator(card)).to_contain_text("The stick failed to answer")
    expect(page.locator("#power-card")).to_contain_text(re.compile(r"\d W"))
    expect(page.locator("#power-card .error")).to_have_count(0)
    page.unroute("**/api/history*")
    expect(page.locator("#totals")).to_contain_text("against yesterday")

    page.route("**/core-forms.js", lambda route: route.abort())
    page.get_by_role("link", name="Settings").click()
    expect(page.locator("#waiting")).to_contain_text("not reachable")
    expect(page.locator("#settings-page")).to_be_visible()
    assert loads == []


def test_another_version_reloads_the_page_once(home, visit):
    page = visit(home.stick.port, "diagnosis")
    loads, status = [], home.request("GET", "/api/status")[2]
    status = re.sub(rb'("version": ?")[^"]*', rb"\g<1>2.0", status)
    page.on("load", loads.append)
    page.route("**/api/status", lambda route: route.fulfill(body=status))
    expect(page.locator("#details")).to_contain_text("Firmware2.0")
    page.wait_for_timeout(2000)
    assert len(loads) == 1


def test_long_work_shows_progress_lets_power_go_on_and_can_be_left(home, visit):
    page = visit(home.stick.port)
    open_page(page, "dashboard")
    asked = []
    page.on("request", lambda request: asked.append(request.url.partition("/api/")[2]))

    def slowly(route):
        time.sleep(0.4)
        route.continue_()

    page.route("**/api/history?period=hour*", slowly)
    page.get_by_role("button", name="Months").click()
    page.get_by_role("button", name="Cost").click()
    expect(page.locator("#energy progress")).to_have_attribute("value", re.compile(r"0\.[2-9]"))
    runs = [list(run) for live, run in itertools.groupby(asked, "live".__eq__) if not live]
    assert len(runs) > 2 and max(sum("=hour" in one for one in run) for run in runs) <= 6
    page.get_by_role("link", name="Diagnosis").click()
    page.wait_for_timeout(1500)
    asked.clear()
    page.wait_for_timeout(2500)
    assert "live" in asked and not [one for one in asked if one.startswith("history")]


@pytest.mark.parametrize("size", ["phone", "desktop"])
@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_every_page_passes_axe_in_each_language(home, visit, inspect, size, scheme):
    page = visit(home.stick.port, phone=size == "phone", color_scheme=scheme)
    for name in (*PAGES, "login"):
        if name == "login":
            page.context.clear_cookies()
            expect(page.locator("#login")).to_be_focused()
        else:
            open_page(page, name)
        for language in "nb", "sv", "en":
            page.locator("#language").select_option(language)
            inspect(page, f"tour-{name}-{size}-{scheme}-{language}")
