"""Rows that begin with an offset, as xxd, hexdump, od, Wireshark and Format-Hex print them."""

import re

from hanport.framing import MAX_SIZE

HOLE = b"\xff"  # stands for lost bytes: no telegram passes with it, even one without a CRC

_PREFIX = r"(?:\s*|.{0,99}?\s(?=(?:0x)?0))"  # a log's, which ends before a leading zero
_ROW = re.compile(_PREFIX + r"(?:0x)?([0-9a-f]{4,16})(?:(:)\s+|\s+|$)(.*)", re.I)
_GROUPS = re.compile(r"(?:[0-9a-f]{2})+(?: (?:[0-9a-f]{2})+)*(?!\S)", re.I)
_MIDDLE_GAP = re.compile(r"^((?:[0-9a-f]{2} ){8}) (?=[0-9a-f]{2}(?!\S))", re.I)
_SHORT_WORD = re.compile(r" {3,7}((?:[0-9a-f]{2}){1,3})  ", re.I)  # how xxd -e ends
_SHOWN = bytes(byte if 32 <= byte < 127 else 46 for byte in range(256))


class Dump:
    def __init__(self) -> None:
        self._offset = ""  # of the previous row; empty outside a dump
        self._row = b""
        self._radix = 16
        self._squeezed = False
        self._backwards = False

    def read(self, line: str) -> bytes | None:
        """The bytes that this line stands for, or None if it is no part of a dump."""
        if self._offset and line.strip() == "*":
            self._squeezed = True
            return b""
        match = _ROW.match(line)
        if not match:
            return None
        offset, colon, rest = match.groups()
        if not colon:
            rest = _MIDDLE_GAP.sub(r"\1", rest)
        found = _GROUPS.match(rest)
        groups = found[0].split() if found else []
        if len(offset) != len(self._offset):
            if not _opens_dump(offset, bool(colon), groups):
                return None
            self._offset = ""
            self._radix = 8 if len(offset) == 7 and len(groups[0]) == 2 else 16  # od -t x1
        before = self._skipped(offset) if self._offset and int(offset, 16) else b""
        self._offset, self._squeezed = offset, False
        self._row = self._bytes(groups, rest[found.end() :], bool(colon)) if found else b""
        return before + self._row

    def _skipped(self, offset: str) -> bytes:
        """What lies between the previous row and this offset."""
        steps = {16: int(offset, 16) - int(self._offset, 16)}
        if not (offset + self._offset).strip("01234567"):
            steps[8] = int(offset, 8) - int(self._offset, 8)
        if self._squeezed and self._row:
            # A run longer than any message need not be spelt out in full.
            size = min(steps.get(self._radix, steps[16]) - len(self._row), 2 * MAX_SIZE)
            return self._row * (size // len(self._row))
        fitting = [radix for radix, step in steps.items() if step == len(self._row)]
        if fitting:
            self._radix = fitting[0]
        return b"" if fitting else HOLE

    def _bytes(self, groups: list[str], after: str, colon: bool) -> bytes:
        if self._backwards and (short := _SHORT_WORD.match(after)):
            groups.append(short[1])
        straight = bytes.fromhex("".join(groups))
        backwards = b"".join(bytes.fromhex(group)[::-1] for group in groups)
        if not colon:  # hexdump and od print words low byte first
            return backwards
        # So does xxd -e, which only its text column gives away.
        shown = [row.translate(_SHOWN).decode().strip() in after for row in (straight, backwards)]
        if shown[0] != shown[1]:
            self._backwards = shown[1]
        return backwards if self._backwards else straight


def _opens_dump(offset: str, colon: bool, groups: list[str]) -> bool:
    """Plain hex can also begin with a long group, so ask for more than that."""
    if not groups or int(offset, 16) % 2 and not colon:
        return False
    regular = len(groups) > 3 and len(set(map(len, groups))) == 1 and len(groups[0]) < len(offset)
    return colon or regular and (not int(offset, 16) or len(offset) > 5 and offset[0] == "0")
