"""Undo UTF-16 and UTF-32, which Windows programs save text in. Other bytes pass unchanged."""

import codecs
from collections.abc import Iterable, Iterator
from itertools import chain

_ENOUGH = 32  # less than the shortest frame, so a live pipe is never kept waiting
_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")


def narrow(pieces: Iterable[bytes]) -> Iterator[bytes]:
    rest = iter(pieces)
    head = b""
    while len(head) < _ENOUGH and (piece := next(rest, None)) is not None:
        head += piece
    encoding = next((name for name in _ENCODINGS if _is_wide(head[:_ENOUGH], name)), None)
    if encoding is None:
        yield head
        yield from rest
        return
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    for piece in chain([head], rest):
        yield decoder.decode(piece).encode()


def is_text(data: bytes) -> bool:
    text = data[:4096].decode(errors="replace")
    return 10 * sum(c.isspace() or c.isprintable() and c != "\ufffd" for c in text) > 8 * len(text)


def _is_wide(head: bytes, encoding: str) -> bool:
    """A byte-order mark alone proves little: line noise often begins FF FE."""
    text = head.decode(encoding, "replace")
    plain = sum(" " <= character <= "~" or character in "\r\n\t" for character in text)
    if text.startswith("\ufeff"):
        return 3 * plain >= len(text) - 1
    return 4 * plain > 3 * len(text)
