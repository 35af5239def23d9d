"""Propose what a meter sent, given a telegram that went through a log, a forum or an editor."""

import re
from collections.abc import Iterator

from hanstick.capture.lines import COLOUR

# Before DSMR 4, the gas reading stands alone on the line after its unit.
DATA = re.compile(
    rb"\d-\d{1,3}:\d{1,3}\.\d{1,3}\.\d{1,3}(?:[.*]255)?(?:\((?:[^()\r\n]|\(\w*\))*+\))+"
    rb"|\(\d{5}\.\d{2,3}\)"
)
_SPELLED = rb"[<\[{](?:\\[rn]|CR|LF|0[DA])[>\]}]"  # as terminal programs show a line's end
_BREAK = re.compile(rb"(?:%s){1,2}\r*\n?|\r*\n|\r|(?:\\{1,4}[rn]){1,2}|<br ?/?>" % _SPELLED)
_HEADER = re.compile(rb"(/(?=[A-Z][A-Za-z].)|(?<![\w/\\])(?=[A-Z][A-Za-z]{2}\d))(?=([ -~]{4,79}))")
_AFTER_HEADER = re.compile(rb"""["'|]|\d-\d+:\d""")
_EATEN = re.compile(rb"(\(\d+\.\d+)(?=[A-Za-z]+3?\))")


def proposals(text: bytes) -> Iterator[tuple[int, bytes, bool]]:
    """Telegrams that `text` may end with, likeliest first. It ends with the "!".

    Each comes with where it starts, and whether it is plain enough to trust without a checksum.
    They are few, as each is one more chance in 65,536 for a wrong one to pass.
    """
    headers = sorted(
        _HEADER.finditer(text), key=lambda h: (h[2][3:4].isdigit(), h[1], h.start()), reverse=True
    )
    for header in headers[:3]:
        start = header.start()
        first, *lines = _BREAK.split(re.sub(COLOUR.encode(), b"", text[header.end() :]))
        name = b"/" + _AFTER_HEADER.split(first)[0].rstrip()
        if b"\\r" in text or b"\\n" in text:  # a string, which doubles its backslashes
            name = name.replace(b"\\\\", b"\\")
        if data := DATA.findall(b"\n".join([first, *lines])):
            # Without a checksum, every line must be one item in the same surroundings.
            rows = [row for row in lines[1:-1] if row.strip()]
            shapes = {re.sub(rb"[\d ]", b"", DATA.sub(b"\n", row)) for row in rows}
            plain = len(shapes) == 1 and shapes.pop().count(b"\n") == 1
            plain &= bool(header[1]) and not re.search(rb"[^ -~]", b"".join(data))
            name = name.removesuffix(DATA.split(rows[-1])[-1]) if rows else name
            yield start, b"\r\n".join([name, b"", *data, b"!"]), plain
        if lines:
            margin = len(lines[-1]) - 1
            yield start, b"\r\n".join([b"/" + first, *(line[margin:] for line in lines)]), False
            rest = [line.strip() for line in lines if line.strip()]
            yield start, b"\r\n".join([name, b"", *rest]), False


def with_asterisks(telegram: bytes) -> bytes:
    """Forums take the asterisks before units for italics."""
    return _EATEN.sub(rb"\1*", telegram)
