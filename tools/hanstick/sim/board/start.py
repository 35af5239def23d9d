"""Power on: put the stand-ins in place, mount the flash, and run its main.py."""

import builtins
import collections
import gc
import os
import sys

from . import names
from .counters import counts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_OS = ("chdir", "getcwd", "ilistdir", "listdir", "mkdir", "remove", "rename", "rmdir", "stat",
       "statvfs", "urandom")  # fmt: skip
_GC = ("collect", "mem_alloc", "mem_free", "threshold")


class _Module:
    def __init__(self, **names: object) -> None:
        for name, value in names.items():
            setattr(self, name, value)


def _import_asyncio() -> int:
    """It is the firmware's cost, though the simulator needs it first."""
    from . import heap

    before = heap.weigh()
    __import__("asyncio")
    return heap.weigh() - before


def _socket_heap() -> int:
    from . import heap, sockets

    before = heap.weigh()
    probe = sockets.socket()
    size = heap.weigh() - before
    probe.close()
    return size - 32


def _mount(world: "Any") -> None:
    from . import flash, heap

    journal = world.facts["journal"] and open(world.facts["journal"], "ab")  # noqa: SIM115

    def before_write(address: int, data: "Any") -> None:
        counts["operations"] += 1
        counts["erases"] += not data
        if journal and world.facts["journalling"]:
            journal.write(address.to_bytes(4, "big") + len(data).to_bytes(2, "big") + data)

    real_open = open

    def counting_open(path: str, mode: str = "r") -> "Any":
        counts["files"] += mode not in ("r", "rb")
        return real_open(path, mode)

    device = flash.Flash(world.facts["flash"], before_write, heap.look)
    try:
        flash.mount(device)
    except OSError:  # the board then goes on without a file system
        print("The filesystem appears to be corrupted.")
    sys.modules["flashbdev"] = _Module(bdev=device)
    builtins.open = counting_open


def _stand_in(world: "Any") -> None:
    import ssl

    from . import (
        clock,
        esp32,
        heap,
        imports,
        interpreter,
        loop,
        machine,
        network,
        polling,
        services,
        sockets,
        threads,
    )

    loop.install()
    uname = collections.namedtuple("uname", ("sysname", "machine"))
    chip = uname("esp32", "Simulated module with " + world.facts["chip"])
    tls = {name: getattr(ssl, name) for name in ("PROTOCOL_TLS_CLIENT", "CERT_REQUIRED")}
    collector = {name: getattr(heap, name) for name in _GC}
    modules: "dict[str, Any]" = {
        "time": clock,
        "machine": machine,
        "network": network,
        "socket": sockets,
        "usocket": sockets,
        "_thread": threads,
        "ntptime": services.ntptime,
        "errno": _Module(**sockets.ERRNO),
        "esp32": esp32,
        "select": polling,
        "gc": _Module(enable=gc.enable, disable=gc.disable, isenabled=gc.isenabled, **collector),
        "sys": interpreter,
        "neopixel": _Module(NeoPixel=machine.NeoPixel),
        "ssl": _Module(SSLContext=services.SSLContext, **tls),
        "os": _Module(uname=lambda: chip, **{name: getattr(os, name) for name in _OS}),
    }
    imports.install(modules)
    from umqtt import simple

    if world.facts["old_umqtt"]:
        services.modernise(simple)


def main() -> None:
    gc.threshold(4096)  # which packs the simulator's objects together, out of the firmware's way
    names.enter_rom()
    asyncio_heap = _import_asyncio()
    from . import clock, console, esp32, heap, interpreter, system_heap, world

    _stand_in(world)
    _mount(world)
    world.probes.update(
        counts=counts,
        heap=heap.live,
        watch_peak=heap.watch_peak,
        peak=heap.peak,
        allocated=heap.allocated,
        largest_block=heap.largest_block,
        names=names.in_firmware,
        system_free=esp32.free,
        system_least=system_heap.least,
    )
    sys.path[:] = ["", ".frozen", "/lib"]
    per_socket = _socket_heap()
    names.start()
    gc.threshold(-1)
    heap.start(asyncio_heap, per_socket)
    if world.facts["console"]:
        world.on_idle.append(console.check)
    if "main.py" in os.listdir("/"):
        try:
            execfile("/main.py", {"__name__": "__main__"})  # noqa: F821
        except KeyboardInterrupt:
            print("KeyboardInterrupt")
        except Exception as error:  # the board does not reboot by itself
            interpreter.print_exception(error)
    while not world.facts["console"]:
        clock.sleep(1)
    world.on_idle.remove(console.check)  # the REPL reads the console from here on
