"""Find intact frames in a stream that is cut anywhere and damaged at will.

A plausible header opens a candidate, and the search goes on inside it. The first candidate to end
with a good checksum wins, so a damaged frame never delays or swallows the next one. With few
candidates open, each of bounded size, time is linear and memory flat on any input.

The bytes are copied once, into a buffer that can be searched. A binary frame is handed on as a view
of that buffer, and a telegram is cut out of it, since its reader must search it too.
"""

import sys

from .crc import ARC, X25, crc16

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    Bytes = bytes | bytearray | memoryview

MAX_SIZE = 4096
# A frame's kind is its first byte.
HDLC = 0x7E
MBUS = 0x68
CIPHERED = 0xDB
TELEGRAM = 0x2F
_UNTITLED = 0  # Polish meters follow a telegram's header with a ciphered frame that lacks its title

_MARKS = b"\x7e\x68\xdb/\\!"
_UNCHECKED = (CIPHERED, _UNTITLED)
_MAX_OPEN = 3
_INTACT = 0xF0B8  # the X-25 CRC of any data followed by its check


def length(data: "Bytes", at: int) -> "tuple[int, int]":
    """The DLMS length written at `at`, and where it ends."""
    first = data[at]
    if first < 0x80:
        return first, at + 1
    end = at + first - 0x7F
    return int.from_bytes(data[at + 1 : end], "big"), end


def _measure(data: bytes, at: int) -> "tuple[int, int] | None":
    """Where a binary frame that starts at `at` ends, and where its header does.

    Raises IndexError while too few bytes have come to tell.
    """
    kind = data[at]
    second = data[at + 1]
    if kind == HDLC and second >> 4 == 10:
        end = at + 2 + ((second & 7) << 8 | data[at + 2])
        check = at + 4
        addresses = 0
        while addresses < 2 and check < at + 12:  # an address ends at an odd byte
            addresses += data[check - 1] & 1
            check += 1
        if check + 2 > len(data):
            raise IndexError
        if end > check + 5 and crc16(X25, 0xFFFF, data[at + 1 : check + 2]) == _INTACT:
            return end, check + 2
    elif kind == MBUS and data[at + 2] == second and data[at + 3] == MBUS and data[at + 5] == 255:
        # Sagemcom T210-D lets the length wrap around.
        return at + 6 + second + (256 if second < 6 else 0), at + 6
    elif kind == _UNTITLED or kind == CIPHERED and second == 8:
        at += 1 if kind == _UNTITLED else 10
        if 0x80 < data[at] < 0x83:
            size, security = length(data, at)
            if data[security] & 0xEE == 0x20:
                return security + size, security + 1
    return None


def _header(data: bytes, at: int) -> bytes:
    """The rest of the line if it can be a telegram's identification, or else nothing."""
    for end in range(at + 1, at + 80):
        byte = data[end]
        # A bracket closes a data line, and no maker's code holds a slash.
        if not 31 < byte < 127 or byte == 0x29 or byte == TELEGRAM and end < at + 5:
            return data[at:end] if (byte == 10 or byte == 13) and end > at + 3 else b""
    return b""


class Framer:
    """Calls `deliver(kind, frame, payload)` for each intact frame and `count(cause)` for the rest.

    A bare ciphered frame has no checksum of its own, so there `deliver` says if it was intact.
    """

    def __init__(
        self, deliver: "Callable[[int, Bytes, Bytes], bool]", count: "Callable[[str], None]"
    ) -> None:
        self._deliver = deliver
        self._count = count
        self._data = b""
        self._next = 0  # the first byte not yet examined
        self._floor = 0  # the end of the latest intact frame
        self._spans: "list[tuple[int, int, int]]" = []  # binary candidates: end, start, header size
        self._texts: "list[int]" = []  # telegram candidates: start
        self._sealed = b""  # the header of a meter that is known to send a CRC
        self.header = b""  # the latest telegram header
        self.gap = False  # whether a frame may be missing before the one being delivered

    def feed(self, chunk: "Bytes") -> None:
        data = self._data = self._data + chunk
        marks = []
        wanted = bytearray(1)
        for mark in _MARKS:
            wanted[0] = mark
            at = data.find(wanted, self._next)
            while at >= 0:
                marks.append(at)
                at = data.find(wanted, at + 1)
        marks.sort()
        self._next = len(data)
        for at in marks:
            if self._spans or self._texts:
                self._settle(at + 1)
            try:
                if at >= self._floor:
                    self._examine(at)
            except IndexError:  # the bytes that decide have yet to come
                self._next = at
                break
        self._settle(len(data))
        # Drop the bytes that no candidate needs.
        spans = self._spans
        texts = self._texts
        used = min(self._next, spans[0][1] if spans else len(data), *texts)
        if not used:
            return
        self._data = data[used:]
        self._next -= used
        self._floor = max(self._floor - used, -99)
        for index, start in enumerate(texts):
            texts[index] = start - used
        for index, (end, start, header_size) in enumerate(spans):
            spans[index] = end - used, start - used, header_size

    def _examine(self, at: int) -> None:
        data = self._data
        texts = self._texts
        kind = data[at]
        if kind == 0x21:
            if texts and data[at - 1] == 10:
                self._end_telegram(at + 1)
        elif kind == TELEGRAM or kind == 0x5C:
            # Some Star meters garble "/STR5", the five bytes before "\2MSZ".
            if (header := _header(data, at)) and (
                kind == TELEGRAM or header.startswith(b"\\2MSZ") and at - 5 not in texts
            ):
                self._open_telegram(at, header)
        elif measured := _measure(data, at):
            self._open_frame(at, *measured)

    def _open_telegram(self, at: int, header: bytes) -> None:
        body = at + len(header) + 2
        body += 2 * (self._data[body] == 13)  # the empty line
        measured = self._data[body] == _UNTITLED and _measure(self._data, body)
        self.header = header
        if measured:
            self._open_frame(body, *measured)
        else:
            self._texts.append(at)
            self._trim(_MAX_OPEN)

    def _open_frame(self, at: int, end: int, header_end: int) -> None:
        if self._spans:  # as happens anyway when the header comes byte by byte
            self._settle(header_end - 1)
        if at < self._floor:
            return
        if self._data[at] in _UNCHECKED:
            for span in self._spans:
                if self._data[span[1]] not in _UNCHECKED:
                    return  # it is the payload of another frame
            self._texts.clear()  # a header in clear belongs to this frame
        if end - at > MAX_SIZE:
            self._count("too_long")
        else:
            self._spans.append((end, at, header_end - at))
            self._trim(_MAX_OPEN)

    def _settle(self, until: int) -> None:
        """Judge the candidates that end within the first `until` bytes."""
        while self._texts and min(until, self._next + 1) - self._texts[0] > MAX_SIZE:
            self._texts.pop(0)
            self._count("too_long")
        while self._spans and (span := min(self._spans))[0] <= until:
            self._spans.remove(span)
            end, start, header_size = span
            frame: "Bytes" = memoryview(self._data)[start:end]
            if sys.implementation.name == "cpython":  # where a copy is quicker to read
                frame = self._data[start:end]
            if frame[0] == _UNTITLED:
                frame = b"\xdb\x08" + bytes(8) + frame[1:]
            kind = frame[0]
            self.gap = start - self._floor > 8
            if kind == HDLC:
                intact = frame[-1] == HDLC and crc16(X25, 0xFFFF, frame[1:-1]) == _INTACT
                payload = frame[header_size:-3]
            elif kind == MBUS:
                intact = frame[-1] == 0x16 and sum(frame[4:-2]) & 255 == frame[-2]
                payload = frame[9:-2]
            else:
                intact = True
                payload = frame
            if not intact:
                self._count("checksum")
            elif self._deliver(kind, frame, payload):
                self._floor = end - 1  # neighbours may share a flag
                self._trim(0)

    def _end_telegram(self, at: int) -> None:
        data = self._data
        texts = self._texts
        end = at
        while end < at + 4 and data[end] > 13:
            end += 1
        digits = data[at:end].upper()
        for start in reversed(texts):
            text = data[start:at] if data[start] == TELEGRAM else b"/STR5" + data[start:at]
            header = _header(text, 0)
            if not digits:
                if header == self._sealed or max(text) > 126:
                    continue
            elif digits == b"%0*X" % (len(digits), crc16(ARC, 0, text)):  # zeros may be left out
                self._sealed = header
            else:
                continue
            del texts[texts.index(start) :]
            self._deliver(TELEGRAM, digits, text)
            self._floor = end
            self._trim(0)
            return
        self._count("checksum")
        texts.pop()
        while texts:
            texts.pop()
            self._count("truncated")

    def _trim(self, keep: int) -> None:
        for candidates in self._spans, self._texts:
            while len(candidates) > keep:
                candidates.pop(0)
                self._count("truncated")
