"""Scales that neither the frame nor the model gives, found by physics."""

from .axdr import sizes
from .message import whole

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .message import Message

_PROOFS = 3  # this many frames in a row settle the current's scale for good


def complete(
    scales: "dict[str, Any]",
    fields: "dict[str, Any]",
    message: "Message",
    learned: "dict[str, Any]",
) -> None:
    """Fill in the "V", "A" and "Hz" that are None in `scales`."""
    highest = max(sizes(fields, 12, 32, 52, 72))
    if scales["V"] is None:
        scales["V"] = min(0, 3 - len(str(highest)))  # mains voltage has three digits
    if scales["Hz"] is None:
        scales["Hz"] = min(0, 2 - len(str(max(sizes(fields, 14, 34)))))
    if scales["A"] is not None:
        return
    kamstrup = (message.list_id or "").startswith("Kamstrup")
    fine, coarse = (-3, -2) if kamstrup else (-2, 0)
    nanovolts = highest * 10 ** max(scales["V"] + 9, 0) or 230 * 10**9
    apparent = nanovolts * sum(sizes(fields, 31, 51, 71)) // 10 ** (9 - coarse)
    # With solar power, import on one phase can cancel export on another in the total.
    active = max(sum(sizes(fields, 1, 2)), sum(sizes(fields, 21, 22, 41, 42, 61, 62)))
    squared = whole(active**2 + sum(sizes(fields, 3, 4)) ** 2, 2 * scales.get("W", 0))
    # The coarse scale is right if voltage times current is then 1/2 to 6 times the power.
    # Whole amperes need all phases as evidence: one idle phase at 0.01 A would fit by chance.
    fits = squared < 4 * apparent**2 < 144 * squared and (kamstrup or "71.7.0" in fields)
    proofs = learned.get("proofs", 0)
    if proofs < _PROOFS:
        learned["proofs"] = proofs + 1 if fits else 0
    scales["A"] = coarse if fits or proofs >= _PROOFS else fine
