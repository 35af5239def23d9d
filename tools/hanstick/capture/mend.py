"""Give messages back the flags, frame, slash and line ends that a paste has lost.

A checksum confirms each repair, and what has none is passed on as unchecked. Other bytes pass
unchanged. A bounded window is held back, and a message leaves as soon as it is whole.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from hanport.framing import MAX_SIZE, length
from hanstick.capture import telegrams
from hanstick.capture.dumps import HOLE
from hanstick.capture.unicode import is_text
from hanstick.capture.wire import NOTIFICATION, arc, leaves, sealed, x25
from hanstick.sim.encode import LLC, hdlc

_WINDOW = 4 * MAX_SIZE  # a telegram with a log's prefix on each line
_LONGEST_MARK = 24
_ADDRESS = b"[%s]{0,3}+." % re.escape(bytes(range(0, 256, 2)))  # it ends at an odd byte
_MARK = re.compile(
    rb"(?=[\xa0-\xafh\xdb\x0f!])(?=(?P<hdlc>[\xa0-\xaf].%s%s...)|(?P<mbus>h(.)\3h.\xff)"
    rb"|(?P<ciphered>\xdb\x08.{8}(?:\x81.|\x82..)[\x20\x21\x30\x31])|(?P<bare>%s)"
    rb"|(?P<telegram>!(?:[\da-fA-FxX*?]{4}|[\da-fA-F]{0,3}[ \t]{0,9}[\r\n\\\"\x1b<\[{])))"
    % (_ADDRESS, _ADDRESS, NOTIFICATION),
    re.S,
)


class Mended(NamedTuple):
    start: int
    end: int
    data: bytes
    checked: bool = True


class Mender:
    """`literal` bytes were not picked out of text. A `guess` counts only with a checksum."""

    def __init__(self, ignore_checksum: bool, literal: bool, guess: bool) -> None:
        self.edited = False  # whether a message was whole, but did not match its checksum
        self._ignore, self._literal, self._guess = ignore_checksum, literal, guess
        self._framed = False
        self._held = b""
        self._next = 0  # where the search resumes

    def feed(self, piece: bytes, last: bool) -> Iterator[tuple[bytes, bool]]:
        """Stretches of the stream, and whether the checksums in each are the meter's own."""
        data = self._held + piece
        if last and re.search(rb"!\w{0,3}[ \t]*\Z", data[-_LONGEST_MARK:]):
            data += b"\r\n"
        done, resume = 0, len(data) - _LONGEST_MARK
        for mark in _MARK.finditer(data, self._next):
            try:
                found = self._mend(data, done, mark) if mark.start() >= done else None
            except IndexError:  # the rest has yet to come
                resume = min(resume, mark.start())
                continue
            if found:
                yield data[done : found.start], True
                yield found.data, found.checked
                done = found.end
        keep = len(data) if last else max(done, len(data) - _WINDOW)
        yield data[done:keep], True
        self._held, self._next = data[keep:], max(resume - keep, 0)

    def _mend(self, data: bytes, done: int, mark: re.Match[bytes]) -> Mended | None:
        at = mark.start()
        if (head := mark["hdlc"]) and x25(head[:-2]) == head[-2:]:
            self._framed = True
            end = at + max((head[0] & 7) << 8 | head[1], len(head))
            if end > len(data):
                raise IndexError
            start = at - data.endswith(b"~", done, at)
            whole = bool(re.fullmatch(rb"[~\xa0-\xaf]?", data[end : end + 1]))
            return self._frame(start, end, b"~%s~" % data[at:end], whole)
        if head := mark["mbus"]:
            self._framed = True
            end = at + 6 + head[1] + 256 * (head[1] < 6)  # Sagemcom lets the length wrap around
            return self._frame(at, end, data[at:end], data[end - 1] == 0x16)
        if mark["telegram"]:
            return self._telegram(data, max(done, at - _WINDOW), at + 1, mark["telegram"][1:])
        if mark["ciphered"] and not self._framed:
            if (end := sum(length(data, at + 10))) > len(data):
                raise IndexError
            return Mended(at, end, data[at:end])
        if mark["bare"] and not self._framed and not self._guess:
            return self._notification(data, done, at, mark.end("bare"))
        return None

    def _frame(self, start: int, end: int, frame: bytes, whole: bool) -> Mended | None:
        if sealed(frame) == frame:
            return Mended(start, end, frame)
        self.edited |= whole
        return Mended(start, end, sealed(frame), False) if whole and self._ignore else None

    def _notification(self, data: bytes, done: int, at: int, body: int) -> Mended | None:
        try:
            found = leaves(data, body)
            end = found[-1][1].stop
        except ValueError:
            return None
        # What is left of a damaged frame must not pass for a message that never had a checksum.
        llc = data.endswith(LLC, done, at)
        adjoins = at - 3 * llc == done
        if llc and not adjoins or re.match(rb"(?s)[^\x0f].~", data[end : end + 3]):
            return None
        # Noise can spell a list of one number.
        if not adjoins and len(found) < 3:
            return None
        return Mended(at, end, hdlc(LLC + data[at:end][:2000]), False)

    def _telegram(self, data: bytes, floor: int, at: int, tail: bytes) -> Mended | None:
        text, crc = data[floor:at], tail.rstrip(b' \t\r\n\\"\x1b<[{')
        if len(crc) < 4 and re.search(rb"(?<![\\\d])\w!", text[-3:]) or b"(" not in text:
            return None  # an exclamation
        end, line = at + len(tail), crc + b"\r\n"
        untouched = Mended(floor, end, data[floor:end])
        number = int(crc, 16) if re.fullmatch(rb"[\da-fA-F]+", crc) else None
        own_line = text.endswith(b"\n!")
        as_sent = arc(text[text.rfind(b"/") :]) == number if crc else tail[:1] in b"\r\n"
        if own_line and as_sent and (crc or self._literal):
            return untouched
        found = list(telegrams.proposals(text))
        if found and is_text(before := text[: found[0][0]]) and not telegrams.DATA.search(before):
            found = [
                (0, telegram, plain) for _, telegram, plain in found
            ]  # a log's own slashes open no telegram
        for start, telegram, plain in found:
            narrowed = telegram.decode(errors="replace").encode("latin-1", "replace")
            for proposal in {telegram, narrowed}:  # high bytes may have been saved as UTF-8
                if arc(proposal) == number if crc else plain and not self._guess:
                    return Mended(floor + start, end, proposal + line)
        if not crc:
            return untouched._replace(data=text[:-1] + HOLE + b"!\r\n" * own_line)
        if not found or self._guess or not telegrams.DATA.search(found[0][1]):
            return untouched
        self.edited = True
        start, telegram, _ = found[0]
        if self._ignore:
            telegram = telegrams.with_asterisks(telegram)
            line = b"%04X\r\n" % arc(telegram)
        return Mended(floor + start, end, telegram + line, False)
