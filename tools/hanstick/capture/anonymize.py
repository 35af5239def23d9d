"""Rewrite a capture so that its owner can post it.

Only the frames of decoded messages are kept, since damaged ones may hold ids that cannot be found.
A ciphered message is written in clear and without its system title, so no key need be posted.
"""

from collections.abc import Callable

from hanport import Decoder, Message, gcm
from hanport.framing import CIPHERED, HDLC, MBUS, TELEGRAM, Framer, length
from hanstick import Problem
from hanstick.capture.ids import ID_CODE, StandIns
from hanstick.capture.wire import arc, sealed
from hanstick.sim.encode import LLC, hdlc

_BLOCK = 0xE0
_SEGMENT = 2000
Bytes = bytes | bytearray | memoryview
Cells = list[tuple[bytearray, int]]  # for each byte of a message, its frame and its place there


def anonymize(
    stream: bytes, messages: list[Message], new_decoder: Callable[[], Decoder], key: bytes
) -> list[bytes]:
    """The `messages` that `stream` decoded to, each with other ids. Raises Problem if in doubt."""
    rewriter = _Rewriter(new_decoder(), key)
    try:
        for at in range(0, len(stream), 1024):
            rewriter.framer.feed(stream[at : at + 1024])
    except (ValueError, IndexError) as error:
        raise Problem(f"a message cannot be searched for ids ({error}).") from None
    if rewriter.ids.left_in(b"\n".join(rewriter.texts)):
        raise Problem("an id also stands in a place where it cannot be replaced.")
    # Notifications that came without a checksum must not gain one.
    bare = [message.format == "dlms" and not message.checked for message in messages]
    again = new_decoder().feed(b"".join(rewriter.frames))
    if list(map(_facts, again)) != list(map(_facts, messages)):
        raise Problem("with other ids, the capture would not decode to the same values.")
    if any(old.meter_id and old.meter_id == new.meter_id for old, new in zip(messages, again)):
        raise Problem("the meter's id is in a form that cannot be replaced.")
    return [(rewriter.texts if plain else rewriter.frames)[n] for n, plain in enumerate(bare)]


def _facts(message: Message) -> object:
    values = [value for value in message.values.values() if not ID_CODE.fullmatch(value.obis)]
    return message.time, message.list_id, values


class _Rewriter:
    def __init__(self, decoder: Decoder, key: bytes) -> None:
        self.framer = Framer(self._take, lambda cause: None)
        self.ids = StandIns()
        self.texts: list[bytes] = []  # each message as rewritten, and in its frames
        self.frames: list[bytes] = []
        self._decoder, self._key = decoder, key
        self._link: Cells = []
        self._blocks: Cells = []

    def _take(self, kind: int, check: Bytes, body: Bytes) -> bool:
        frame, payload = bytes(check), bytes(body)
        cells: Cells = []
        if kind == TELEGRAM:
            frame = payload + frame + b"\r\n"
        elif kind == CIPHERED:
            frame = self.framer.header + b"\r\n" + frame
        else:
            cells = self._join(bytearray(frame), len(payload))
            payload = bytes(part[at] for part, at in cells)
        # The decoder says which messages are whole, so it must see the gaps as well.
        found = self._decoder.feed(bytes(16 * self.framer.gap) + frame)
        if found:
            self._rewrite(frame if kind == TELEGRAM else payload, cells, found[-1])
        return bool(found) or kind != CIPHERED

    def _join(self, frame: bytearray, size: int) -> Cells:
        """The message that this frame completes, if it does."""
        end = len(frame) - (3 if frame[0] == HDLC else 2)
        start = end - size
        if frame[0] == MBUS:
            first, last = not frame[6] & 15, bool(frame[6] & 16)
        else:
            first, last = frame.startswith((LLC, b"\xe6\xe6\x00"), start), not frame[1] & 8
            start += 3 * first
        self._link = ([] if first else self._link) + [(frame, at) for at in range(start, end)]
        if not last:
            return []
        cells, self._link = self._link, []
        head = bytes(part[at] for part, at in cells[:10])
        if len(head) < 7 or head[0] != _BLOCK:
            return cells
        self._blocks = ([] if head[2:4] == b"\0\1" else self._blocks) + cells[length(head, 6)[1] :]
        return self._blocks if head[1] & 128 else []

    def _rewrite(self, text: bytes, cells: Cells, message: Message) -> None:
        if text[0] == CIPHERED:
            text, cells = self._decipher(text), []
        if message.format == "p1":
            if text[0] != TELEGRAM:  # Polish meters send the header in clear
                text = b"%s\r\n\r\n%s\r\n!" % (self.framer.header, text.strip())
            body, _, crc = text.partition(b"\n!")
            text = self.ids.telegram(body + b"\n!")
            frames = [text + b"%04X" % arc(text) * crc[:1].isalnum() + b"\r\n"]
        elif cells:
            text = self.ids.notification(text, message)
            for (frame, at), byte in zip(cells, text):
                frame[at] = byte
            frames = [sealed(bytes(frame)) for frame in {id(f): f for f, _ in cells}.values()]
        else:
            text = self.ids.notification(text, message)
            data, starts = LLC + text, range(0, len(LLC + text), _SEGMENT)
            frames = [hdlc(data[at : at + _SEGMENT], more=at != starts[-1]) for at in starts]
        self.texts.append(text)
        self.frames.append(b"".join(frames))

    def _decipher(self, apdu: bytes) -> bytes:
        at = length(apdu, 10)[1]
        text = apdu[at + 5 : -12] if apdu[at] & 0x10 else apdu[at + 5 :]
        nonce = apdu[2:10] + apdu[at + 1 : at + 5]
        return gcm.crypt(self._key, nonce, text) if apdu[at] & 0x20 else text
