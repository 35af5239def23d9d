import re

import pytest

from conftest import ROOT
from hanstick import WrongCall, boards, images


def test_every_profile_passes_the_checks():
    assert {boards.load(name)["chip"] for name in boards.names()} == set(boards.CHIPS)


@pytest.mark.parametrize("role", ["rx", "tx"])
@pytest.mark.parametrize(
    ("name", "pin", "reason"),
    [
        ("esp32-devkitc", 9, "flash"),
        ("esp32-devkitc", 3, "USB"),
        ("esp32-devkitc", 12, "strapping"),
        ("esp32-c3-supermini", 14, "flash"),
        ("esp32-c3-supermini", 18, "USB"),
        ("esp32-c3-supermini", 2, "strapping"),
        ("wemos-s2-mini", 27, "flash"),
        ("wemos-s2-mini", 20, "USB"),
        ("pow", 45, "strapping"),
        ("esp32-s3-devkitc", 35, "flash"),
        ("esp32-s3-devkitc", 3, "strapping"),
        ("esp32-s3-devkitc", 23, "does not have"),
    ],
)
def test_flash_usb_and_strapping_pins_are_refused_for_meter_data(name, role, pin, reason):
    with pytest.raises(ValueError, match=reason):
        boards.check(boards.load(name) | {role: pin})


def test_led_may_use_a_psram_pin_only_on_a_board_without_psram():
    led = {"led": {"pin": 16, "kind": "high"}}
    boards.check(boards.load("esp32-devkitc") | led)
    with pytest.raises(ValueError, match="PSRAM"):
        boards.check(boards.load("esp32-wrover") | led)


def test_psram_is_true_or_false():
    with pytest.raises(ValueError, match="psram"):
        boards.check(boards.load("pow") | {"psram": "no"})


@pytest.mark.parametrize("name", boards.names())
def test_docs_give_the_profiles_image_psram_and_pins(name):
    def row(page):
        (line,) = re.findall(rf"^\| `{name}` \|.*", (ROOT / page).read_text("utf-8"), re.MULTILINE)
        return line.strip("| ").split(" | ")

    board = boards.load(name)
    _, _, image, psram, _ = row("docs/install.md")
    assert re.findall(r"`(\w+)`", image) == [board[k] for k in ("image", "variant") if k in board]
    assert (psram == "yes") == board.get("psram", False)
    pins = [int(cell.split()[0]) for cell in row("hardware/README.md")[2:]]
    assert pins == [board["rx"], board["tx"]]


def test_unknown_board_lists_the_known():
    with pytest.raises(WrongCall, match="esp32-devkitc"):
        boards.load("../pyproject")


@pytest.mark.parametrize("name", boards.names())
def test_manual_names_the_micropython_that_has_been_run(name):
    source, manual = images.source(boards.load(name)), (ROOT / "docs/install.md").read_text("utf-8")
    (row,) = [line for line in manual.splitlines() if line.startswith(f"| `{source.name}` |")]
    assert f"[{source.version}]({source.link})" in row
    assert (source.sha256 or "has not been run") in row
