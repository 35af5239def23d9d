"""Board profiles: one JSON file each in boards/."""

import json
from dataclasses import dataclass
from typing import Any

from hanstick import WrongCall, paths


@dataclass(frozen=True)
class Chip:
    image_offset: int
    image_id: int  # in the header of an ESP image
    pins: frozenset[int]
    reserved: dict[str, range | tuple[int, ...]]  # why a pin cannot carry meter data
    needs_psram: bool = False  # its own RAM cannot hold the firmware
    # USB-Serial/JTAG's reset does not read BOOT again, so it leaves the chip in download mode.
    has_usb_jtag: bool = False


CHIPS = {
    "esp32": Chip(0x1000, 0, frozenset(range(40)) - {20, 24, 28, 29, 30, 31}, {
        "flash": range(6, 12), "PSRAM": (16, 17), "USB console": (1, 3),
        "strapping": (0, 2, 5, 12, 15), "input-only": range(34, 40),
    }),
    "esp32s2": Chip(0x1000, 2, frozenset(range(47)) - {22, 23, 24, 25}, {
        "flash": range(26, 33), "USB": (19, 20), "console": (43, 44), "strapping": (0, 45, 46),
    }, needs_psram=True),
    "esp32s3": Chip(0, 9, frozenset(range(49)) - {22, 23, 24, 25}, {
        "flash": range(26, 38), "USB": (19, 20), "console": (43, 44), "strapping": (0, 3, 45, 46),
    }, has_usb_jtag=True),
    "esp32c3": Chip(0, 5, frozenset(range(22)), {
        "flash": range(11, 18), "USB": (18, 19), "console": (20, 21), "strapping": (2, 8, 9),
    }, has_usb_jtag=True),
}  # fmt: skip
Board = dict[str, Any]


def names() -> list[str]:
    return sorted(path.stem for path in paths.BOARDS.glob("*.json"))


def load(name: str) -> Board:
    if name not in names():
        raise WrongCall(f"there is no board called {name!r}. Choose from: {', '.join(names())}.")
    try:
        text = (paths.BOARDS / f"{name}.json").read_bytes()
        board: Board = {"name": name, **json.loads(text)}
        check(board)
    except KeyError as missing:
        raise WrongCall(f"boards/{name}.json lacks or does not know {missing}.") from None
    except (ValueError, TypeError) as error:
        raise WrongCall(f"boards/{name}.json: {error}.") from None
    return board


def check(board: Board) -> None:
    chip = CHIPS[board["chip"]]
    pins = {role: board[role] for role in ("rx", "tx", "button")}
    if "led" in board:
        pins["led"] = board["led"]["pin"]
        if board["led"]["kind"] not in ("high", "low", "rgb"):
            raise ValueError("the LED's kind must be high, low or rgb")
    if not isinstance(board.get("psram", False), bool):
        raise ValueError("psram must be true or false")
    memory_bus = ("flash", "PSRAM") if board.get("psram") else ("flash",)
    for role, pin in pins.items():
        if pin not in chip.pins:
            raise ValueError(f"{role} is on GPIO {pin}, which an {board['chip']} does not have")
        for reason, reserved in chip.reserved.items():
            if pin in reserved and (role in ("rx", "tx") or reason in memory_bus):
                raise ValueError(f"{role} is on GPIO {pin}, which is a {reason} pin")
    if len(set(pins.values())) < len(pins):
        raise ValueError("two roles share a pin")
    if not board["image"] or not isinstance(board.get("txpower", 0), int):
        raise ValueError("image must be a MicroPython board name, and txpower whole dBm")
