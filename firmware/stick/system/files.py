"""Read a file in pieces, which a fragmented heap has room for."""

from collections.abc import Iterator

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
