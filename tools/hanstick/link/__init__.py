"""The build for boards without PSRAM, which lets the source read as if memory were ample.

`_link` lists the passes. docs/build.md has the rules that they put on device code.
"""

import json
from collections.abc import Mapping

from . import constants, mpy, names, rename, rom, strings
from .cache import cached
from .defer import defer
from .layout import ENTRIES, SERVICE
from .merge import Merged, merge
from .names import Names
from .strip import strip
from .syntax import parse, unparse

__all__ = ["MOST_NAMES", "Names", "interned", "link", "stripped"]

# MicroPython's table doubles at 300 names, which takes 2.2 kB. The loader and the image add 45.
MOST_NAMES = 255


def link(sources: Mapping[str, str]) -> dict[str, bytes]:
    """From each module's text by its full name, the .mpy files and names.json by their path."""

    def make() -> bytes:
        return json.dumps({path: data.hex() for path, data in _link(sources).items()}).encode()

    files = json.loads(cached(dict(sources), make))
    return {path: bytes.fromhex(data) for path, data in files.items()}


def _link(sources: Mapping[str, str]) -> dict[str, bytes]:
    trees = {module: parse(module, sources[module]) for module in sorted(sources)}
    for module, tree in trees.items():
        strip(tree)
        rename.check(module, tree)
    defer(trees)
    constants.fold(trees, lambda ref: ref.module in ENTRIES and not ref.name.startswith("_"))
    looked_up = set().union(*map(rename.looked_up, trees.values()))
    merged = merge(trees)
    renamed = rename.rename(merged.trees, looked_up)
    strings.hoist(merged.trees)

    files = {"stick/__init__.mpy": mpy.compile_text("", "stick")}
    for module, tree in merged.trees.items():
        files[_path(module)] = mpy.compile_tree(tree, module)
    return files | {names.FILE: _names(merged, renamed).to_json()}


def _path(module: str) -> str:
    return module.replace(".", "/") + ".mpy"


def _names(merged: Merged, renamed: dict[str, str]) -> Names:
    core = {
        module: {name: renamed.get(long, long) for name, long in table.items()}
        for module, table in merged.core.items()
    }
    qualified = {long for table in merged.core.values() for long in table.values()}
    return Names(merged.modules, core, {k: v for k, v in renamed.items() if k not in qualified})


def stripped(text: str, name: str) -> str:
    """One module on its own, without docstrings, types and private whole-number constants."""
    tree = parse(name, text)
    strip(tree)
    constants.fold({"<module>": tree}, lambda ref: not ref.name.startswith("_"))
    return unparse(tree)


def interned(files: Mapping[str, bytes]) -> set[str]:
    """The names that a slot adds to the heap's table, once every job has been loaded.

    The service is left out, because it is loaded only when the app has been stopped.
    """
    found = set()
    for path, data in files.items():
        if path.endswith(".mpy") and path != _path(SERVICE):
            # A module's own name is the first in its file, and its path becomes `__file__`.
            found |= mpy.names(data) | {f"/a/{path}"}
    return found - rom.everywhere()
