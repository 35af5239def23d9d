"""Cut a stream of text into lines of bounded length, without their colour codes."""

import re

COLOUR = r"(?:\x1b|\\033|\\x1[bB]|\\u001[bB]|\\e|\^\[)\[[\d;]*[mK]"

_LONGEST = 256 * 1024
_UNSEEN = re.compile(rf"{COLOUR}|^(?:\xef\xbb\xbf|[,;:-]+)")
_GAP = r"[\s,;:-]*+(?:0x|\\x)?"
_PLAIN_HEX = re.compile(rf"(?:{_GAP}[\da-f]{{2}}(?![\da-f])){{12}}|\s*+[\da-f]{{32}}", re.I)
_PAIRS = re.compile(rf"(?:{_GAP}[\da-f]{{2}})*+", re.I)


class Lines:
    """If `eager`, plain hexadecimal comes out at once, since a live pipe may never end its line."""

    def __init__(self, eager: bool) -> None:
        self._eager = eager
        self._rest = ""
        self._begun = False

    def feed(self, piece: bytes) -> list[str]:
        *lines, rest = (self._rest + piece.decode("latin-1")).replace("\r", "\n").split("\n")
        self._begun = self._eager and (self._begun and not lines or bool(_PLAIN_HEX.match(rest)))
        cut = pairs.end() if self._begun and (pairs := _PAIRS.match(rest)) else 0
        if len(rest) - cut > _LONGEST:  # cut between words, or else between groups of base64
            word = 1 + max(map(rest.rfind, " ,\"'="))
            cut = word if len(rest) - word < 99 else len(rest) - (len(rest) - word) % 4
        self._rest = rest[cut:]
        return [
            _UNSEEN.sub("", line.replace("\xc2\xa0", " ")) for line in (*lines, rest[:cut]) if line
        ]
