"""A board on USB, reached through mpremote."""

import contextlib
import hashlib
import io
import json
import re
import time
from pathlib import Path
from typing import Any

from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport
from serial.tools import list_ports

from hanstick import Problem, WrongCall
from hanstick.link import stripped

_ONBOARD = Path(__file__).with_name("onboard.py")
_TRIES = 3
_MOST_INTERNAL_RAM = 1_000_000  # no chip has this much of its own, and no PSRAM is this small


class NoMicroPython(Problem):
    pass


def find_port(named: str | None) -> str:
    if named:
        return named
    ports = [port.device for port in list_ports.comports() if port.vid is not None]
    if not ports:
        raise Problem("no board found. Use a USB cable that carries data, or give --port.")
    if len(ports) > 1:
        raise WrongCall(f"several USB ports found: {', '.join(ports)}. Choose one with --port.")
    return str(ports[0])


def chip_of(machine: str) -> str:
    """The chip in a text such as "LOLIN_S2_MINI with ESP32-S2FN4R2"."""
    processor = machine.rpartition(" with ")[2]
    found = re.match(r"ESP32-?([SCHP]\d(?!\d)|C\d\d)?", processor.upper())
    return "esp32" + (found[1] or "").lower() if found else processor


class Usb:
    """Stops whatever the board runs, and restarts it on leaving."""

    def __init__(self, port: str, settle: float = 0) -> None:
        """Opening the port resets some boards; `settle` gives those time to start."""
        try:
            self._link = SerialTransport(port, timeout=3)
        except TransportError:
            raise Problem(
                f"cannot open {port}. Check the name, close other programs that use it, "
                "and on Linux join the dialout group."
            ) from None
        time.sleep(settle)
        for _ in range(_TRIES):  # a board can enter its REPL and still miss the first command
            with contextlib.suppress(TransportError), contextlib.redirect_stdout(io.StringIO()):
                self._link.enter_raw_repl(soft_reset=False, timeout_overall=2)
                self._system = self._run("import os; print(os.uname().sysname)")
                return
        self._link.close()
        raise NoMicroPython(f"no MicroPython answers on {port}.")

    def __enter__(self) -> "Usb":
        if "esp32" not in self._system:
            raise Problem(f"this board is {self._system}, not an ESP32.")
        self._run(stripped(_ONBOARD.read_text(encoding="utf-8"), "onboard"))
        return self

    def __exit__(self, kind: object, error: object, trace: object) -> None:
        with contextlib.suppress(TransportError, OSError):  # native USB vanishes at the reset
            self._link.exec_raw_no_follow("machine.reset()")
            time.sleep(0.2)
            self._link.close()
        if isinstance(error, TransportError):
            raise Problem(f"the board stopped cooperating: {_last_line(error)}") from None

    def _run(self, code: str, timeout: int = 10) -> str:
        output, error = self._link.exec_raw(code, timeout)
        if error:
            raise Problem(f"the board reports: {_last_line(error.decode(errors='replace'))}")
        return _last_line(output.decode(errors="replace"))

    def call(self, function: str, *arguments: object, timeout: int = 30) -> Any:
        """A function of onboard.py, or of a module that it imports."""
        packed = json.dumps(arguments, ensure_ascii=False).encode()
        code = f"watchdog.feed(); print(json.dumps({function}(*json.loads({packed!r}))))"
        return json.loads(self._run(code, timeout))

    def has_psram(self) -> bool:
        """Whether the board has PSRAM, embedded or external, and its image has put it to use."""
        code = "import esp32; print(json.dumps(esp32.idf_heap_info(esp32.HEAP_DATA)))"
        regions = json.loads(self._run(code))
        return any(size > _MOST_INTERNAL_RAM for size, *_ in regions)

    def read(self, path: str) -> bytes | None:
        """None if there is no such file."""
        try:
            return bytes(self._link.fs_readfile(path))
        except OSError:
            return None

    def write(self, path: str, data: bytes) -> None:
        """The file takes its name only when the board has read it back right."""
        self._link.fs_writefile(path + ".new", data)
        if self._link.fs_hashfile(path + ".new", "sha256") != hashlib.sha256(data).digest():
            raise Problem(f"{path} reads back wrong. Try another USB cable.")
        self.call("os.rename", path + ".new", path)


def _last_line(text: object) -> str:
    return str(text).strip().rpartition("\n")[2]
