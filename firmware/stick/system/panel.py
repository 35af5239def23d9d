"""The LED and the button."""

from typing import Any

from machine import Pin

# One bit for each tenth of a two-second cycle.
GOOD = 0b1
NO_METER = 0b1001
NO_NETWORK = 0b1001001
SETUP = 0b1111111111
_RELEASE_NOW = 0x55555
# A far longer press is no finger: a USB serial chip can hold the pin low.
_LONG_PRESS_S = (5, 30)


class Panel:
    def __init__(self, board: dict[str, Any]) -> None:
        self._button = Pin(board["button"], Pin.IN, Pin.PULL_UP)
        self._kind = board["led"]["kind"] if "led" in board else None
        self._led: Any = self._kind and Pin(board["led"]["pin"], Pin.OUT)
        if self._kind == "rgb":
            from neopixel import NeoPixel

            self._led = NeoPixel(self._led, 1)
        self._tick = 0
        self._lit = -1
        self._pressed: int | None = None

    def step(self, pattern: int, uptime: int) -> bool:
        """Call ten times a second. Says whether a long press has just ended."""
        down = not self._button.value()
        long = (
            self._pressed is not None
            and _LONG_PRESS_S[0] <= uptime - self._pressed <= _LONG_PRESS_S[1]
        )
        if not down or self._pressed is None:
            self._pressed = uptime if down else None
        self._tick = (self._tick + 1) % 20
        lit = (_RELEASE_NOW if long else pattern) >> self._tick & 1
        if self._kind == "rgb":
            if lit != self._lit:  # each write builds and deletes an RMT channel
                self._led[0] = (0, 16 * lit, 0)
                self._led.write()
        elif self._kind:
            self._led.value(lit ^ (self._kind == "low"))
        self._lit = lit
        return long and not down
