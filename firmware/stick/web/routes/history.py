"""Energy per hour, local day or local month, as JSON or CSV. Rows are streamed."""

import struct
from collections.abc import Iterator

from ... import Refusal
from ...books import history, records
from ...books.ledger import RECORD, Ledger
from ...system import zone
from .. import http

_PERIODS = {"hour": "%04d-%02d-%02dT%02d:00", "day": "%04d-%02d-%02d", "month": "%04d-%02d"}
_CSV = {"Content-Type": "text/csv", "Content-Disposition": 'attachment; filename="history.csv"'}
# The same field of each of a whole piece's records.
_WHOLE = 32
_COLUMN = "<I" + "12xI" * (_WHOLE - 1)
_FLAGS = "<B" + "15xB" * (_WHOLE - 1)


class _Row:
    """The sum of a period's hours, from `first` on. The next period begins at `end`."""

    def __init__(self, first: int, period: str, time_zone: str) -> None:
        year, month, day, _ = local = zone.local(first * 3600, time_zone)[:4]
        self.label = _PERIODS[period] % local[: _PERIODS[period].count("%")]
        self.first, self.end = first, first + 1
        if period == "day":
            self.end = records.day_start(year, month, day + 1, time_zone)
        elif period == "month":
            self.end = records.day_start(year + month // 12, month % 12 + 1, 1, time_zone)
        self.drawn = self.hours = self.guessed = 0
        self.fed: int | None = None
        self.estimated = False

    def add(self, hours: int, drawn: int, fed: int | None, estimated: bool) -> None:
        self.hours += hours
        self.drawn += drawn
        self.fed = self.fed if fed is None else (self.fed or 0) + fed
        self.estimated |= estimated

    def add_whole(self, piece: bytes) -> None:
        """Add a piece of records without a loop over them. A year has 8,760."""
        exports = estimated = False
        for flags in set(struct.unpack_from(_FLAGS, piece, 12)):
            exports |= not flags & records.NO_EXPORT
            estimated |= bool(flags & records.ESTIMATED)
        drawn = sum(struct.unpack_from(_COLUMN, piece, 4))
        fed = sum(struct.unpack_from(_COLUMN, piece, 8)) if exports else None
        self.add(_WHOLE, drawn, fed, estimated)


async def answer(request: http.Request, ledger: Ledger, time_zone: str) -> None:
    period = request.args.get("period", "hour")
    if period not in _PERIODS:
        raise Refusal("period must be hour, day or month.", 400)
    first, end = _date(request, "from", 0, time_zone), _date(request, "to", 1, time_zone)
    rows = _rows(ledger, period, first or 0, end or 1 << 29, time_zone)
    if request.path.endswith(".csv"):
        await request.reply(_as_csv(rows), _CSV)
    else:
        await request.reply(_as_json(rows, period))


def _date(request: http.Request, argument: str, days_later: int, time_zone: str) -> int | None:
    if argument not in request.args:
        return None
    try:
        year, month, day = [int(part) for part in request.args[argument].split("-")]
        midnight = zone.midnight(year, month, day)
        if not 2001 <= year < 2060 or zone.fields(midnight)[:3] != (year, month, day):
            raise ValueError
    except (ValueError, OverflowError):
        raise Refusal(argument + " must be a date such as 2027-01-31.", 400)
    return records.day_start(year, month, day + days_later, time_zone)


def _rows(
    ledger: Ledger, period: str, first: int, end: int, time_zone: str
) -> "Iterator[_Row | None]":
    """Now and then None, at which the other tasks get a turn."""
    row = None
    for piece in history.pieces_from(ledger, first):
        yield None
        if len(piece) == _WHOLE * RECORD:
            hours = struct.unpack_from(_COLUMN, piece)
            earliest, latest = min(hours), max(hours)
            if latest < first or earliest >= end:
                continue
            if row and row.first <= earliest and latest < min(row.end, end):
                row.add_whole(piece)
                continue
        for _, hour, drawn, fed, estimated, placed in records.hours_in(ledger, 0, piece):
            if first <= hour < end:
                if not row or period == "hour" or not row.first <= hour < row.end:
                    yield row
                    row = _Row(hour, period, time_zone)
                row.add(1, drawn, fed, estimated)
                row.guessed = drawn - placed if period == "hour" else 0
    yield row


def _as_json(rows: "Iterator[_Row | None]", period: str) -> Iterator[str]:
    yield '{"period":"%s","rows":[' % period
    form = '%s{"start":"%s","local":"%s","energy_import":%d,%s"estimated":%s,"hours":%d}'
    comma = ""
    for row in rows:
        if row:
            fed = "" if row.fed is None else '"energy_export":%d,' % row.fed
            fed += '"guessed":%d,' % row.guessed if row.guessed else ""
            start, estimated = zone.iso(row.first * 3600), "true" if row.estimated else "false"
            yield form % (comma, start, row.label, row.drawn, fed, estimated, row.hours)
            comma = ","
        else:
            yield ""
    yield "]}"


def _as_csv(rows: "Iterator[_Row | None]") -> Iterator[str]:
    yield "start,local,energy_import_wh,energy_export_wh,estimated,hours\r\n"
    for row in rows:
        if row:
            start, fed = zone.iso(row.first * 3600), "" if row.fed is None else row.fed
            cells = start, row.label, row.drawn, fed, row.estimated, row.hours
            yield "%s,%s,%d,%s,%d,%d\r\n" % cells
        else:
            yield ""
