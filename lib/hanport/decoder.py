"""The layers in order: frame, reassemble, decipher, read. Each loads when first needed."""

from .framing import CIPHERED, HDLC, TELEGRAM, Framer
from .message import Fault, Message

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from .framing import Bytes

_PIECE = 1024  # a larger chunk is taken in pieces, which bounds the work space
_NOTIFICATION = b"\xe6\xe7\x00\x0f"  # the LLC bytes and the tag


class Decoder:
    """Turns the bytes of one meter into messages.

    `key` and `auth_key` are 16 bytes, or 32 hexadecimal digits. `scales` gives the power of ten
    for "V", "A", "W" or "Wh" where a frame states none. `ratio` is the current transformer's.
    `list_codes` names the values of lists that have no codes, as in ["-,1.7.0,32.7.0:-1"].
    """

    def __init__(
        self,
        key: "bytes | str | None" = None,
        auth_key: "bytes | str | None" = None,
        scales: "dict[str, int] | None" = None,
        ratio: int = 1,
        list_codes: "Sequence[str]" = (),
    ) -> None:
        self.errors: "dict[str, int]" = {}  # what was dropped, by cause
        self.frames = 0  # frames with a good checksum, readable or not
        self.unknown: "dict[int, list[Any]]" = {}  # the latest unknown lists, by their length
        self._key = _key(key)
        self._auth_key = _key(auth_key)
        self._scales = scales or {}
        self._ratio = ratio
        self._list_codes = list_codes
        for text in list_codes:
            from . import named

            named.codes(text)  # which refuses a bad one
        self._framer = Framer(self._take, self._count)
        self._partial: "dict[str, tuple[int, bytes]]" = {}  # kept for segments.py
        self._learned: "dict[str, Any]" = {}  # what earlier messages have shown of this meter
        self._messages: "list[Message]" = []

    def feed(self, chunk: "bytes | bytearray | memoryview") -> "list[Message]":
        """The messages that this chunk completes. Bad bytes are counted, never raised."""
        for start in range(0, len(chunk), _PIECE):
            self._framer.feed(memoryview(chunk)[start : start + _PIECE])
        messages, self._messages = self._messages, []
        return messages

    def _count(self, cause: str) -> None:
        self.errors[cause] = self.errors.get(cause, 0) + 1

    def _take(self, kind: int, frame: "Bytes", payload: "Bytes") -> bool:
        if frame and kind != CIPHERED:
            self.frames += 1
        try:
            message = self._read(kind, frame, payload)
        except (Fault, IndexError) as error:
            self._count(error.args[0] if isinstance(error, Fault) else "malformed")
            return kind != CIPHERED
        if message:
            self._complete(message)
            self._messages.append(message)
        return True

    def _complete(self, message: Message) -> None:
        """Add the totals that the meter leaves out, and the ratio."""
        values = message.values
        for name in [name for name in values if "_t1" in name]:
            if name[-3:] == "_t1" and name[:-3] not in values:
                from . import tariffs

                tariffs.add_total(message, name[:-3])
        if "power_import" not in values and "power_" in "".join(values):
            from . import totals

            totals.add_power(message, self._learned)
        if self._ratio != 1:
            from . import ratio

            ratio.apply(message, self._ratio)

    def _read(self, kind: int, frame: "Bytes", payload: "Bytes") -> "Message | None":
        if kind == TELEGRAM:
            return self._read_clear(payload, bool(frame))
        if kind == HDLC and not (frame[1] & 8 or self._partial) and payload[:4] == _NOTIFICATION:
            payload = payload[3:]  # the usual case: one whole message in clear
        elif kind != CIPHERED:
            from . import segments

            payload = segments.join(self._partial, frame, payload, self._framer.gap, self._count)
            if not payload:
                return None
        if payload[0] == CIPHERED:
            from . import cipher

            header = self._framer.header if kind == CIPHERED else None
            return cipher.read(payload, self._key, self._auth_key, header, self._read_clear)
        if payload[0] != 15:
            raise Fault("malformed")
        return self._read_clear(payload, True)

    def _read_clear(self, payload: "Bytes", checked: bool) -> Message:
        if payload[0] == TELEGRAM:
            from . import p1

            message, odd_lines = p1.read(bytes(payload), checked)
            for _ in range(odd_lines):
                self._count("odd_line")
            return message
        from . import dlms

        return dlms.read(payload, self._scales, self._learned, self._list_codes, self.unknown)


def _key(key: "bytes | str | None") -> bytes:
    raw = bytes.fromhex(key) if isinstance(key, str) else bytes(key or b"")
    if len(raw) not in (0, 16):
        raise ValueError("a key is 16 bytes")
    return raw
