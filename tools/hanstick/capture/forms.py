"""Decode a capture whose form is not known: propose readings of it, and let the checksum choose.

All readings run side by side until one gives a message or an intact frame. So nothing is guessed
from the first bytes, a live pipe is never kept waiting, and time is linear.
"""

from collections.abc import Callable, Iterable, Iterator

from hanport import Decoder, Message
from hanstick.capture.attempt import Attempt
from hanstick.capture.diagnosis import diagnose
from hanstick.capture.dumps import Dump
from hanstick.capture.lines import Lines
from hanstick.capture.mend import Mender
from hanstick.capture.spellings import (
    BASE64,
    CROSSED_OUT,
    DECIMAL,
    HEX,
    STRING,
    Column,
    Wrapped,
    nth,
    slip,
    unescape,
)
from hanstick.capture.telegrams import DATA
from hanstick.capture.unicode import is_text, narrow

_PATIENCE = 256 * 1024  # bytes, after which the less likely readings are not worth their time


class Form:
    """One reading of the capture. `spell` gives a line's bytes; without it they are raw."""

    def __init__(
        self,
        decoder: Decoder,
        ignore_checksum: bool,
        spell: Callable[[str], bytes] | None,
        guess: bool = False,
        eager: bool = False,
    ) -> None:
        self.attempt = Attempt(decoder)
        self.mender = Mender(ignore_checksum, spell is None, guess)
        self.stream = b""  # what the decoder got from the latest piece
        self._ignore, self._spell, self._lines = ignore_checksum, spell, Lines(eager)

    def feed(self, piece: bytes, last: bool) -> list[Message]:
        if self._spell:
            piece = b"".join(map(self._spell, self._lines.feed(piece + b"\n" * last)))
        self.stream = b""
        if not piece and not last:
            return []
        self.attempt.note(piece)
        stretches = list(self.mender.feed(piece, last))
        self.stream = b"".join(data for data, _ in stretches)
        messages = []
        for data, checked in stretches:
            for message in self.attempt.decode(data):
                message.checked &= checked and not self._ignore
                messages.append(_without_crossed_out(message) if self._ignore else message)
        return messages


def _without_crossed_out(message: Message) -> Message:
    for name, reading in list(message.values.items()):
        if message.format == "dlms" and 2 * CROSSED_OUT.hex() in f"{reading.digits:x}":
            del message.values[name]
    return message


class Capture:
    def __init__(self, new_decoder: Callable[[], Decoder], ignore_checksum: bool = False) -> None:
        def form(spell: Callable[[str], bytes] | None, **how: bool) -> Form:
            return Form(new_decoder(), ignore_checksum, spell, **how)

        def hexadecimal(line: str) -> bytes:
            row = dump.read(line)
            return column(line) if row is None else row

        dump, column = Dump(), Column(HEX)
        self._raw = form(None)
        self._numbers = [form(hexadecimal, eager=True), form(Column(DECIMAL))]
        texts: list[Callable[[str], bytes]] = [Column(STRING), Column(BASE64)]
        texts.append(lambda line: unescape(line + "\n") * ("\\" in line))
        guesses: list[Callable[[str], bytes]] = [
            *(Column(HEX, skip) for skip in range(3)),
            Column(DECIMAL, 1),
            nth(HEX, 0),
            Wrapped(),
        ]
        guesses += [nth(spelling, -1) for spelling in (HEX, DECIMAL, STRING, BASE64)]
        self._open = [*self._numbers, *map(form, texts), self._raw]  # the first wins a tie
        self._guesses = [form(spell, guess=True) for spell in guesses]
        self._open += self._guesses

    def read(self, pieces: Iterable[bytes]) -> Iterator[list[Message]]:
        for piece in narrow(pieces):
            yield self._feed(piece, last=False)
        yield self._feed(b"", last=True)

    def _feed(self, piece: bytes, last: bool) -> list[Message]:
        binary = len(self._open) > 1 and len(piece) > 999 and not is_text(piece)
        results = {form: form.feed(piece, last) for form in ([self._raw] if binary else self._open)}

        def merit(form: Form) -> tuple[int, int, int]:
            found = results[form]
            checked = sum(message.checked for message in found)
            return checked, sum(len(message.values) for message in found), form.attempt.proofs

        best = max(results, key=merit)
        if any(merit(best)):
            self._open = [best]
        elif self._raw.attempt.size > _PATIENCE:
            self._open = [form for form in self._open if form not in self._guesses]
        return results[best]

    @property
    def form(self) -> Form:
        """The reading that worked, or else the one that came closest."""
        if len(self._open) == 1:
            return self._open[0]
        closest = [form for form in self._open if form.mender.edited]
        # A byte takes up to six characters in a dump, and a title takes some more.
        closest += [f for f in self._numbers if 10 * f.attempt.size > self._raw.attempt.size]
        return closest[0] if closest else self._raw

    @property
    def attempt(self) -> Attempt:
        return self.form.attempt

    def diagnosis(self) -> str:
        text = self._raw.attempt.sample
        unread = len(self._open) > 1 and is_text(text) and not DATA.search(text)
        bad_line = slip(text) if unread else None
        return diagnose(self.attempt, self.form.mender.edited, bad_line, self.form is self._raw)
