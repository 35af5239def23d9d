"""Listen on a serial port, and find its settings as the stick does."""

import errno
import os
import re
import stat
import time
from collections.abc import Callable, Iterator
from typing import Any

from hanport import Message
from hanstick import Problem
from hanstick.capture.attempt import Attempt
from hanstick.capture.diagnosis import diagnose
from stick.meter.search import LINES, Search

LINE = re.compile(r"([1-9]\d{2,6})-([78])([NEO])([12])")
_CABLE_LINES = tuple(line for line in LINES if LINE.fullmatch(line))  # a PC cannot invert
_SILENCE_MS = 15_000  # every meter speaks within ten seconds
_NOISE_MS = 60_000
SILENT = (
    "Nothing arrives. Check the cable, that the grid company has opened the meter's port, "
    "and on a P1 port that the request pin is high."
)


def is_port(name: str) -> bool:
    if re.fullmatch(r"(\\\\\.\\)?COM\d+", name, re.I) and os.name == "nt":
        return True
    try:
        if name in ("-", "/dev/stdin", os.devnull) or not stat.S_ISCHR(os.stat(name).st_mode):
            return False
    except OSError:
        return False
    return bool(re.search("tty|pts|cu|rfcomm", os.path.realpath(name)))


class Listener:
    """Decides on the line settings from what is heard. Times are milliseconds since the start."""

    def __init__(self, attempt: Attempt, line: str | None, say: Callable[[str], None]) -> None:
        self._attempt = attempt
        self._say = say
        self._said: set[str] = set()
        self._lines = (line,) if line else _CABLE_LINES
        self._search = Search(None, self._lines)
        self._proven: int | None = None  # when the current setting last proved right
        self._doubtful: list[Message] = []
        self._began: int | None = None  # when the first byte came

    @property
    def line(self) -> str:
        return self._search.line

    def hear(self, data: bytes, now: int) -> list[Message]:
        proofs = self._attempt.proofs
        messages = self._attempt.feed(data)
        if data:
            self._search.heard(now)
            self._began = now if self._began is None else self._began
        if messages or self._attempt.proofs > proofs:
            unproven = self._proven is None and len(self._lines) > 1
            messages, self._doubtful = self._doubtful + messages, []
            if unproven and len(messages) == 1 and not messages[0].checked:
                self._search.promising()
                self._doubtful = messages
                return []
            self._proven = now
            self._once(f"Receiving at {self.line}.")
        elif self._proven is None:
            if self._search.step(now):
                self._doubtful = []
        elif data and now - self._proven > _NOISE_MS:
            self._search, self._proven = Search(self.line, self._lines), None
        self._advise(now)
        return messages

    def _advise(self, now: int) -> None:
        if self._began is None:
            if now > _SILENCE_MS:
                self._once(SILENT)
        elif not self._attempt.messages:
            # Parts of a long message are intact too, so give the rest time to come.
            patience = _NOISE_MS if self._proven is None else _SILENCE_MS
            if now - self._began > patience and "diagnosis" not in self._said:
                self._said.add("diagnosis")
                self._say(diagnose(self._attempt))

    def _once(self, text: str) -> None:
        if text not in self._said:
            self._said.add(text)
            self._say(text)


def listen(
    name: str, attempt: Attempt, line: str | None, say: Callable[[str], None]
) -> Iterator[list[Message]]:
    """Messages as they arrive, until the port goes away."""
    import serial

    listener = Listener(attempt, line, say)
    try:
        port = serial.Serial(name, timeout=0.1, exclusive=True)
    except serial.SerialException as error:
        advice = "Check the name, and close other programs that use it."
        if error.errno == errno.EACCES:
            advice = "Join the group that owns it (often dialout), and log in again."
        reason = os.strerror(error.errno) if error.errno else error
        raise Problem(f"cannot open {name}: {reason}. {advice}") from None
    with port:
        current = listener.line
        _configure(port, current)
        say(f"Listening on {name}. Stop with Ctrl-C.")
        start = time.monotonic()
        while True:
            try:
                data = port.read(port.in_waiting or 1)
            except OSError:
                say(f"{name} was disconnected.")
                return
            yield listener.hear(data, int((time.monotonic() - start) * 1000))
            if listener.line != current:
                current = listener.line
                _configure(port, current)


def _configure(port: Any, line: str) -> None:
    baud, frame = line.split("-")
    settings = {"baudrate": int(baud), "bytesize": int(frame[0]), "parity": frame[1]}
    for name, value in {**settings, "stopbits": int(frame[2])}.items():
        try:
            setattr(port, name, value)
        except Exception as error:  # termios.error has no narrower base, and Windows lacks it
            # Virtual ports refuse parity and seven bits, and need neither.
            if error.args[:1] != (errno.EINVAL,):
                raise Problem(f"{port.name} cannot be set to {line}: {error}") from None
