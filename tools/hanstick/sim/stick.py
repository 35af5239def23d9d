"""A simulated stick as the PC sees it: a MicroPython process with a power switch and a watchdog."""

import contextlib
import dataclasses
import json
import queue
import socket
import struct
import subprocess
import termios
import threading
import time
import tty
from collections import deque
from collections.abc import Callable
from pathlib import Path
from typing import Any

from hanstick import Problem, paths
from hanstick.boards import Board
from hanstick.link import rom
from hanstick.sim import image, umqtt
from hanstick.sim.memory import MEMORIES
from hanstick.sim.ports import free_port
from hanstick.sim.wire import Line

NETWORKS = [
    {"ssid": "Home", "password": "correct horse", "rssi": -58},
    {"ssid": "Blåbærveien 7", "password": "naboens nett", "rssi": -79},
]
_POWER_ON, _WATCHDOG = 1, 3
_LEAST_WATCHDOG_S = 5  # real; at high speed a busy PC must not pass for a hang
_UART_FRAME = 500
_ROM = "".join(name + "\x01" for name in sorted(rom.everywhere()))


class Stick:
    """`facts` describe the world around the board; `change` alters them while it runs."""

    def __init__(
        self,
        flash: Path,
        board: Board,
        port: int = 0,
        speed: float = 1,
        start: float | None = None,
        output: Callable[[str], None] | None = None,
        terminal: int | None = None,
        memory: str = "esp32",
        **facts: Any,
    ) -> None:
        self.memory = MEMORIES[memory]
        self.port = port or free_port()
        self.speed = speed
        self.facts: dict[str, Any] = {
            "flash": str(flash.resolve()),
            "chip": board["chip"].upper(),
            "rx": board["rx"],
            "id": "a0b1c2d3e4f5",
            "speed": speed,
            "wall": time.time_ns() // 1000,
            "origin": int((start or time.time()) * 1000),
            "ticks": 2**30 - 20_000,  # so that every run sees them wrap
            "ports": {"80": self.port, "53": free_port()},
            "networks": NETWORKS,
            "router": True,
            "phone": False,  # on the access point
            "hosts": dict.fromkeys(("localhost", "broker.test", "pool.ntp.org"), "127.0.0.1"),
            "neighbours": ["192.168.1.1", "192.168.1.20"],  # the router, and another device
            "unacknowledging": [],  # the ports of clients that have vanished or stalled
            "dns": "ok",
            "ntp": "ok",
            "ntp_error": 0,
            "grounded": [],  # pins
            "memory": dataclasses.asdict(self.memory),
            "leak": 0,  # bytes of system heap that are gone until the next reset
            "journal": "",  # a file for the flash writes made while "journalling"
            "journalling": False,
            "old_umqtt": "timeout" not in umqtt.source().read_text(),
            "console": terminal is not None,
            **facts,
        }
        self.uart: tuple[Line, int] | None = None  # its settings, and how often they were made
        self.resets: list[int] = []  # the cause of each start
        self.overflows = 0  # times that the Python heap grew beyond what the chip can spare
        self.log: deque[str] = deque(maxlen=200)
        self._output = output
        self._terminal = terminal
        self._replies: queue.Queue[dict[str, Any]] = queue.Queue()
        self._sending = threading.Lock()
        self._asking = threading.Lock()
        self._link: socket.socket | None = None
        self._powered = False
        self._started = threading.Event()
        self._supervisor: threading.Thread | None = None

    def __enter__(self) -> "Stick":
        self.power_on()
        return self

    def __exit__(self, *_: object) -> None:
        self.power_off()

    def now(self) -> float:
        real = time.time_ns() // 1000 - self.facts["wall"]
        return float(self.facts["origin"] + real * self.speed / 1000) / 1000

    def power_on(self) -> None:
        self._powered = True
        self._started.clear()
        self._supervisor = threading.Thread(target=self._supervise, daemon=True)
        self._supervisor.start()
        if not self._started.wait(30):
            self.power_off()
            raise Problem("the simulated board did not start:\n" + "\n".join(self.log))

    def power_off(self) -> None:
        self._powered = False
        if link := self._link:
            with contextlib.suppress(OSError):
                link.shutdown(socket.SHUT_RD)
        if self._supervisor:
            self._supervisor.join()

    def change(self, **facts: Any) -> None:
        self.facts.update(facts)
        self._send(b"C", json.dumps({"facts": facts}, ensure_ascii=False).encode())

    def panic(self) -> None:
        """Crash in native code, which looks like `machine.reset()` but gives no warning."""
        self._ask({"panic": True})

    def write_uart(self, data: bytes, serial: int) -> None:
        self._send_raw(self._uart_frames(data, serial))

    def step(self, seconds: float, arriving: Callable[[Line], bytes] | None = None) -> None:
        """Move time on, let bytes arrive, and wait until the firmware has dealt with it all."""
        uart = self.uart
        after = self._uart_frames(arriving(uart[0]), uart[1]) if arriving and uart else b""
        skip = max(0, round(seconds * 1000))
        self.facts["origin"] += skip
        self._ask({"skip": skip}, after)

    def pause(self, after: int = 0) -> None:
        """Stop the firmware `after` so many polls of its loop, until it is next told anything.

        UART bytes and connections still arrive, and it then finds them all waiting at once.
        """
        self._ask({"pause": after})

    def run(self, code: str) -> Any:
        """Run Python on the board, between two turns of its loop, and give its `result`."""
        reply = self._ask({"code": code})
        if "error" in reply:
            raise RuntimeError(reply["error"])
        return reply["reply"]

    def _ask(self, command: dict[str, Any], after: bytes = b"") -> dict[str, Any]:
        with self._asking:
            self._started.wait(30)
            self._replies = queue.Queue()
            if not self._send_raw(_frame(b"C", json.dumps(command).encode()) + after):
                return {"reply": None, "error": "the board is off"}
            return self._replies.get(timeout=120)

    @staticmethod
    def _uart_frames(data: bytes, serial: int) -> bytes:
        pieces = (data[at : at + _UART_FRAME] for at in range(0, len(data), _UART_FRAME))
        return b"".join(_frame(b"U", bytes((serial,)) + piece) for piece in pieces)

    def _send(self, kind: bytes, payload: bytes) -> None:
        self._send_raw(_frame(kind, payload))

    def _send_raw(self, frames: bytes) -> bool:
        with self._sending, contextlib.suppress(OSError):
            if link := self._link:
                link.sendall(frames)
                return True
        return False

    def _supervise(self) -> None:
        cause = _POWER_ON
        self.facts["rtc"] = ""
        while self._powered:
            self.resets.append(cause)
            with socket.create_server(("127.0.0.1", 0)) as listener:
                listener.settimeout(20)
                process = self._launch(link=listener.getsockname()[1], reset_cause=cause)
                try:
                    with listener.accept()[0] as link:
                        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                        cause = self._attend(link)
                        process.kill()  # before it can notice the link closing
                except OSError:
                    cause = 0
                finally:
                    self._started.clear()
                    self._link = self.uart = None
                    self.facts["leak"] = 0
                    process.kill()
                    process.wait()
                    self._replies.put({"reply": None, "error": "the board was reset"})

    def _launch(self, **extra: object) -> subprocess.Popen[bytes]:
        facts = json.dumps(self.facts | extra, ensure_ascii=False)
        environment = image.environment() | {"HANSTICK_BOARD": facts, "HANSTICK_ROM": _ROM}
        command = [paths.micropython(), "-X", f"heapsize={self.memory.interpreter_heap}"]
        program = ["-c", "import board.start; board.start.main()"]
        if (terminal := self._terminal) is not None:
            tty.setraw(terminal, termios.TCSANOW)  # see board/console.py
            return subprocess.Popen(
                [*command, "-i", *program], env=environment, cwd="/", start_new_session=True,
                stdin=terminal, stdout=terminal, stderr=terminal,
            )  # fmt: skip
        process = subprocess.Popen(
            command + program, env=environment, cwd="/", start_new_session=True,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        )  # fmt: skip
        threading.Thread(target=self._copy_output, args=(process,), daemon=True).start()
        return process

    def _copy_output(self, process: subprocess.Popen[bytes]) -> None:
        assert process.stdout
        with process.stdout:
            for line in process.stdout:
                self.log.append(line.decode(errors="replace").rstrip())
                if self._output:
                    self._output(self.log[-1])

    def _attend(self, link: socket.socket) -> int:
        """Serve one run of the board, and give the cause of the next start."""
        link.settimeout(0.1)
        self._link = link
        self._started.set()
        pending, watchdog, fed = b"", 0.0, (self.now(), time.monotonic())
        while self._powered:
            with contextlib.suppress(TimeoutError):
                if not (data := link.recv(65536)):
                    return 0
                *lines, pending = (pending + data).split(b"\n")
                for event in map(json.loads, lines):
                    if "reset" in event:
                        return int(event["reset"])
                    if "watchdog" in event or "feed" in event:
                        watchdog = event.get("watchdog", watchdog)
                        fed = self.now(), time.monotonic()
                    elif "uart" in event:
                        self.uart = Line.parse(event["uart"]), event["serial"]
                    elif "overflow" in event:
                        self.overflows += 1
                    elif "rtc" in event:
                        self.facts["rtc"] = event["rtc"]
                    else:
                        self._replies.put(event)
            starved = watchdog and self.now() - fed[0] > watchdog / 1000
            if starved and time.monotonic() - fed[1] > _LEAST_WATCHDOG_S:
                return _WATCHDOG
        return _POWER_ON


def _frame(kind: bytes, payload: bytes) -> bytes:
    return kind + struct.pack(">H", len(payload)) + payload
