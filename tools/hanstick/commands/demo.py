"""`hanstick demo`: the real firmware on MicroPython, with a simulated board and meter."""

import argparse
import contextlib
import fcntl
import json
import os
import signal
import socket
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import Any

from hanstick import Problem, WrongCall, boards, bundle, options
from hanstick.sim import broker, history, image, replay
from hanstick.sim.feeder import Feeder
from hanstick.sim.household import Household
from hanstick.sim.meters import MAKES, Meter
from hanstick.sim.ports import free_port, is_free
from hanstick.sim.stick import NETWORKS, Stick
from hanstick.sim.viewer import Viewer
from hanstick.sim.wire import Line
from stick.web.access import digest

_BOARD = "esp32-devkitc"
_PORTAL_PORT = 8080
_SUPPLIER = {"markup": [["2025-01-01", 4]], "supplier_fee": [["2025-01-01", 39]]}
_SWEDISH_GRID = {
    name: [["2025-01-01", rate]]
    for name, rate in (("transfer", 21), ("grid_fee", 300), ("power_fee", 65))
}


def configure(parser: argparse.ArgumentParser) -> None:
    add, source = parser.add_argument, parser.add_mutually_exclusive_group().add_argument
    source("--meter", choices=MAKES, default="aidon", help="the household's meter (default aidon)")
    source("--replay", type=Path, metavar="FILE", help="play a raw capture in a loop instead")
    add("--line", help="what is on the wire, such as 2400-8E1 or 115200-8N1-inverted")
    add("--key", metavar="HEX", help="the key of a ciphered capture")
    add("--auth-key", metavar="HEX", help="its authentication key")
    add("--broker", metavar="HOST:PORT", help="this broker instead of the embedded one")
    add("--port", type=int, metavar="N", help=f"the portal's port (default {_PORTAL_PORT} if free)")
    add("--password", metavar="TEXT", help="the portal's password")
    add("--data", type=Path, metavar="DIR", help="keep the simulated flash here between runs")
    add("--fresh", action="store_true", help="start as a newly flashed stick, in setup mode")
    add("--speed", type=float, default=1, metavar="N", help="run the clock N times faster")
    add("--duration", type=float, metavar="S", help="stop after S real seconds")


def run(args: argparse.Namespace) -> int:
    began = time.monotonic()
    capture = _check(args)
    chosen = options.settings(mqtt_host=args.broker, key=args.key, auth_key=args.auth_key)
    if args.password:
        chosen["password_hash"] = digest(args.password.strip())
    stop = threading.Event()
    for number in signal.SIGINT, signal.SIGTERM:
        signal.signal(number, lambda *_: stop.set())
    with contextlib.ExitStack() as stack:
        folder = args.data or Path(stack.enter_context(tempfile.TemporaryDirectory()))
        _run(args, capture, chosen, folder, stack)
        stop.wait(None if args.duration is None else began + args.duration - time.monotonic())
    return 0


def _check(args: argparse.Namespace) -> bytes:
    """Refuse what cannot work before anything starts, and give the capture if there is one."""
    if not 0 < args.speed <= 10_000:
        raise WrongCall("--speed must be above 0 and at most 10000.")
    if args.duration is not None and not 0 <= args.duration < 1e9:
        raise WrongCall("--duration must be a number of seconds.")
    if args.port and not (0 < args.port < 65536 and is_free(args.port)):
        raise WrongCall(f"port {args.port} is taken or not allowed. Choose another with --port.")
    try:
        if args.line:
            Line.parse(args.line)
        capture = args.replay.read_bytes() if args.replay else b""
    except (ValueError, OSError) as error:
        raise WrongCall(f"{error}.") from None
    if args.replay and not capture:
        raise WrongCall(f"{args.replay} is empty.")
    if capture.isascii() and b")\r\n" not in capture and b"\n" in capture:
        raise WrongCall(
            f"{args.replay} is a dump or has lost its line ends. Replay takes raw bytes."
        )
    return capture


def _run(
    args: argparse.Namespace,
    capture: bytes,
    chosen: dict[str, Any],
    folder: Path,
    stack: contextlib.ExitStack,
) -> None:
    options.folder(folder, "--data")
    try:
        fcntl.flock(stack.enter_context((folder / "lock").open("w")), fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise WrongCall(f"another demo is using {folder}.") from None
    flash, saved = folder / "flash.bin", folder / "world.json"
    if args.fresh and flash.exists():
        flash.replace(folder / "flash.old.bin")
    world = _read_world(saved) if flash.exists() else {}
    board = boards.load(_BOARD)
    files = bundle.slot_files(board)
    # An update made through the portal stays, until the firmware on this computer changes.
    installing = (
        bundle.flash_files(files) if world.get("version") != bundle.version_of(files) else {}
    )
    now = max(time.time(), world.get("now", 0))
    home = Household(**world["home"]) if "home" in world else Household(now)
    if not (flash.exists() or args.fresh or capture):
        home, ledger = history.live_through(args.meter, now)
        installing |= ledger

    if args.broker:
        host, port = chosen.pop("mqtt_host"), chosen.pop("mqtt_port", 1883)
    else:
        host, port = "127.0.0.1", world.get("broker") or free_port()
        port = port if is_free(port) else free_port()
        broker.start(port)
    wifi = {"wifi_ssid": NETWORKS[0]["ssid"], "wifi_password": NETWORKS[0]["password"]}
    if not args.fresh and (args.broker or port != world.get("broker")):
        chosen |= {"mqtt_host": host, "mqtt_port": port}
    settings = image.install(
        flash, installing, chosen, {} if args.fresh else wifi | _home(args.meter)
    )

    portal = args.port or (_PORTAL_PORT if is_free(_PORTAL_PORT) else 0)
    stick = Stick(flash, board, portal, args.speed, now, _console, memory="psram")  # TLS fits
    stick.facts["hosts"][host] = _resolve(host)
    embedded = None if args.broker else port
    if settings["mqtt_host"] in (host, "localhost"):  # it may have been changed in the portal
        port = settings["mqtt_port"]
    elif settings["mqtt_host"]:
        _say(f"note     the stick is set to {settings['mqtt_host']}; name that with --broker")
    password = args.password or ("as you set it" if settings.get("password_hash") else None)
    _say(f"Portal   http://127.0.0.1:{stick.port}/")
    _say(f"Password {password or settings['stick_password']}")
    _say(f"Broker   {host}:{port}")
    _say(f"WiFi     {wifi['wifi_ssid']!r} with password {wifi['wifi_password']!r} (simulated)")
    viewer = stack.enter_context(Viewer(host, port, f"+/{stick.facts['id']}/#", _say))

    def save_world() -> None:
        state = {"version": bundle.version_of(files), "now": stick.now(), "home": vars(home)}
        saved.write_text(json.dumps(state | {"broker": embedded}))

    save_world()
    stack.callback(save_world)
    stack.enter_context(stick)
    if capture:
        if not args.fresh:
            viewer.online.wait(6 / args.speed + 1)  # so that the first messages are seen too
        line = args.line or replay.usual_line(capture)
        feeder = Feeder(stick, replay.timetable(capture), line, gap=1)
    else:
        meter = Meter(args.meter, home)
        feeder = Feeder(stick, meter.timetable(stick.now()), args.line or meter.line)
    stack.callback(feeder.stop)


def _home(make: str) -> dict[str, str]:
    """What its owner has chosen. The prices are made up in the browser, so nothing is fetched."""
    if make == "p1":
        plan = {"area": "SE3", "scheme": "hourly", "rates": _SUPPLIER | _SWEDISH_GRID}
        chosen = {"country": "SE"}
    else:
        plan = {"area": "NO1", "scheme": "support", "rates": _SUPPLIER}
        chosen = {"country": "NO", "grid_company": "elvia"}
    return chosen | {"price_plan": json.dumps({**plan, "madeUp": True})}


def _read_world(path: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(path.read_text()))
    except (OSError, ValueError, TypeError):
        return {}  # to the stick, this is a replaced meter


def _resolve(host: str) -> str:
    try:
        return socket.gethostbyname(host)
    except OSError:
        raise Problem(f"the broker's name {host!r} is not known to this computer.") from None


def _console(line: str) -> None:
    _say(f"console  {line}")


def _say(line: str) -> None:
    try:
        sys.stdout.write(line + "\n")
        sys.stdout.flush()
    except BrokenPipeError:  # no one is reading any more
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        os.kill(os.getpid(), signal.SIGTERM)
