"""Replace the ids in a message by stand-ins of the same length and spelling.

Text is replaced unless it is known to be harmless, so an id under an unknown code goes too.
"""

import re

from hanport import Message
from hanstick.capture.wire import NOTIFICATION, STRINGS, leaves

ID_CODE = re.compile(r"(?:\d+:)?(?:(?:96|C)\.1\.\d+|42\.0\.0|0\.0\.\d+)")
_LINE = re.compile(rb"(?m)^([^(\r\n]*)(\([^\r\n]*)")
_LONG_WORD = re.compile(rb"(?<=\()(?!\d{12,17}[WS])[\w-]{10,}(?=\))")
_STAMPED = re.compile(r"1\.[01]\.0|0\.9\.\d+|(?:24|98|99)\..*|\d+\.[2-9]\.\d+")
_SERIAL = re.compile(rb"(?<![\\\d])\d{7,}")  # after a backslash, digits name the model


class StandIns:
    """The same id always gets the same stand-in: a serial number that tells nothing of it."""

    def __init__(self) -> None:
        self.given: dict[bytes, bytes] = {}

    def _text(self, old: bytes) -> bytes:
        if re.fullmatch(rb"(?:[2-7][\dA-Fa-f]){4,}", old):  # ASCII, spelled in hexadecimal
            self.given[old] = self._plain(bytes.fromhex(old.decode())).hex().encode()
        return self._plain(old)

    def _plain(self, old: bytes) -> bytes:
        if old and old not in self.given:
            number = len(self.given) + 1
            choices = ((b"%0*d" % (len(old), n))[-len(old) :] for n in (number, number + 1))
            self.given[old] = next(new for new in choices if new != old)
        return self.given.get(old, old)

    def telegram(self, text: bytes) -> bytes:
        def line(match: re.Match[bytes]) -> bytes:
            code = re.sub(r".*:|[.*]255$", "", match[1].decode("latin-1").strip())
            if code == "96.1.4" and len(match[2]) < 8:  # the Belgian list's version
                return match[0]
            if ID_CODE.fullmatch(code) or code.startswith("96.13."):  # 96.13 is free text
                return match[1] + re.sub(rb"[^()]+", lambda old: self._text(old[0]), match[2])
            if _STAMPED.fullmatch(code) and not code.startswith("24.1."):
                return match[0]
            return match[1] + _LONG_WORD.sub(lambda old: self._text(old[0]), match[2])

        header, _, body = text.partition(b"\n")
        body = _LINE.sub(line, body)
        return _SERIAL.sub(lambda old: self._plain(old[0]), header) + b"\n" + body

    def notification(self, apdu: bytes, message: Message) -> bytes:
        head = re.match(NOTIFICATION, apdu, re.S)
        if not head:
            raise ValueError("no list follows its header")
        found = leaves(apdu, head.end())
        # A code names the leaf after it, but a Swiss list opens with all its codes: as class,
        # code, attribute and index, the first of them for that opening itself.
        codes = [_code(apdu[place]) for _, place in found]
        names = ["", *codes]
        count = 0
        while [tag for tag, _ in found[4 * count : 4 * count + 4]] == [18, 9, 15, 18]:
            count += 1
        if count:
            names = [""] * 4 * count + codes[5 : 4 * count : 4] + [""] * len(found)
        result = bytearray(apdu)
        for (tag, place), code, name in zip(found, codes, names):
            old = apdu[place]
            if tag in STRINGS:
                clock = len(old) == 12 and old[0] in (0, 7, 8, 255) and not ID_CODE.fullmatch(name)
                model = old.rstrip(b"\0 ").decode("latin-1") in (
                    message.list_id,
                    message.meter_type,
                )
                if not (code or clock or model):
                    result[place] = self._text(old)
            elif tag in (5, 6, 18, 20, 21) and ID_CODE.fullmatch(name):
                number = int(self._plain(b"%d" % int.from_bytes(old)))
                result[place] = number.to_bytes(len(old))
        return bytes(result)

    def left_in(self, data: bytes) -> bool:
        """Whether an id is still there. Short ones and placeholders also occur by chance."""
        ids = {old.strip(b"\0 ") for old in self.given.keys() - self.given.values()}
        telling = [old for old in ids if len(old.lstrip(b"0")) > 5 and len(set(old)) > 2]
        text = data.lower()
        return any(old.lower() in text or old.hex().encode() in text for old in telling)


def _code(leaf: bytes) -> str:
    return ".".join(map(str, leaf[2:5])) if len(leaf) == 6 and leaf[5] == 255 else ""
