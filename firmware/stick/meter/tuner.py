"""While the port gives no messages: open the UART, try line settings, and name the trouble.

The trouble is silent, noise, bad_checksums, or why a good frame could not be read.
"""

from typing import Any

from machine import UART, Pin

from hanport import Decoder

from .. import About
from ..system import jobs, settings_file
from ..system.clock import Clock
from ..system.faults import Faults
from . import search
from .port import SLOWEST_S, Port

# A good frame that gives no message, by the decoder's cause.
_UNREADABLE = (
    "no_key", "wrong_key", "no_auth_key", "wrong_auth_key",
    "unknown_list", "malformed", "too_deep", "incomplete",
)  # fmt: skip
_WAITING_S = 30
_REOPEN_S = 60


class Tuner:
    def __init__(
        self, port: Port, about: About, settings: dict[str, Any], clock: Clock, faults: Faults
    ) -> None:
        self._port, self._board = port, about.board
        self._settings, self._clock, self._faults = settings, clock, faults
        self._search: search.Search | None = None
        self._frames = port.decoder.frames
        self._hints = 0
        self._trouble = "noise"
        self._troubled = 0
        self._proved = self._opened = port.good  # when the line last gave a frame, and was opened
        if self._note_errors():
            self._proved = port.heard
        jobs.hold(__name__)

    def close(self) -> None:
        jobs.release(__name__)

    def configure(self, found: dict[str, Any]) -> None:
        """Put the settings to work, and the scales that the books have `found`."""
        port = self._port
        settings, errors = self._settings, port.decoder.errors
        scales = {}
        for name, unit in ("energy", "Wh"), ("power", "W"), ("current", "A"), ("voltage", "V"):
            given = settings[name + "_scale"]
            if given is not None or unit in found:
                scales[unit] = found[unit] if given is None else given
        keys = settings["key"], settings["auth_key"]
        port.decoder = Decoder(*keys, scales, settings["ratio"], settings["list_codes"])
        port.decoder.errors.update(errors)
        self._frames = 0
        self._begin()

    def accepts(self, decoded: bool) -> bool:
        """Call when bytes have been decoded. Says whether the line is known to be right."""
        port = self._port
        proved, self._frames = port.decoder.frames > self._frames, port.decoder.frames
        hinted = self._note_errors() or decoded
        if self._search:
            self._search.heard(self._ms())
            if hinted:  # well-formed, though no checksum says so: two of those will do
                self._hints += 1
                self._search.promising()
            if not proved and self._hints < 2:
                return False
            self._search = None
            if port.line != self._settings.get("found_line"):
                found = {"found_line": port.line}
                self._faults.note(
                    "storage", jobs.call(settings_file.remember, self._settings, found)
                )
        if proved or hinted:
            self._proved = port.heard
        return True

    def step(self) -> None:
        port = self._port
        if self._search and self._search.step(self._ms()):
            self._open(self._search.line)
        now, quiet = self._clock.uptime, port.quiet()
        if port.state == "ok" and now - port.good <= quiet:
            return
        if now - port.heard > quiet or port.state == "ok" and port.heard <= port.good + 1:
            port.state = "silent"
            if now - self._opened > _REOPEN_S and not port.uart.any():
                self._open(port.line, True)  # in case it is the UART that has stopped
        elif now > _WAITING_S or self._trouble in _UNREADABLE:
            port.state = self._trouble if now - self._troubled <= SLOWEST_S else "noise"
            if not self._search and now - max(self._proved, self._opened) > quiet:
                self._begin()
        if port.state != "waiting":
            self._faults.note("meter", port.state)

    def _note_errors(self) -> bool:
        """Says whether a good frame has proved unreadable since the previous look."""
        port, unreadable = self._port, False
        for cause, count in port.decoder.errors.items():
            if count != port.known.get(cause):
                port.known[cause] = count
                if cause in _UNREADABLE:
                    self._trouble, self._troubled, unreadable = cause, port.heard, True
                elif cause in ("checksum", "truncated") and "-7" not in port.line:
                    # Not at seven bits, where noise often looks like a broken telegram.
                    self._trouble, self._troubled = "bad_checksums", port.heard
        return unreadable

    def _ms(self) -> int:
        return self._clock.uptime * 1000 + self._clock.ms

    def _begin(self) -> None:
        settings = self._settings
        auto = settings["line"] == "auto"
        self._search = search.Search(settings.get("found_line")) if auto else None
        self._open(self._search.line if self._search else settings["line"])

    def _open(self, line: str, afresh: bool = False) -> None:
        """Only `afresh` restarts the driver, which must then find room for its ring again."""
        port = self._port
        port.line, self._opened, self._hints = line, self._clock.uptime, 0
        jobs.let_go("part")  # another meter's, or what noise has looked like
        baud, form = line.split("-")[:2]
        # Everything is given every time: what is left out is kept, or falls back to flash pins.
        options: dict[str, Any] = {
            "baudrate": int(baud),
            "bits": int(form[0]),
            "parity": 0 if form[1] == "E" else None,
            "stop": 1,
            "tx": self._board["tx"],
            "rx": self._board["rx"],
            "invert": UART.INV_RX if line.endswith("inverted") else 0,
        }
        if not port.uart:
            Pin(self._board["rx"], Pin.IN, Pin.PULL_UP)  # afterwards, this can detach the pin
            port.uart = UART(1, rxbuf=port.ring, **options)
        elif afresh:
            port.uart.deinit()
            port.uart.init(rxbuf=port.ring, **options)
        else:
            port.uart.init(**options)
