"""Copy a folder into a flash image and set settings there, as `hanstick flash` does over USB.

HANSTICK_INSTALL is JSON: the image, the folder, the paths in it in the order to write them, and
settings to "fill" (if unset) and to "set".
"""

import io
import json
import os
import sys

import vfs

from . import flash

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class _BufferedFlash(flash.Flash):
    """An install reads the flash half a million times, which is slow with a file."""

    def __init__(self, path: str) -> None:
        super().__init__(path)
        self._image = self._file
        self._file = io.BytesIO(self._image.read(os.stat(path)[6]))

    def save(self) -> None:
        self._image.seek(0)
        self._image.write(self._file.getvalue())


def _copy(source: vfs.VfsPosix, path: str, size: int = -1) -> None:
    """The renaming leaves longer directory logs, which every later search has to read."""
    folder = ""
    for name in path.split("/")[:-1]:
        if name not in os.listdir(folder or "/"):
            os.mkdir(folder + "/" + name)
        folder += "/" + name
    with source.open("/" + path, "rb") as original, open("/" + path + ".new", "wb") as copy:
        copy.write(original.read(size))
    os.rename("/" + path + ".new", "/" + path)


def _grow_pages(source: vfs.VfsPosix, chip: flash.Flash, paths: "list[str]") -> None:
    """Leave the ledger's folder as a stick does that has written its pages hour by hour.

    With the firmware's mount, littlefs keeps a young page inside the folder's own block, and so
    splits that block early and often. Written at once, all 78 would share one, as on no stick.
    """
    vfs.umount("/")
    vfs.mount(vfs.VfsLfs2(chip, readsize=128, mtime=False), "/")
    for page in sorted({path[:-2] for path in paths}):
        for size in 480, 496, 512, 512, -1:
            for path in [path for path in paths if path[:-2] == page]:
                _copy(source, path, size)
    flash.mount(chip)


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
    chip = _BufferedFlash(image)
    flash.mount(chip)
    pages = [path for path in paths if path.startswith("data/") and path[-2:] in (".a", ".b")]
    _grow_pages(folder, chip, pages)
    for path in paths:
        if path not in pages:
            _copy(folder, path)
    if wanted:
        with open("/boot.json") as file:
            slot = "/" + json.load(file)["slot"]
        print(json.dumps(_configure(slot, wanted["set"], wanted["fill"])))
    chip.save()
