"""What `hanstick flash` and `hanstick doctor` run on the board. It is sent over USB each time."""

import gc
import json
import os
import sys

import machine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# A running watchdog cannot be stopped, only given more time. If the PC goes away, it restarts.
watchdog = machine.WDT(timeout=120_000)
machine.Timer(0).deinit()  # the loader's, which would end a trial in the middle of the work


def identify() -> "dict[str, Any]":
    try:
        with open("/boot.json") as file:
            boot = json.load(file)
    except (OSError, ValueError):
        boot = {}
    return {
        "machine": os.uname().machine,
        "micropython": sys.implementation.version[:3],
        "mounted": os.statvfs("/")[0] > 0,
        "boot": boot,
    }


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
