"""The released installer, opened from the disk. `make installer` builds it first."""

import contextlib
import io
import json
import random
import re

import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

import released
import rom
from conftest import ROOT
from hanstick import boards, bundle
from hanstick.sim import history, image
from hanstick.sim.stick import NETWORKS
from rig import PASSWORD, START, WIFI, slot_files, wait_for
from web_serial import UsbBoard
from words import literal

pytestmark = pytest.mark.slow

PAGE = ROOT / "dist/hanstick-installer.html"
WRITING_MS = 180_000
XIAO = boards.load("xiao-esp32c3")
AS_A_XIAO = {"memory": "esp32c3", "rx": XIAO["rx"]}


@pytest.fixture
def board(tmp_path):
    """Makes a board whose file system has these files, and plugs it in."""

    def make(chip="esp32c3", files=(), settings=None, boot=False, **options):
        if not (tmp_path / "flash.bin").exists():
            image.install(tmp_path / "flash.bin", dict(files), settings)
        options = (AS_A_XIAO if chip == "esp32c3" else {}) | options
        usb = stack.enter_context(UsbBoard(tmp_path, chip, **options))
        usb.plug(boot)
        return usb

    with contextlib.ExitStack() as stack:
        yield make


@pytest.fixture
def installer(browser):
    pages, trouble = [], []

    def open_page(usb, locale="en-GB", **options):
        page = browser.new_context(locale=locale, **options).new_page()
        pages.append(page)
        page.on("pageerror", lambda error: trouble.append(error.stack))
        page.on("console", lambda line: line.type == "error" and trouble.append(line.text))
        page.on("request", lambda asked: asked.url != PAGE.as_uri() and trouble.append(asked.url))
        if usb:
            usb.attach(page)
        else:
            page.add_init_script("delete Navigator.prototype.serial")
        page.goto(PAGE.as_uri())
        return page

    yield open_page
    for page in pages:
        page.context.close()
    assert not trouble


def go(page, to=None):
    """Press the screen's main button, and wait for its work. With `to`, that step must follow."""
    page.locator(".primary").click()
    expect(page.locator("fieldset:enabled")).to_be_attached(timeout=WRITING_MS)
    if to:
        assert page.locator("#failure").inner_text() == ""
        expect(page.locator(f"#{to}-step")).to_be_visible()


def fails(page, cause, advice):
    go(page)
    assert cause in page.locator("#failure b").inner_text()
    assert advice in page.locator("#failure p").inner_text()


def pick(page, data):
    file = {"name": "<b>a.bin", "mimeType": "application/octet-stream", "buffer": data}
    page.locator("#image").set_input_files(file)
    expect(page.locator("fieldset:enabled")).to_be_attached()


def prepare(page, name=XIAO["name"]):
    """Connect to a board without MicroPython, and make the choices."""
    go(page, "board")
    page.locator("#board").select_option(name)
    pick(page, rom.image(boards.load(name)["chip"]))


def codes(page):
    pictures = [one.screenshot() for one in page.locator("figure svg").all()]
    return [zxingcpp.read_barcode(Image.open(io.BytesIO(one))).text for one in pictures]


def running(usb, password=PASSWORD):
    """The version that answers, once the stick has left the REPL."""
    wait_for(lambda: usb.rig.stick.resets[-1] == 2)
    reply = usb.rig.request("GET", "/api/status", password=password)[2]
    return json.loads(reply)["health"]["version"]


def test_fresh_board_gets_to_readings_in_the_portal(board, installer, visit, inspect):
    usb = board(boot=True)
    page = installer(usb)
    inspect(page, "installer-start")
    go(page, "board")
    expect(page.locator("#title")).to_have_text("Found an ESP32-C3")
    assert page.locator("#board option").count() == 3
    page.locator("#board").select_option(XIAO["name"])
    expect(page.locator(".primary")).to_be_disabled()
    assert "C3-20260406-v1.28.0.bin" in page.get_by_role("link").get_attribute("href")
    newer = rom.image("esp32c3", "MicroPython v1.30.0")
    pick(page, newer)
    expect(page.locator("#image-note")).to_contain_text("<b>a.bin is not known as the file")
    inspect(page, "installer-board")
    page.locator(".primary").click()
    expect(page.locator("progress[value]")).to_be_visible()
    inspect(page, "installer-writing")
    expect(page.locator("#wifi-step:enabled")).to_be_visible(timeout=WRITING_MS)
    assert usb.rom.flash.rstrip(b"\xff") == newer
    assert rom.ERASE_ALL not in usb.rom.commands

    assert page.locator(".network").all_inner_texts() == [one["ssid"] for one in NETWORKS]
    page.get_by_role("button", name=NETWORKS[1]["ssid"]).click()
    page.keyboard.type("it's \\ wrong\"")
    fails(page, "did not get on Blåbærveien 7", "Check the password")
    inspect(page, "installer-wifi")
    page.locator("#wifi_password").fill(NETWORKS[1]["password"])
    go(page, "done")
    inspect(page, "installer-done")
    password = page.locator("#password").inner_text()
    assert page.locator("#address").inner_text() == "http://127.0.0.1/"
    assert codes(page) == [f"http://127.0.0.1/#password={password}"]

    assert running(usb, password) == bundle.version_of(bundle.slot_files(XIAO))
    assert not usb.open
    usb.rig.plug()
    portal = visit(usb.rig.stick.port, password=password)
    expect(portal.locator("#dashboard-page")).to_contain_text(re.compile(r"2\d\d[.,]\d\sV"))
    status = json.loads(usb.rig.request("GET", "/api/status", password=password)[2])
    assert (status["wifi"], status["ssid"]) == ("connected", NETWORKS[1]["ssid"])


def test_update_of_the_latest_release_keeps_all_data_through_a_pulled_cable(
    board, installer, inspect
):
    files = released.flash_files(released.LATEST) | history.live_through("p1", START)[1]
    usb = board("esp32", files, WIFI | {"stick_password": PASSWORD, "fuse": 25})
    rig = usb.rig

    def stored():
        wait_for(lambda: rig.api("status")["time"])
        months = rig.api("history?period=month&from=2020-01-01")["rows"]
        sums = [(row["start"], row["energy_import"]) for row in months]
        return rig.api("backup?secrets=1")["settings"], sums

    (settings, months), old = stored(), rig.health()["version"]
    assert len(months) >= 13 and old.startswith("0.1.0+")
    page = installer(usb)
    go(page, "board")
    expect(page.locator("#board-step")).to_contain_text(f"It has hanstick {old}. An update to 0.")
    expect(page.locator("#board")).to_have_value("esp32-devkitc")
    expect(page.locator(".primary")).to_have_text("Update")
    inspect(page, "installer-update")
    usb.pull_after = 100_000
    fails(page, "The cable may have come loose", "connect again")
    usb.plug()
    assert (stored(), rig.health()["version"]) == ((settings, months), old)

    go(page, "board")
    go(page, "done")
    assert page.locator("#password").inner_text() == PASSWORD
    assert running(usb) == bundle.version_of(slot_files())
    assert stored()[0].items() >= settings.items()
    assert stored()[1] == months
    assert usb.rom.commands == []


def test_stick_that_is_plugged_in_with_boot_held_keeps_its_data(board, installer):
    settings = WIFI | {"stick_password": PASSWORD, "fuse": 25}
    usb = board("esp32", bundle.flash_files(slot_files()), settings, boot=True)
    page = installer(usb)
    prepare(page, "esp32-devkitc")
    go(page, "done")
    assert usb.rom.flash[0x1000:].rstrip(b"\xff") == rom.image("esp32")
    assert running(usb) and usb.rig.api("settings")["fuse"] == 25


def test_board_that_stays_in_its_rom_and_has_foreign_data_is_replugged_and_asked_about(
    board, installer, inspect, tmp_path
):
    (tmp_path / "flash.bin").write_bytes(foreign := random.Random(1).randbytes(image.SIZE))
    usb = board(boot=True)
    usb.restarts = False
    page = installer(usb, color_scheme="dark")
    prepare(page)
    go(page, "replug")
    fails(page, "does not answer yet", "without holding BOOT")
    inspect(page, "installer-replug")
    usb.unplug()
    usb.plug()
    fails(page, "data that this MicroPython cannot read", "Erase everything")
    assert usb.rig.flash.read_bytes() == foreign
    page.get_by_label("Erase everything").check()
    expect(page.locator(".primary")).to_have_text("Erase and install")
    inspect(page, "installer-erase")
    usb.restarts = True
    go(page, "wifi")
    page.get_by_role("button", name="Skip").click()
    password = page.locator("#password").inner_text()
    inspect(page, "installer-access-point")
    assert codes(page) == [
        f"WIFI:T:WPA;S:hanstick-a0b1c2d3e4f5;P:{password};;",
        f"http://192.168.4.1/#password={password}",
    ]
    assert running(usb, password)


def test_board_that_cannot_be_put_into_its_rom_asks_for_boot_and_forgets_the_tick(board, installer):
    usb = board(files={"notes.txt": b"mine"})
    usb.obeys_signals = False
    page, before = installer(usb), usb.rig.flash.read_bytes()
    go(page, "board")
    page.locator("#board").select_option(XIAO["name"])
    page.get_by_label("Erase everything").check()
    pick(page, rom.image("esp32c3"))
    fails(page, "must be started with BOOT held", "connect again")
    usb.unplug()
    usb.plug(boot=True)
    go(page, "board")
    expect(page.get_by_label("Erase everything")).not_to_be_checked()
    assert usb.rig.flash.read_bytes() == before


def test_image_that_is_cut_off_or_reads_back_wrong_is_told(board, installer):
    usb = board(boot=True)
    page = installer(usb)
    prepare(page)
    usb.pull_after = 50_000
    fails(page, "The cable may have come loose", "connect again")
    usb.plug(boot=True)
    usb.rom.flips_a_bit = True
    go(page, "board")  # with the choices as they were
    fails(page, "read back wrong", "another USB cable")


def test_wrong_files_are_refused_before_anything_is_written(board, installer):
    usb = board(boot=True)
    page = installer(usb)
    prepare(page)
    for data, cause in rom.wrong_files():
        pick(page, data)
        expect(page.locator("#failure")).to_contain_text(re.compile(f"{cause}.*Download the"))
        expect(page.locator(".primary")).to_be_disabled()
    assert set(usb.rom.commands) <= {rom.SYNC, rom.READ_REGISTER, rom.SECURITY_INFO}


def test_chip_that_no_board_has_is_named(board, installer):
    fails(installer(board("esp32c6", boot=True)), "this chip: ESP32-C6", "another board")


def test_s2_without_psram_is_refused_before_it_is_written_to(board, installer):
    usb = board("esp32s2", boot=True)
    page = installer(usb)
    prepare(page, "pow")
    fails(page, "too little memory", "another board")
    assert rom.BEGIN not in usb.rom.commands


def test_profile_with_psram_is_refused_where_micropython_finds_none(board, installer):
    usb = board("esp32")
    page, before = installer(usb), usb.rig.flash.read_bytes()
    go(page, "board")
    page.locator("#board").select_option("esp32-wrover")
    fails(page, "MicroPython finds none", "choose a board without PSRAM")
    expect(page.get_by_role("link")).to_contain_text("ESP32_GENERIC-SPIRAM")
    assert usb.rig.flash.read_bytes() == before


def test_port_that_is_missing_busy_silent_or_pulled_gets_a_next_step(board, installer):
    usb = board()
    page = installer(usb)
    usb.unplug()
    fails(page, "No board was picked", "another USB cable")
    usb.plugged = True
    usb.tell({"plugged": True})
    fails(page, "No ESP32 answers", "hold BOOT")
    usb.plug()
    usb.busy = True
    fails(page, "The port is busy", "Close other programs")
    usb.busy = False
    go(page, "board")
    usb.unplug()  # while the owner thinks
    expect(page.locator("#start-step ~ #failure")).to_contain_text("cable may have come loose")


@pytest.mark.parametrize(
    ("locale", "words"), [("en", "Chrome or Edge"), ("nb", "Åpne denne"), ("sv", "Öppna den")]
)
def test_browser_without_web_serial_is_told_in_its_language(installer, inspect, locale, words):
    page = installer(None, locale, viewport={"width": 375, "height": 667})
    expect(page.locator("#failure")).to_contain_text(words)
    expect(page.locator(".primary")).to_be_disabled()
    inspect(page, f"installer-no-serial-{locale}")


@pytest.mark.parametrize("name", ["texts.js", "failures.js"])
def test_every_text_has_the_same_parts_in_the_three_languages(name):
    for key, words in literal(ROOT / "tools/installer" / name).items():
        shapes = {(one.count("|"), one.count("{}")) for one in words}
        assert (len(words), len(shapes)) == (3, 1), key
        assert name == "texts.js" or "|" in words[0], key
