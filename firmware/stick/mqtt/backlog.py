"""The hours that the broker has not acknowledged, oldest first."""

import json

from ..books import records
from ..books.ledger import Ledger
from ..system import zone


def oldest(ledger: Ledger, acked: int) -> tuple[int, str]:
    """Its number and payload; no payload if the rest is unreadable."""
    for number, hour, drawn, fed, estimated, _ in records.read(ledger, acked):
        report = {"start": zone.iso(hour * 3600), "energy_import": drawn, "estimated": estimated}
        if fed is not None:
            report["energy_export"] = fed
        report["number"] = number
        return number, json.dumps(report)
    return ledger.count - 1, ""
