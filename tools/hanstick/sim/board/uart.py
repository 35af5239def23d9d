"""`machine.UART`. The PC side works out what the wire looks like at these settings, and when."""

import io
import select

from . import system_heap, world

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_FIFO = 128
_USUAL_RING = 8192
_DEFAULTS = {
    "baudrate": 115200, "bits": 8, "parity": None, "stop": 1, "tx": 10, "rx": 9, "rxbuf": 256,
    "invert": 0,
}  # fmt: skip
# The driver's buffer is not on the firmware's heap, so this one is made before that is measured.
_ring = world.ring(_USUAL_RING + _FIFO)
_share = system_heap.Share()
_settings: "dict[str, Any]" = dict(_DEFAULTS)
_state = {"serial": 0, "open": False, "attached": False, "seen": 0}


def _arrive(frame: memoryview) -> None:
    """Overflow is silent: the oldest bytes stay and the newest vanish."""
    if _state["attached"] and frame[0] == _state["serial"]:
        room = _settings["rxbuf"] + _FIFO - _ring.any()
        _ring.write(frame[1 : 1 + max(room, 0)])
        world.stirred = True


def pin_reconfigured(pin: int) -> None:
    if pin == _settings["rx"]:
        _state["attached"] = False


world.on_uart.append(_arrive)


class UART(io.IOBase):
    INV_RX, INV_CTS, INV_TX, INV_RTS = 4, 8, 32, 64

    def __init__(self, number: int, **settings: "Any") -> None:
        if number != 1:
            raise ValueError("UART(%d) is the console, or missing on some chips" % number)
        self.init(**settings)

    def init(self, **settings: "Any") -> None:
        """What is left out is kept, as from MicroPython 1.27."""
        global _ring
        if set(settings) - set(_DEFAULTS):
            raise TypeError("extra keyword arguments given")
        _settings.update(settings)
        _settings["rxbuf"] &= 0xFFFF
        if _settings["invert"] & ~108 or not 5 <= _settings["bits"] <= 8 or _settings["tx"] < 0:
            raise ValueError("invalid inversion mask, data bits or pin")
        if _settings["rxbuf"] <= _FIFO:
            raise OSError(-1, "ESP_FAIL")
        if world.facts["chip"] == "ESP32" and {_settings["tx"], _settings["rx"]} & set(
            range(6, 12)
        ):
            world.halt(reset=2)  # those are the flash pins
        if not _share.resize(_settings["rxbuf"] + system_heap.figures["uart"]):
            raise OSError(-1, "ESP_FAIL")
        if _settings["rxbuf"] > _USUAL_RING:
            _ring = world.ring(_settings["rxbuf"] + _FIFO)
        while _ring.any():
            _ring.read(256)
        wired = _settings["rx"] == world.facts["rx"]
        _state.update(serial=(_state["serial"] + 1) % 256, open=True, attached=wired)
        parity = "N" if _settings["parity"] is None else "EO"[_settings["parity"] & 1]
        line = "%d-%d%s%d" % (_settings["baudrate"], _settings["bits"], parity, _settings["stop"])
        world.tell(uart=line + "-inverted" * bool(_settings["invert"] & 4), serial=_state["serial"])

    def deinit(self) -> None:
        _settings.update(_DEFAULTS)
        _state.update(open=False, attached=False)
        _share.resize(0)

    def any(self) -> int:
        if not _state["open"]:
            raise OSError(-1, "ESP_FAIL")
        world.receive()
        if _ring.any() != _state["seen"]:
            _state["seen"], world.stirred = _ring.any(), True
        return min(_ring.any(), _settings["rxbuf"])

    def ioctl(self, request: int, events: int) -> int:
        """The stream protocol's poll. As on the board, polling a closed UART raises."""
        if request != 3:
            return -22
        return events & (select.POLLOUT | select.POLLIN * (self.any() > 0))

    def readinto(self, buffer: "Any", size: int = 65535) -> "int | None":
        if not self.any():
            return None
        world.stirred = True
        return _ring.readinto(buffer, size)

    def read(self, size: int = 65535) -> "bytes | None":
        return _ring.read(min(size, _ring.any())) if self.any() else None
