"""Take hours from the grid company, or from another stick."""

from ...books import importing
from ...books.keeper import Books
from ...system import jobs
from .. import http, rows

_MAX_BODY = 7000
_MONTH_HOURS = 32 * 24


async def answer(request: http.Request, books: Books, now: int) -> None:
    """`now` is 0 while the stick has no clock, as when it is being set up."""
    document = await request.json(_MAX_BODY)
    new = jobs.call(rows.as_records, document, now // 3600)
    recent = bool(new) and max(new) > now // 3600 - _MONTH_HOURS
    counts = await jobs.run(importing.add, books.ledger, new, now // 3600)
    if recent:
        books.rank_soon()
    await request.reply(counts)
