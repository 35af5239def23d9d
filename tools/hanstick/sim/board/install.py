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


def _configure(slot: str, changes: "dict[str, Any]", unless_set: "dict[str, Any]") -> "Any":
    """With the slot's own code. Earlier releases have no service, and settings in two places."""
    sys.path.insert(0, slot)
    held = os.listdir(slot + "/stick")
    if "service.mpy" in held:
        from stick import service

        return service.configure(changes, unless_set)
    name = "stick.system.settings" if "system" in held else "stick.settings"
    __import__(name)
    settings = sys.modules[name]
    values = settings.load({})
    wanted = {key: value for key, value in unless_set.items() if not values.get(key)}
    wanted.update(changes)
    settings.change(values, wanted)
    return values


def main() -> None:
    image, root, paths, wanted = json.loads(os.getenv("HANSTICK_INSTALL"))
    folder = vfs.VfsPosix(root)
    flash.mount(flash.Flash(image))
    for path in paths:
        _copy(folder, path)
    if wanted:
        with open("/boot.json") as file:
            slot = "/" + json.load(file)["slot"]
        print(json.dumps(_configure(slot, wanted["set"], wanted["fill"])))
