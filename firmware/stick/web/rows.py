"""Check rows of history as `GET history` gives them, and make records of them."""

from typing import Any

from .. import Refusal
from ..books import records
from ..system import zone

_OLDEST_HOURS = records.PAGES * records.PER_PAGE  # all that another stick can have kept
_MOST_WH = 100_000_000


def as_records(document: dict[str, Any], now: int) -> dict[int, bytes]:
    """By their hour. `now` is the present hour, or 0. The rows are taken out of the document."""
    rows = document.get("rows")
    found: dict[int, bytes] = {}
    if not isinstance(rows, list) or document.get("period", "hour") != "hour":
        raise Refusal("The body must hold rows, as GET history?period=hour gives them.", 400)
    while rows:
        row, place = rows.pop(0), "Row %d " % (len(found) + 1)
        if not isinstance(row, dict) or row.get("hours", 1) != 1:
            raise Refusal(place + "must be one hour.", 400)
        hour = _hour(row.get("start"))
        if not hour or hour in found:
            raise Refusal(place + "needs a start of its own, such as 2027-01-31T23:00:00Z.", 400)
        if now and not now - _OLDEST_HOURS <= hour < now:
            raise Refusal(place + ("has not ended." if hour >= now else "is too old to keep."), 400)
        drawn, fed = row.get("energy_import", -1), row.get("energy_export")
        estimated, guessed = row.get("estimated", False), row.get("guessed", 0)
        if not (_is_wh(drawn) and (fed is None or _is_wh(fed)) and _is_wh(guessed)):
            raise Refusal(place + "needs its energy in whole Wh, from 0 to %d." % _MOST_WH, 400)
        if type(estimated) is not bool or guessed > drawn * estimated:
            raise Refusal(place + "must have estimated as true or false, and true if guessed.", 400)
        found[hour] = records.make(hour, drawn, fed, estimated, guessed)
    return found


def _is_wh(amount: Any) -> bool:
    return type(amount) is int and 0 <= amount <= _MOST_WH


def _hour(start: Any) -> int:
    """Since 1970. It is 0 for anything but a full hour in UTC."""
    try:
        year, month, day, hour = [int(start[at : at + 2]) for at in (2, 5, 8, 11)]
        found = zone.midnight(2000 + year, month, day) // 3600 + hour
        return found if 0 < year < 60 and zone.iso(found * 3600) == start else 0
    except (TypeError, ValueError, KeyError):
        return 0
