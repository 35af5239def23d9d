"""The table of names (qstrs), which grows by a pool twice as large as the last and never shrinks.

The simulator's names would bring the doublings forward. So the interpreter's table is first given
room for any firmware, and the pools that the chip would need are then allocated as plain buffers.
The names in the chip's ROM are entered beforehand, so that they cost the firmware nothing.
"""

import os
import sys

from . import counters

_FIRST_POOL = 20  # names
_ROOMY_POOL = 2560
_SHARED = 40  # names that a firmware has in common with the simulator, roughly
_MOST_MODULES = 200
_ENTRY = 11  # bytes: a pointer, a hash and a length
_CHIP_ENTRY = 7
_pools: "list[bytearray]" = []
_loaded: "set[object]" = set()
_made = 0  # names made up here
_own = 0


def _count() -> int:
    """How many names there are, but for those made up here. A name's id is its number, tagged."""
    global _made
    _made += 1
    getattr(sys, "~%x" % _made, None)
    return (id("~%x" % _made) >> 3) - _made


def enter_rom() -> None:
    """One at a time, since a list of them all would scatter the simulator's objects."""
    rom, at = str(os.getenv("HANSTICK_ROM")).encode(), 0
    while (end := rom.find(b"\x01", at)) >= 0:
        getattr(sys, rom[at:end].decode(), None)
        at = end + 1


def start() -> None:
    global _own
    while True:
        before = counters.requested()
        _own = _count()
        if counters.requested() - before >= _ROOMY_POOL * _ENTRY:
            break
    _own -= _SHARED
    # The set gets its full size now. If it grew later, it would be charged to the firmware.
    _loaded.update(range(_MOST_MODULES))
    _loaded.difference_update(range(_MOST_MODULES))
    _loaded.update(sys.modules)


def in_firmware() -> int:
    return _count() - _own


def charge() -> None:
    """Call after an import. Counting takes a name, so it is done only for a module that is new."""
    for module in sys.modules if _own else ():
        if module not in _loaded:
            break
    else:
        return
    _loaded.update(sys.modules)
    names = in_firmware()
    while names > _FIRST_POOL * ((1 << len(_pools)) - 1):
        _pools.append(bytearray(_CHIP_ENTRY * _FIRST_POOL << len(_pools)))
