"""Files and JSON in pieces, which a fragmented heap has room for."""

import json
from collections.abc import Iterator
from typing import Any

PIECE = 512
_LONGEST = 16384


def read(path: str, longest: int = _LONGEST) -> Iterator[bytes]:
    """Unreadable counts as empty."""
    try:
        with open(path, "rb") as file:
            for _ in range(0, longest, PIECE):
                if not (piece := file.read(PIECE)):
                    break
                yield piece
    except OSError:
        pass


def as_json(document: Any) -> Iterator[str]:
    """A key at a time. An object is a dictionary, or a generator of its keys and values."""
    opening = "{"
    for key, value in document.items() if isinstance(document, dict) else document:
        yield "%s%s: " % (opening, json.dumps(key))
        if isinstance(value, dict) or hasattr(value, "send"):
            yield from as_json(value)
        else:
            yield json.dumps(value)
        opening = ", "
    yield "{}" if opening == "{" else "}"
