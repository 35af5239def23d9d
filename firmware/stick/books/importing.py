"""Store imported hours. They fill gaps and replace guesses, and never change a measured hour."""

import asyncio
import os
from collections.abc import Iterator

from .. import Refusal
from ..system import files, store
from . import history, records
from .ledger import RECORD, Ledger

_MOST_PAGES = records.PAGES + 2  # which hold all that another stick can have kept


async def add(ledger: Ledger, new: dict[int, bytes], now: int) -> dict[str, int]:
    """`new` has a record for each hour, and `now` is the present hour or 0. Raises Refusal."""
    counts, shelf = await _compare(ledger, new), history.imported(ledger)
    forget_old(ledger, now)
    touched = {hour // records.PER_PAGE for hour in new}
    if len(touched.union(history.pages(shelf))) > _MOST_PAGES:  # only a stick without a clock
        raise Refusal("The stick keeps no more than 13 months.", 400)
    try:
        for page in touched:
            await _write(shelf, page, new)
    except OSError as error:
        cause = store.cause(error)
        ledger.faults.note("storage", cause)
        raise Refusal("The hours could not be stored: %s." % cause.replace("_", " "), 507)
    return counts


async def _compare(ledger: Ledger, new: dict[int, bytes]) -> dict[str, int]:
    """Count what each hour would do, and take out those that would do nothing."""
    counts = {"added": 0, "replaced": 0, "kept": 0}
    last = max(new) if new else 0
    for old in history.read(ledger, min(new)) if new else ():
        if old.hour % 32 == 0:
            await asyncio.sleep(0)
        if old.hour > last + 48 and not ledger.set_back:
            break
        if record := new.get(old.hour):
            given = next(records.hours_in(ledger, old.number, record))
            kept = not old.estimated or given == old
            counts["kept" if kept else "replaced"] += 1
            if kept:
                del new[old.hour]
    counts["added"] = max(len(new) - counts["replaced"], 0)
    return counts


async def _write(shelf: Ledger, page: int, new: dict[int, bytes]) -> None:
    first, second = [records.path_of(shelf, page, copy) for copy in "ab"]
    store.draft(first, _merged(shelf, page, new))
    _remove(second)  # its records would no longer stand where the first copy's do
    store.commit(first)
    await asyncio.sleep(0)
    store.draft(second, files.read(first))
    store.commit(second)


def _merged(shelf: Ledger, page: int, new: dict[int, bytes]) -> Iterator[bytes]:
    hours = sorted([hour for hour in new if hour // records.PER_PAGE == page])
    for piece in records.read_page(shelf, page):
        for at in range(0, len(piece), RECORD):
            hour = history.hour_of(piece, at)
            while hours and hours[0] < hour:
                yield new[hours.pop(0)]
            if hour and hour not in new:
                yield piece[at : at + RECORD]
    for hour in hours:
        yield new[hour]


def forget_old(ledger: Ledger, hour: int) -> None:
    """Remove the pages that are too old at this hour."""
    shelf = history.imported(ledger)
    for page in history.pages(shelf):
        if page <= hour // records.PER_PAGE - _MOST_PAGES:
            for copy in "a", "b", "a.new", "b.new":
                _remove(records.path_of(shelf, page, copy))


def _remove(path: str) -> None:
    try:
        os.remove(path)
    except OSError:
        pass  # there is none
