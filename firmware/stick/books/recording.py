"""Add finished hours to the ledger."""

import asyncio
import os
import struct

from ..system import files, store
from . import ledger

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from .keeper import Books

_MOST = 0xFFFFFFFF


def add(books: "Books", drawn: int, fed: "int | None", estimated: bool, guessed: int = 0) -> None:
    """Make the record of `books.hour`. It is read as any other, but is stored only by `flush`."""
    flags = (ledger.ESTIMATED if estimated else 0) | (ledger.NO_EXPORT if fed is None else 0)
    if guessed:
        flags |= (2 * ledger.PARTS * guessed + drawn) // (2 * drawn) << 2
    fields = struct.pack("<IIIB", books.hour, min(drawn, _MOST), min(fed or 0, _MOST), flags)
    books.unsaved.extend(ledger.seal(fields))
    books.count += 1


async def flush(books: "Books") -> None:
    """Store the new records, and the pages that have been found damaged."""
    try:
        while books.unsaved:
            page, index = divmod(ledger.count_saved(books), ledger.PER_PAGE)
            size = (ledger.PER_PAGE - index) * ledger.RECORD
            await _write(books, page, index, bytes(books.unsaved[:size]))
            books.unsaved[:size] = b""
            for name in [] if index else os.listdir(books.folder):
                if name[:5].isdigit() and int(name[:5]) <= page - ledger.PAGES:
                    await asyncio.sleep(0)
                    os.remove(books.folder + "/" + name)
        books.unsaved = bytearray()
        for page in list(books.damaged):
            await _write(books, page, None)
        books.damaged.clear()
    except OSError as error:
        books.faults["storage"] = store.cause(error)


async def _write(books: "Books", page: int, count: "int | None", added: bytes = b"") -> None:
    """Keep the page's first `count` records, or all, and add some."""

    def pieces() -> "Iterator[bytes]":
        left = ledger.PER_PAGE * ledger.RECORD if count is None else count * ledger.RECORD
        for piece in ledger.read_page(books, page):  # it is too long after a write that failed
            yield piece[:left]
            left -= min(len(piece), left)
        for _ in range(0 if count is None else left // ledger.RECORD):
            yield bytes(ledger.RECORD)
        yield added

    await asyncio.sleep(0)
    store.draft(ledger.path_of(books, page, "a"), pieces())
    await asyncio.sleep(0)
    store.commit(ledger.path_of(books, page, "a"))
    await asyncio.sleep(0)
    store.draft(ledger.path_of(books, page, "b"), files.read(ledger.path_of(books, page, "a")))
    await asyncio.sleep(0)
    store.commit(ledger.path_of(books, page, "b"))
