"""Files that survive a power cut at any moment, and damage to one copy."""

import json
import os
from binascii import crc32
from collections.abc import Iterable, Iterator
from typing import Any

from . import files


def create(path: str) -> Any:
    """Open a file for writing, and make its folders if need be."""
    try:
        return open(path, "wb")
    except OSError:
        for folder in [path[:at] for at in range(1, len(path)) if path[at] == "/"]:
            try:
                os.mkdir(folder)
            except OSError:
                pass  # it is there, or opening will fail again and say why
        return open(path, "wb")


def draft(path: str, pieces: Iterable[bytes]) -> None:
    with create(path + ".new") as file:
        for piece in pieces:
            file.write(piece)


def commit(path: str, previous: str = "") -> None:
    """Replace the file by its draft in one step. Its old content moves to `previous`, if given."""
    if previous:
        try:
            os.rename(path, previous)
        except OSError:
            pass  # there is none yet
    os.rename(path + ".new", path)


def save(path: str, document: dict[str, Any]) -> None:
    """Write a line of JSON and a line with its checksum, which littlefs lacks for file data."""

    def pieces() -> Iterator[bytes]:
        check = 0
        for text in files.as_json(document):
            check = crc32(text.encode(), check)
            yield text.encode()
        yield b"\n%08x\n" % check

    draft(path, pieces())
    commit(path, path + ".old")


def load(path: str) -> tuple[dict[str, Any], bool]:
    """The newest whole copy of a document, else an empty one, and whether damage was found."""
    damaged = False
    for ending in "", ".new", ".old":  # ".new" is the newest if the cut came between the renames
        text, _, check = b"".join(files.read(path + ending)).partition(b"\n")
        if check == b"%08x\n" % crc32(text):
            return json.loads(text), damaged
        if ending != ".new":
            try:
                damaged = damaged or bool(os.stat(path + ending))
            except OSError:
                pass
    return {}, damaged


def cause(error: OSError) -> str:
    return "flash_full" if error.args[0] == 28 else "flash_error"  # MicroPython names no ENOSPC
