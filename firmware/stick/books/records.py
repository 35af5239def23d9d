"""Finished hours on flash: numbered records in pages of one flash block, each page kept twice.

Age is counted in records, not dates, so no clock can make the stick forget its history. This
makes and reads them, and `recording` stores them.
"""

import json
import struct
from binascii import crc32
from collections import namedtuple
from collections.abc import Iterator

from ..system import files, zone
from .ledger import RECORD, Ledger

# Amounts are Wh. `fed` is None without an export counter. `placed` is the part of `drawn` that is
# known to belong in this hour, and so can make a peak.
Hour = namedtuple("Hour", ("number", "hour", "drawn", "fed", "estimated", "placed"))

PER_PAGE = 256
ESTIMATED = 1
NO_EXPORT = 2
_PARTS = 63  # the other six bits of the flags say how many of these are not placed
PAGES = 39  # 38 full pages are 405 days
_MOST = 0xFFFFFFFF


def add(
    ledger: Ledger, hour: int, drawn: int, fed: int | None, estimated: bool, guessed: int = 0
) -> None:
    ledger.add(hour, make(hour, drawn, fed, estimated, guessed))


def make(hour: int, drawn: int, fed: int | None, estimated: bool, guessed: int) -> bytes:
    """`guessed` is the part of `drawn` that may belong in another hour."""
    flags = (ESTIMATED if estimated else 0) | (NO_EXPORT if fed is None else 0)
    if guessed:
        flags |= (2 * _PARTS * guessed + drawn) // (2 * drawn) << 2
    fields = struct.pack("<IIIB", hour, min(drawn, _MOST), min(fed or 0, _MOST), flags)
    return _seal(fields)


def _seal(fields: bytes) -> bytes:
    return fields + struct.pack("<I", crc32(fields))[:3]


def _record(piece: bytes, at: int) -> bytes:
    """Nothing if it is missing or damaged."""
    record = piece[at : at + RECORD]
    return record if record == _seal(record[:13]) else b""


def day_start(year: int, month: int, day: int, time_zone: str) -> int:
    """In hours since 1970."""
    utc = zone.midnight(year, month, day)
    return (utc - zone.offset(utc - 7200, time_zone)) // 3600


def number_before(ledger: Ledger, hour: int) -> int:
    """A record that is not later than `hour`'s. There is about one an hour, or fewer."""
    return ledger.count - (ledger.end - hour) - ledger.set_back - 48


def pieces_from(ledger: Ledger, number: int) -> Iterator[tuple[int, bytes]]:
    """The records from about `number` on, some at a time, with the number of the first of them."""
    saved, unsaved = ledger.saved(), ledger.unsaved
    number = max(number, ((saved - 1) // PER_PAGE - PAGES + 1) * PER_PAGE, 0)
    for page in range(number // PER_PAGE, (saved + PER_PAGE - 1) // PER_PAGE):
        first = page * PER_PAGE
        for piece in read_page(ledger, page):
            piece = piece[: max(saved - first, 0) * RECORD]
            if piece and first + len(piece) // RECORD > number:
                yield first, piece
            first += len(piece) // RECORD
        if first < min(saved, (page + 1) * PER_PAGE):
            ledger.faults.note("storage", "hours_lost")
    for at in range(0, len(unsaved), files.PIECE):
        yield saved + at // RECORD, unsaved[at : at + files.PIECE]


def hours_in(ledger: Ledger, number: int, piece: bytes) -> Iterator[Hour]:
    for at in range(0, len(piece), RECORD):
        if record := _record(piece, at):
            hour, drawn, fed, flags = struct.unpack_from("<IIIB", record)
            fed = None if flags & NO_EXPORT else fed
            placed = drawn - drawn * (flags >> 2) // _PARTS
            yield Hour(number + at // RECORD, hour, drawn, fed, bool(flags & ESTIMATED), placed)
        else:
            ledger.faults.note("storage", "hours_lost")


def read(ledger: Ledger, number: int) -> Iterator[Hour]:
    for first, piece in pieces_from(ledger, number):
        skipped = max(number - first, 0)
        yield from hours_in(ledger, first + skipped, piece[skipped * RECORD :])


def read_page(ledger: Ledger, page: int) -> Iterator[bytes]:
    """A page's records, in pieces. Where its copies differ, each mends the other."""
    first, second = [files.read(path_of(ledger, page, copy)) for copy in "ab"]
    empty = 0  # bytes without a record, which count only if one follows
    while True:
        piece, other = following(first), following(second)
        if not (piece or other):
            return
        if piece != other:
            piece = _mend(ledger, piece, other)
            ledger.mend(page)
        if piece and empty:
            for at in range(0, empty, files.PIECE):
                yield bytes(min(empty - at, files.PIECE))
        empty = files.PIECE - len(piece) + (0 if piece else empty)
        if piece:
            yield piece


def following(pieces: Iterator[bytes]) -> bytes:
    """The next piece, or nothing."""
    for piece in pieces:
        return piece
    return b""


def _mend(ledger: Ledger, first: bytes, second: bytes) -> bytes:
    mended = b""
    for at in range(0, files.PIECE, RECORD):
        if record := _record(first, at) or _record(second, at):
            mended += bytes(at - len(mended)) + record
    if mended != first or not mended.startswith(second):  # a power cut only leaves b behind
        ledger.faults.note("storage", "ledger_restored")
    return mended


def path_of(ledger: Ledger, page: int, copy: str) -> str:
    return "%s/%05d.%s" % (ledger.folder, page, copy)


def oldest(ledger: Ledger, acked: int) -> tuple[int, str]:
    """The number and `hour` payload of the first unsent record. No payload if all are lost."""
    for number, hour, drawn, fed, estimated, _ in read(ledger, acked):
        report = {"start": zone.iso(hour * 3600), "energy_import": drawn, "estimated": estimated}
        if fed is not None:
            report["energy_export"] = fed
        report["number"] = number
        return number, json.dumps(report)
    return ledger.count - 1, ""
