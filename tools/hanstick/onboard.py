"""What the installer, `hanstick flash` and `hanstick doctor` run on the board.

It is sent over USB each time. They only carry its answers to the owner, so all three decide alike.
"""

import binascii
import gc
import hashlib
import json
import os
import sys
import time

import esp32
import machine
import network

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MOST_INTERNAL_RAM = 1_000_000  # no chip has this much of its own, and no PSRAM is this small
_JOIN_S = 20

# A running watchdog cannot be stopped, only given more time. If the PC goes away, it restarts.
watchdog = machine.WDT(timeout=120_000)
machine.Timer(0).deinit()  # the loader's, which would end a trial in the middle of the work


def read_json(path: str) -> "dict[str, Any]":
    try:
        with open(path) as file:
            return dict(json.load(file))
    except (OSError, ValueError, TypeError):
        return {}


def chip_of(description: str) -> str:
    """The chip in a text such as "LOLIN_S2_MINI with ESP32-S2FN4R2"."""
    series = description.split(" with ")[-1].lower().replace("-", "")[5:7]
    return "esp32" + (series if series[:1].isalpha() and series[1:].isdigit() else "")


def identify() -> "dict[str, Any]":
    boot = read_json("/boot.json")
    return {
        "machine": os.uname().machine,
        "chip": chip_of(os.uname().machine),
        "micropython": list(sys.implementation.version[:3]),
        "psram": any(area[0] > _MOST_INTERNAL_RAM for area in esp32.idf_heap_info(esp32.HEAP_DATA)),
        "mounted": os.statvfs("/")[0] > 0,
        "boot": boot,
        "installed": read_json("/%s/about.json" % boot.get("slot", "a")),
    }


def obstacle(needs: "dict[str, Any]") -> str:
    """Nothing if hanstick can run here, else the cause."""
    found = identify()
    if found["chip"] != needs["chip"]:
        return "other_chip"
    if found["micropython"] < needs["micropython"]:
        return "old_micropython"
    return "no_psram" if needs["psram"] and not found["psram"] else ""


def unload() -> None:
    """Free the memory of an app that was running."""
    for name in list(sys.modules):
        if getattr(sys.modules[name], "__file__", "")[:3] in ("/a/", "/b/"):
            sys.modules.pop(name).__dict__.clear()  # the stopped app still points to it
    gc.collect()


def remove(path: str) -> None:
    try:
        folder = os.stat(path)[0] & 0x4000
    except OSError:
        return
    if folder:
        for name in os.listdir(path):
            remove(path + "/" + name)
    (os.rmdir if folder else os.remove)(path)


def keep_foreign_program() -> bool:
    """Move aside a main.py that is not hanstick's."""
    if "main.py" not in os.listdir("/") or "boot.json" in os.listdir("/"):
        return False
    os.rename("/main.py", "/main.before-hanstick.py")
    return True


def empty_spare_slot() -> str:
    """The slot that is not the proven one, so that a pulled cable leaves a working stick."""
    boot = read_json("/boot.json")
    slot = "b" if (boot.get("slot") == "a") != ("trial" in boot) else "a"
    remove("/%s/about.json" % slot)
    remove("/" + slot)
    return slot


def write(path: str, first: bool, piece: str) -> None:
    """Add a piece, in base64, to the draft of a file."""
    folder = ""
    for name in path.split("/")[1:-1] if first else ():
        if name not in os.listdir(folder or "/"):
            os.mkdir(folder + "/" + name)
        folder += "/" + name
    with open(path + ".new", "wb" if first else "ab") as file:
        file.write(binascii.a2b_base64(piece))


def commit(path: str, sha256: str) -> bool:
    """The draft takes the file's name only if it reads back right."""
    digest = hashlib.sha256()
    with open(path + ".new", "rb") as file:
        while piece := file.read(512):
            digest.update(piece)
    if digest.digest().hex() != sha256:
        return False
    os.rename(path + ".new", path)
    return True


def radio(txpower: "int | None") -> "Any":
    """The WiFi station, on and idle. While it tries to join, a scan finds nothing."""
    station = network.WLAN(network.STA_IF)
    station.active(True)
    if txpower:
        station.config(txpower=txpower)
    station.disconnect()
    time.sleep_ms(300)
    return station


def networks(txpower: "int | None") -> "list[str]":
    """The names of those in reach, strongest first."""
    try:
        scanned = radio(txpower).scan()
    except (OSError, RuntimeError):  # the name can still be typed, or be given from a phone
        return []
    names = []
    for found in sorted(scanned, key=lambda found: -found[3]):
        try:
            name = found[0].decode()
        except UnicodeError:
            continue
        if name.strip("\0 ") and name not in names:
            names.append(name)
    return names


def join(txpower: "int | None", hostname: str, ssid: str, password: str) -> bool:
    network.hostname(hostname)
    try:
        station = radio(txpower)
        station.connect(ssid, password)
    except (OSError, RuntimeError):  # as for a password that no network can have
        return False
    for _ in range(_JOIN_S * 4):
        if station.isconnected():
            return True
        time.sleep_ms(250)
    return False


def configure(slot: str, changes: "dict[str, Any]") -> "dict[str, Any]":
    sys.path.insert(0, "/" + slot)
    from stick import service  # type: ignore[attr-defined]  # the build adds it

    values = service.configure(changes, {})
    return {
        "name": "hanstick-" + machine.unique_id().hex(),
        "password": values["stick_password"],
        "own_password": bool(values.get("password_hash")),
        "hostname": values["hostname"],
        "ssid": values["wifi_ssid"],
    }


def address() -> "str | None":
    station = network.WLAN(network.STA_IF)
    return str(station.ifconfig()[0]) if station.isconnected() else None


def examine() -> "dict[str, Any] | None":
    """The stopped app's state."""
    app: "Any" = getattr(sys.modules.get("stick.app"), "running", None)
    if not app:
        return None
    try:
        from stick import service  # type: ignore[attr-defined]  # the build adds it
    except ImportError:
        return {"outdated": True}
    return dict(service.examine(app))
