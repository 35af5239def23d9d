"""The hours that the broker has not acknowledged, oldest first."""

import json

from ..books import ledger
from ..system import zone

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..books.keeper import Books


async def oldest(books: "Books") -> "tuple[int, str]":
    """Its number and payload; no payload if the rest is unreadable."""
    for number, hour, drawn, fed, estimated, _ in ledger.read(books, books.acked):
        report = {"start": zone.iso(hour * 3600), "energy_import": drawn, "estimated": estimated}
        if fed is not None:
            report["energy_export"] = fed
        report["number"] = number
        return number, json.dumps(report)
    return books.count - 1, ""
