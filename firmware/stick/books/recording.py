"""Store the ledger's new records, and the pages that have been found damaged."""

import asyncio
import os
from collections.abc import Iterator

from ..system import files, jobs, store
from . import history, importing, records
from .ledger import RECORD, Ledger


async def flush(ledger: Ledger) -> None:
    try:
        while ledger.unsaved:
            page, index = divmod(ledger.saved(), records.PER_PAGE)
            await _write(ledger, page, index, ledger.unsaved[: (records.PER_PAGE - index) * RECORD])
            for name in [] if index else os.listdir(ledger.folder):
                if name[:5].isdigit() and int(name[:5]) <= page - records.PAGES:
                    await asyncio.sleep(0)
                    os.remove(ledger.folder + "/" + name)
            if not index and page:
                # By the hour that began the page before, since the newest may have a false date.
                begun = history.hour_of(records.following(records.read_page(ledger, page - 1)))
                jobs.call(importing.forget_old, ledger, begun)
        for page in list(ledger.damaged):
            await _write(ledger, page, None, b"")
    except OSError as error:
        ledger.faults.note("storage", store.cause(error))


async def _write(ledger: Ledger, page: int, count: int | None, added: bytes) -> None:
    """Keep the page's first `count` records, or all, and add some."""

    def pieces() -> Iterator[bytes]:
        left = (records.PER_PAGE if count is None else count) * RECORD
        for piece in records.read_page(ledger, page):  # it is too long after a write that failed
            yield piece[:left]
            left -= min(len(piece), left)
        for _ in range(0 if count is None else left // RECORD):
            yield bytes(RECORD)
        yield added

    first, second = [records.path_of(ledger, page, copy) for copy in "ab"]
    for path, content in (first, pieces()), (second, files.read(first)):
        await asyncio.sleep(0)
        store.draft(path, content)
        await asyncio.sleep(0)
        store.commit(path)
    ledger.stored(page, len(added))
