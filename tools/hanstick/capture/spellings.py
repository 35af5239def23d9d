"""The ways in which text spells bytes, and where on a line they stand.

Nothing here knows a log format. A line's longest run of one spelling is its data, and a run too
short to tell from a word counts if the text around it is like that around the latest long one.
"""

import base64
import re
from collections.abc import Callable
from functools import cache, lru_cache
from itertools import takewhile
from typing import NamedTuple

from hanstick.capture.dumps import HOLE

CROSSED_OUT = b"X"

_DATE = r"\d{4}-\d\d-\d\d"
_TIME = r"(?<!\w\w:)(?<!\d)\d\d?:\d\d:\d\d(?![:\da-fA-F])(?:\.\d+|,\d{3}\b)?"
_STAMP = re.compile(rf"(?!^[\d:]+$)(?:(?:{_DATE}[T ])?{_TIME}|{_DATE}(?!-))")
_COMMA = r"""[\s,;\x80-\xff]++|['"],\s*+['"]| ?\| ?"""  # beyond ASCII are no-break spaces
_GROUP = r"(?:0x|\\x|\$)?+(?:\d[g-z]|[g-z]\d|(?:[\da-f]|xx++|\*\*|\?\?)++|\.\.(?= ))(?!\w)"
_BYTES = re.compile(r"[\da-f]|(?:[\da-fx*?]{2})+")  # any other group is a slip
_NUMBER = r"-?\d{1,3}(?![\w.:])"
_ESCAPE = re.compile(r"\\(?:(?:x|u00)([0-9a-fA-F]{2})|([0-3]?[0-7]{1,2})|(.))")
_VARYING = bytes(range(33)) + b"0123456789"
_CONTROLS = dict(zip("abtnvfre", "\a\b\t\n\v\f\r\x1b"))


def _hexadecimal(run: str) -> bytes:
    """A lone digit is a byte too: Arduino's print(byte, HEX) leaves out the leading zero."""
    digits = "".join(g.zfill(2) if _BYTES.fullmatch(g) else HOLE.hex() for g in _groups(run))
    if re.search("[x*?]", digits):
        digits = re.sub("..", lambda p: CROSSED_OUT.hex() if {*p[0]} & {*"x*?"} else p[0], digits)
    return bytes.fromhex(digits)


def _groups(run: str) -> list[str]:
    return re.findall(r"[\da-z*?]+", re.sub(r"\b0x(?!x)|\\x", " ", run.lower().replace("..", "xx")))


def slip(text: bytes) -> int | None:
    """The number of the first line that is nearly hexadecimal, but not quite."""
    for number, line in enumerate(text.splitlines(), 1):
        run = _runs(HEX, line.decode("latin-1"))[1]
        if run and 2 * len(run[0]) > len(line) and not all(map(_BYTES.fullmatch, _groups(run[0]))):
            return number
    return None


def _decimal(run: str) -> bytes:
    numbers = map(int, re.findall(r"-?\d+", run))
    return bytes(n & 255 if -129 < n < 256 else HOLE[0] for n in numbers)  # Java's are signed


def _base64(run: str) -> bytes:
    run = run.replace("\\", "")  # JSON may escape the slash
    return base64.urlsafe_b64decode(run + "==") if len(run) % 4 != 1 else HOLE


def unescape(text: str) -> bytes:
    """What a string means in Python, C or JSON."""

    def character(escape: re.Match[str]) -> str:
        if escape[3]:
            return _CONTROLS.get(escape[3], escape[3])
        return chr(int(escape[1], 16) if escape[1] else int(escape[2], 8))

    return _ESCAPE.sub(character, text).encode("latin-1")


class Spelling(NamedTuple):
    run: str
    long: str  # found in a run that is surely data
    to_bytes: Callable[[str], bytes]


HEX = Spelling(
    rf"(?<!\w){_GROUP}(?:(?:{_COMMA}|[:-]|\.(?=\w\w\b)|\]\[|(?=\\x)){_GROUP})*+",
    r"^(?:[^\da-f]*+[\da-f]){14}",
    _hexadecimal,
)
DECIMAL = Spelling(
    rf"(?<![\w.]){_NUMBER}(?:(?:{_COMMA}){_NUMBER})*+", r"^(?:\D*+\d++){6}", _decimal
)
BASE64 = Spelling(r"(?:[a-z\d+/_-]|\\/)++", r"^.{24}", _base64)
STRING = Spelling(
    r"""(?<![ac-z])(?:"(?:\\.|[^"])*+(?:"|$)|'(?:\\.|[^'])*+(?:'|$))""",
    r"\\",
    lambda run: unescape(run[1:].removesuffix(run[0])),
)


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.I | re.A)


@lru_cache(maxsize=4096)  # several readings ask about each line
def _runs(spelling: Spelling, line: str) -> tuple[list[re.Match[str]], re.Match[str] | None]:
    """The first few runs and the last, and the longest of those that are surely data."""
    if spelling is not STRING:
        line = _STAMP.sub("@", line, count=1)  # dates and times look like hexadecimal
    runs = list(_compiled(spelling.run).finditer(line))
    is_long = _compiled(spelling.long).search
    long = (run for run in runs if is_long(run[0]))
    return runs[:20] + runs[20:][-1:], max(long, key=lambda run: len(run[0]), default=None)


def _before(run: re.Match[str]) -> str:
    """What stands before a run, less what varies from line to line."""
    return run.string[: run.start()].encode("ascii", "ignore").translate(None, _VARYING).decode()


def _after(run: re.Match[str]) -> str:
    return re.sub("(?:#|//).*|[^a-zA-Z]+", "", run.string[run.end() :])


class Column:
    """Picks the data out of each line in turn. `skip` numbers before it belong to the prefix."""

    def __init__(self, spelling: Spelling, skip: int = 0) -> None:
        self._spelling, self._skip = spelling, skip
        self._usual = "", ""

    def __call__(self, line: str) -> bytes:
        runs, run = _runs(self._spelling, line)
        if run:
            self._usual = _before(run), _after(run)
        else:
            fitting = self._usual, (self._usual[0], ""), ("", "")
            early = takewhile(lambda run: self._usual[0].startswith(_before(run)), runs)
            run = next((run for run in early if (_before(run), _after(run)) in fitting), None)
        if not run:
            return b""
        words = run[0].split(None, self._skip)[self._skip :] if self._skip else [run[0]]
        return self._spelling.to_bytes("".join(words))


class Wrapped:
    """One long word of hexadecimal, broken anywhere over lines, with or without a hyphen."""

    def __init__(self) -> None:
        self._half = ""

    def __call__(self, line: str) -> bytes:
        found = re.fullmatch(r"\s*+([\da-fA-F]++)\W*+", line)
        digits = self._half + found[1] if found else ""
        self._half = digits[len(digits) & ~1 :]
        return bytes.fromhex(digits[: len(digits) & ~1])


def nth(spelling: Spelling, index: int) -> Callable[[str], bytes]:
    """Picks each line's first or last run, for logs that give a few bytes to a line."""

    def pick(line: str) -> bytes:
        runs = _runs(spelling, line)[0]
        return spelling.to_bytes(runs[index][0]) if runs else b""

    return pick
