"""The hours as the owner sees them: the ledger's own, with imported ones for its gaps and guesses.

Imported hours have pages of their own, so the ledger, the broker and earlier releases never meet
them. Page n holds those of the hours from n * 256 on, in order.
"""

import os
from collections.abc import Iterator

from . import records
from .ledger import RECORD, Ledger


def imported(ledger: Ledger) -> Ledger:
    """Only its pages are used. One whose copies differ is mended by the next import."""
    return Ledger(ledger.folder + "-imported", ledger.faults, lambda: None)


def pages(shelf: Ledger) -> list[int]:
    try:
        return sorted({int(name[:5]) for name in os.listdir(shelf.folder) if name[:5].isdigit()})
    except OSError:
        return []


def hour_of(piece: bytes, at: int = 0) -> int:
    return int.from_bytes(piece[at : at + 4], "little")


def pieces_from(ledger: Ledger, hour: int) -> Iterator[bytes]:
    """Records from about that hour on, some at a time."""
    others = _imported_pieces(imported(ledger), hour)
    other = records.following(others)
    for _, own in records.pieces_from(ledger, records.number_before(ledger, hour)):
        # A lost record has hour 0, and what a false clock has booked lies past the end.
        while own and other and not 0 < hour_of(own, len(own) - RECORD) < hour_of(other):
            lead = hour_of(other) - hour_of(own) if hour_of(own) < ledger.end else 1
            if lead < 0:
                size = len(other) if hour_of(other, len(other) - RECORD) < hour_of(own) else RECORD
                yield other[:size]
                other = other[size:] or records.following(others)
            else:
                yield (other if not lead and own[12] & records.ESTIMATED else own)[:RECORD]
                own = own[RECORD:]
                if not lead:
                    other = other[RECORD:] or records.following(others)
        if own:
            yield own
    while other:
        yield other
        other = records.following(others)


def _imported_pieces(shelf: Ledger, hour: int) -> Iterator[bytes]:
    for page in pages(shelf):
        if page >= hour // records.PER_PAGE:
            yield from records.read_page(shelf, page)


def read(ledger: Ledger, hour: int) -> Iterator[records.Hour]:
    """Their `number` means nothing."""
    for piece in pieces_from(ledger, hour):
        yield from records.hours_in(ledger, 0, piece)
