"""MicroPython's images: which one to get for a board, and whether a file is one.

The installer makes the same checks, in tools/installer/image.js.
"""

import hashlib
import re
import struct
from dataclasses import dataclass
from pathlib import Path

from hanstick import WrongCall, boards
from hanstick.bundle import OLDEST_MICROPYTHON

VERSION = "1.28.0"  # to get for a board on which none has been run
_SITE = "https://micropython.org"
# By image and variant: the version that has been run in the chip emulator, its day and its SHA-256.
_RUN = {
    "ESP32_GENERIC": (
        "1.28.0", "20260406", "cd7820d02c35d34dd403b44263129c6a511b350aea8446c229890753fe240784"),
    "ESP32_GENERIC_C3": (
        "1.28.0", "20260406", "c749c22b6fe00cb8211a3b227ed6c0ce9babb518fd8f5a661f7496eb878fa895"),
    "ESP32_GENERIC-SPIRAM": (
        "1.27.0", "20251209", "95002cc6efc8d903523d0d6199f1be8fc44427f852b661947fb0ca9bebb7df1f"),
}  # fmt: skip
_MAGIC = b"\xe9"
_PARTITIONS, _PROGRAM, _FILE_SYSTEM = 0x8000, 0x10000, 0x200000  # where they begin in the flash


@dataclass(frozen=True)
class Source:
    name: str
    version: str
    link: str
    sha256: str | None = None  # if it has been run


def source(board: boards.Board) -> Source:
    name = "-".join(board[key] for key in ("image", "variant") if key in board)
    if name not in _RUN:
        return Source(name, VERSION, f"{_SITE}/download/{board['image']}/")
    version, day, sha256 = _RUN[name]
    return Source(name, version, f"{_SITE}/resources/firmware/{name}-{day}-v{version}.bin", sha256)


def advice(board: boards.Board) -> str:
    wanted = source(board)
    checksum = f" (sha256 {wanted.sha256})" if wanted.sha256 else ""
    return (
        f"Get MicroPython {wanted.version} for {wanted.name} as a .bin from {wanted.link}"
        f"{checksum} and add --image FILE, on a new board with --erase."
    )


def check(path: Path, board: boards.Board) -> str:
    """Refuses a file that cannot work. Gives a note on one that has not been run, else nothing."""
    try:
        with path.open("rb") as file:
            data = file.read(_FILE_SYSTEM + 1)
    except OSError as error:
        raise WrongCall(f"cannot read {path}: {error.strerror}.") from None
    if fault := _fault(data, board["chip"]):
        raise WrongCall(f"{path} {fault}. {advice(board)}")
    wanted = source(board)
    if hashlib.sha256(data).hexdigest() == wanted.sha256:
        return ""
    if not wanted.sha256:
        return f"Note: hanstick has not been run on any image for {wanted.name}."
    return (
        f"Note: {path} is not the image to prefer, which is {wanted.link}. "
        "It should work, but a newer one may leave less memory."
    )


def _fault(data: bytes, name: str) -> str:
    chip = boards.CHIPS[name]
    if data[:1] != _MAGIC or data[12:14] != chip.image_id.to_bytes(2, "little"):
        return f"is no image for an {name}"
    if not _whole(data[_PROGRAM - chip.image_offset :]):
        return "is damaged, or is only a part of an image"
    if not (version := re.search(rb"MicroPython v(\d+)\.(\d+)", data)):
        return "is not MicroPython"
    fits = chip.image_offset + len(data) <= _FILE_SYSTEM
    if not fits or _file_system(data[_PARTITIONS - chip.image_offset :]) != _FILE_SYSTEM:
        return "would overwrite or lose the settings and the history"
    if tuple(map(int, version.groups())) < OLDEST_MICROPYTHON:
        return "is older than MicroPython {}.{}".format(*OLDEST_MICROPYTHON)
    return ""


def _file_system(table: bytes) -> int:
    """It begins where the last program's partition ends."""
    entries = struct.iter_unpack("<2sBxII20x", table[:0xC00])
    ends = [start + size for mark, kind, start, size in entries if (mark, kind) == (b"\xaa\x50", 0)]
    return int(max(ends, default=0))


def _whole(program: bytes) -> bool:
    """It has a header, segments that give their own size, padding, and the SHA-256 of all that."""
    end = 24
    try:
        for _ in range(program[1]):
            end += 8 + struct.unpack_from("<I", program, end + 4)[0]
    except (IndexError, struct.error):
        return False
    end += 16 - end % 16
    return hashlib.sha256(program[:end]).digest() == program[end : end + 32]
