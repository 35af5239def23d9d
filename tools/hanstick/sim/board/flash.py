"""The flash chip, as a file. Real littlefs lives on it."""

import os

import vfs

from .counters import counts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_BLOCK = 4096
_ERASED = b"\xff" * 256


class Flash:
    """`before(address, data)` sees each write before it happens. An erase has no data."""

    def __init__(
        self,
        path: str,
        before: "Callable[[int, Any], None] | None" = None,
        on_read: "Callable[[], None] | None" = None,
    ) -> None:
        self._on_read = on_read
        self._blocks = os.stat(path)[6] // _BLOCK
        self._file = open(path, "r+b")  # noqa: SIM115
        self._before = before
        self._cells = bytearray(_BLOCK)

    def readblocks(self, block: int, buffer: "Any", offset: int = 0) -> None:
        counts["reads"] += 1
        if self._on_read:
            self._on_read()
        self._file.seek(block * _BLOCK + offset)
        self._file.readinto(buffer)

    def writeblocks(self, block: int, data: "Any", offset: int = 0) -> None:
        if self._before:
            self._before(block * _BLOCK + offset, data)
        self._file.seek(block * _BLOCK + offset)
        cells = self._cells
        self._file.readinto(cells, len(data))
        for at in range(len(data)):
            cells[at] &= data[at]  # only an erase can set a bit
        self._file.seek(block * _BLOCK + offset)
        self._file.write(cells, len(data))

    def ioctl(self, operation: int, block: int) -> int:
        if operation == 6:
            if self._before:
                self._before(block * _BLOCK, b"")
            self._file.seek(block * _BLOCK)
            for _ in range(_BLOCK // len(_ERASED)):
                self._file.write(_ERASED)
        return self._blocks if operation == 4 else _BLOCK if operation == 5 else 0


def mount(flash: Flash) -> None:
    """Make it the only file system. Like the board, format it only if it is blank."""
    start = bytearray(len(_ERASED))
    flash.readblocks(0, start)
    other = bytearray(len(_ERASED))
    flash.readblocks(1, other)
    if start == other == _ERASED:
        vfs.VfsLfs2.mkfs(flash)
    vfs.umount("/")
    vfs.mount(vfs.VfsLfs2(flash), "/")
