"""`hanstick flash`: install the firmware over USB, keeping settings and history."""

import argparse
import re
import subprocess
import sys
import time
from pathlib import Path
from typing import Any
from urllib.parse import quote

import segno
from segno import helpers
from tqdm import tqdm

from hanstick import Problem, WrongCall, boards, bundle, images, options
from hanstick.usb import NoMicroPython, Usb, find_port, needs, port_after_reset, usb_ports

_SETUP_PAGE = "http://192.168.4.1/"
_ESPTOOL_FAILED = "esptool failed. Hold BOOT while you plug the board in, and try again."


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--board", required=True, metavar="NAME", help=", ".join(boards.names()))
    add("--port", help="the board's serial port, if there are several")
    add("--image", type=Path, metavar="FILE", help="write this MicroPython .bin first")
    add("--erase", action="store_true", help="with --image: wipe the flash, history included")
    add("--wifi", metavar="SSID", help="join this network")
    add("--wifi-password", metavar="TEXT", help="its password; none for an open network")
    add("--broker", metavar="HOST[:PORT]", help="publish to this MQTT broker")
    add("--broker-user", metavar="NAME", help="log in to the broker as this user")
    add("--broker-password", metavar="TEXT", help="and with this password")


def run(args: argparse.Namespace) -> int:
    board = boards.load(args.board)
    if args.erase and not args.image:
        raise WrongCall("--erase wipes MicroPython too, so it needs --image.")
    changes = options.settings(
        wifi_ssid=args.wifi,
        wifi_password=args.wifi_password or ("" if args.wifi else None),
        mqtt_host=args.broker,
        mqtt_user=args.broker_user,
        mqtt_password=args.broker_password,
    )
    files = bundle.slot_files(board)
    port = find_port(args.port)
    if args.image:
        others = usb_ports()
        _write_image(board, port, args.image, args.erase)
        time.sleep(5)  # its first start formats the file system, and native USB comes back
        port = port_after_reset(port, others)
    try:
        usb = Usb(port)
    except NoMicroPython as problem:
        again = "Press RESET and run this again without --image and --erase."
        raise Problem(f"{problem} {again if args.image else images.advice(board)}") from None
    with usb:
        _check(usb, board)
        slot = _install(usb, files)
        stick = usb.call("configure", slot, changes)
    print(f"Installed hanstick {bundle.version_of(files)} on {port}.")
    print(f"Access point  {stick['name']}")
    print(f"Password      {stick['password']}")
    if stick["own_password"]:
        print("The portal keeps the password that you gave it.")
    if stick["ssid"]:
        print(f"It joins {stick['ssid']}. Then open http://{stick['hostname']}.local/")
    else:
        print("Scan this with a phone to join the access point:")
        _show_code(helpers.make_wifi_data(stick["name"], stick["password"], "WPA"))
        print(f"The set-up page opens by itself. Its address is {_SETUP_PAGE}")
        if not stick["own_password"]:
            print("This second code opens it without asking for the password:")
            _show_code(f"{_SETUP_PAGE}#password={quote(stick['password'])}")
    return 0


def _show_code(text: str) -> None:
    try:
        segno.make(text, micro=False).terminal(compact=True, border=2)
    except UnicodeEncodeError:
        print("(This terminal cannot show a QR code.)")


def _too_small(board: boards.Board) -> str:
    return (
        f"an {board['chip']} without PSRAM has too little memory for hanstick. "
        "Use another board, such as the XIAO ESP32-C3."
    )


def _esptool(board: boards.Board, port: str) -> list[str]:
    return [sys.executable, "-m", "esptool", "--chip", board["chip"], "--port", port]


def _write_image(board: boards.Board, port: str, image: Path, erase: bool) -> None:
    if note := images.check(image, board):
        print(note)
    chip = boards.CHIPS[board["chip"]]
    if chip.needs_psram and not has_embedded_psram(board, port):
        raise Problem(
            f"{_too_small(board)} Nothing was written; reset the board to start its own program.\n"
            "PSRAM outside the chip, as on an S2-WROVER, cannot be seen from here. If the board "
            f"has that, run `esptool write-flash --erase-all {chip.image_offset:#x} {image}`, "
            "which wipes it, and then this command without --image and --erase."
        )
    if subprocess.run(esptool_command(board, port, image, erase)).returncode:
        raise Problem(_ESPTOOL_FAILED)


def has_embedded_psram(board: boards.Board, port: str) -> bool:
    """By the chip's fuses, which esptool shows as it connects. The chip stays in download mode."""
    command = [*_esptool(board, port), "--no-stub", "--after", "no-reset", "read-mac"]
    result = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if result.returncode:
        raise Problem(f"{_ESPTOOL_FAILED}\n{result.stderr.strip()}")
    return bool(re.search(r"Embedded\s+PSRAM\s+\d", result.stdout))


def esptool_command(board: boards.Board, port: str, image: Path, erase: bool) -> list[str]:
    chip = boards.CHIPS[board["chip"]]
    return [
        *_esptool(board, port),
        *["--after", "watchdog-reset"] * chip.has_usb_jtag,
        "write-flash",
        *["--erase-all"] * erase,
        hex(chip.image_offset),
        str(image.resolve()),
    ]


def _profiles(chip: str) -> list[boards.Board]:
    return [board for board in map(boards.load, boards.names()) if board["chip"] == chip]


def _check(usb: Usb, board: boards.Board) -> None:
    found = usb.call("identify")
    if obstacle := usb.call("obstacle", needs(board)):
        raise Problem(_explain(obstacle, found, board))
    if not found["mounted"]:
        raise Problem("the board's file system is unreadable. Run again with --image FILE --erase.")
    has, run = ".".join(map(str, found["micropython"])), images.source(board).version
    if has != run:
        print(
            f"Note: the board has MicroPython {has}, which it can keep. A new one would get {run}."
        )


def _explain(obstacle: str, found: dict[str, Any], board: boards.Board) -> str:
    chip = found["chip"]
    if obstacle == "other_chip":
        fitting = " or ".join(other["name"] for other in _profiles(chip))
        hint = f" Try --board {fitting}." if fitting else ""
        return f"the chip is an {chip}, but {board['name']} has an {board['chip']}.{hint}"
    if obstacle == "old_micropython":
        has, least = (
            ".".join(map(str, v)) for v in (found["micropython"], bundle.OLDEST_MICROPYTHON)
        )
        return f"the board has MicroPython {has}, not {least} or newer. {images.advice(board)}"
    if boards.CHIPS[chip].needs_psram:
        return f"MicroPython finds no PSRAM, and {_too_small(board)}"
    plain = " or ".join(other["name"] for other in _profiles(chip) if not other.get("psram"))
    return (
        f"{board['name']} has PSRAM, but MicroPython finds none. {images.advice(board)} "
        f"If the board has no PSRAM, try --board {plain}."
    )


def _install(usb: Usb, files: bundle.Files) -> str:
    usb.call("unload")
    if usb.call("keep_foreign_program"):
        print("The board's main.py is kept as main.before-hanstick.py.")
    slot = str(usb.call("empty_spare_slot"))
    placed = bundle.flash_files(files, slot)
    with tqdm(
        total=sum(map(len, placed.values())), unit="B", unit_scale=True, desc="Writing"
    ) as bar:
        for path, data in placed.items():
            usb.write("/" + path, data)
            bar.update(len(data))
    return slot
