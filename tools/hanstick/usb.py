"""A board on USB, reached through mpremote."""

import base64
import contextlib
import hashlib
import io
import json
import os
import re
import time
from pathlib import Path
from typing import Any

from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport
from serial.tools import list_ports

from hanstick import Problem, WrongCall, boards, bundle
from hanstick.link import stripped

_ONBOARD = Path(__file__).with_name("onboard.py")
_TRIES = 3
_WORK_S = 130  # by then the watchdog that onboard.py sets has restarted a board that hangs
_PIECE = 768  # bytes of a file in each call; a stopped app may leave little memory


class NoMicroPython(Problem):
    pass


def onboard_parts() -> list[str]:
    """onboard.py, a function at a time, since compiling it whole takes too much memory."""
    return re.split(r"\n(?=def )", stripped(_ONBOARD.read_text(encoding="utf-8"), "onboard"))


def needs(board: boards.Board) -> dict[str, Any]:
    """For `obstacle` in onboard.py. A profile with PSRAM gets a larger build, so it needs it."""
    psram = board.get("psram", False) or boards.CHIPS[board["chip"]].needs_psram
    return {"chip": board["chip"], "micropython": bundle.OLDEST_MICROPYTHON, "psram": psram}


def usb_ports() -> list[str]:
    return [port.device for port in list_ports.comports() if port.vid is not None]


def find_port(named: str | None) -> str:
    if named:
        return named
    ports = usb_ports()
    if not ports:
        raise Problem("no board found. Use a USB cable that carries data, or give --port.")
    if len(ports) > 1:
        raise WrongCall(f"several USB ports found: {', '.join(ports)}. Choose one with --port.")
    return ports[0]


def port_after_reset(port: str, before: list[str]) -> str:
    """Native USB comes back after a reset, perhaps under a name that was not there `before`."""
    for _ in range(40):
        ports = usb_ports()
        if port in ports or os.path.exists(port):
            break
        if len(new := set(ports) - set(before)) == 1:
            return new.pop()
        time.sleep(0.25)
    return port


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
        for part in onboard_parts():
            self._run(part)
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

    def call(self, function: str, *arguments: object) -> Any:
        """A function of onboard.py, or of a module that it imports."""
        packed = json.dumps(arguments, ensure_ascii=False).encode()
        code = f"watchdog.feed(); print(json.dumps({function}(*json.loads({packed!r}))))"
        return json.loads(self._run(code, _WORK_S))

    def read(self, path: str) -> bytes | None:
        """None if there is no such file."""
        try:
            return bytes(self._link.fs_readfile(path))
        except OSError:
            return None

    def write(self, path: str, data: bytes) -> None:
        for at in range(0, len(data) or 1, _PIECE):
            self.call("write", path, at == 0, base64.b64encode(data[at : at + _PIECE]).decode())
        if not self.call("commit", path, hashlib.sha256(data).hexdigest()):
            raise Problem(f"{path} reads back wrong. Try another USB cable.")


def _last_line(text: object) -> str:
    return str(text).strip().rpartition("\n")[2]
