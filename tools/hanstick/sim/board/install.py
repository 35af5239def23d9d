"""Copy a folder into a flash image and set settings there, as `hanstick flash` does over USB.

HANSTICK_INSTALL is JSON: the image, the folder, the paths in it in the order to write them, and
settings to "fill" (if unset) and to "set".
"""

import json
import os
import sys

import vfs

from . import flash

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _copy(source: vfs.VfsPosix, path: str) -> None:
    """The renaming leaves longer directory logs, which every later search has to read."""
    folder = ""
    for name in path.split("/")[:-1]:
        if name not in os.listdir(folder or "/"):
            os.mkdir(folder + "/" + name)
        folder += "/" + name
    with source.open("/" + path, "rb") as original, open("/" + path + ".new", "wb") as copy:
        copy.write(original.read())
    os.rename("/" + path + ".new", "/" + path)


def _settings_module(slot: str) -> "Any":
    """The slot's own. The released firmware has it at the top of its package."""
    sys.path.insert(0, slot)
    name = "stick.system.settings" if "system" in os.listdir(slot + "/stick") else "stick.settings"
    __import__(name)
    return sys.modules[name]


def main() -> None:
    image, root, paths, wanted = json.loads(os.getenv("HANSTICK_INSTALL"))
    folder = vfs.VfsPosix(root)
    flash.mount(flash.Flash(image))
    for path in paths:
        _copy(folder, path)
    if wanted:
        with open("/boot.json") as file:
            settings = _settings_module("/" + json.load(file)["slot"])
        values = settings.load({})
        changes = {key: value for key, value in wanted["fill"].items() if not values.get(key)}
        changes.update(wanted["set"])
        settings.change(values, changes)
        print(json.dumps(values))
