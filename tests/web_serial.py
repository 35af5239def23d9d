"""A board on a browser's serial port: the stand-in for its ROM, or a simulated stick."""

import contextlib
import json
import os
import select
import threading
import tty
from pathlib import Path

from websockets.exceptions import ConnectionClosed
from websockets.sync.server import serve

from rig import Rig
from rom import ERASE_ALL, Rom

NATIVE_USB = {"usbVendorId": 0x303A, "usbProductId": 0x1001}
BRIDGE = {"usbVendorId": 0x10C4, "usbProductId": 0xEA60}


class WebSerial:
    """The browser's end. A subclass says what the board does with bytes and signals."""

    def __init__(self, info):
        self.info = info
        self.plugged, self.busy, self.open = True, False, False
        self._browser = None
        self._server = serve(self._attend, "127.0.0.1", 0, compression=None)
        threading.Thread(target=self._server.serve_forever, daemon=True).start()

    def attach(self, page):
        address = f"ws://127.0.0.1:{self._server.socket.getsockname()[1]}"
        port = json.dumps({"address": address, "info": self.info})
        script = Path(__file__).with_suffix(".js").read_text()
        page.add_init_script(f"globalThis.simulatedPort = {port};\n{script}")

    def tell(self, message):
        if self._browser:
            with contextlib.suppress(ConnectionClosed):
                self._browser.send(message if isinstance(message, bytes) else json.dumps(message))

    def _attend(self, browser):
        self._browser, self.open = browser, False
        with contextlib.suppress(ConnectionClosed):
            for message in browser:
                if isinstance(message, str):
                    self.tell({"answer": self._answer(json.loads(message))})
                elif self.open:
                    self.receive(message)

    def _answer(self, request):
        if "open" in request:
            self.open = request["open"] and self.plugged and not self.busy
            return self.open
        if "signals" in request:
            self.signal(request["signals"])
        return self.plugged


class UsbBoard(WebSerial):
    """`mode` is "rom" while it waits for a download, "python" while the stick runs, or "off"."""

    def __init__(self, folder, chip, psram_fuses=0, **options):
        super().__init__(BRIDGE if chip == "esp32" else NATIVE_USB)
        self.rom = Rom(chip, psram_fuses)
        self.mode = "off"
        self.restarts = True  # out of its ROM, when it is told to
        self.obeys_signals = True  # which put it into its ROM
        self.pull_after = None  # so many more bytes from the browser
        self._lines = {"dataTerminalReady": True, "requestToSend": True}
        self._pc, self._terminal = os.openpty()
        tty.setraw(self._terminal)
        self.rig = Rig(folder, None, terminal=self._terminal, chip=chip.upper(), **options)
        self._relay = threading.Thread(target=self._pass_on, daemon=True)

    def __enter__(self):
        self._relay.start()
        return self

    def __exit__(self, *_):
        self._relay, relay = None, self._relay
        relay.join()
        self._server.shutdown()
        try:
            self.rig.__exit__()
        finally:
            os.close(self._pc)
            os.close(self._terminal)

    def plug(self, boot=False):
        self.plugged = True
        self._become("rom" if boot else "python")
        self.tell({"plugged": True})

    def unplug(self):
        self.plugged = self.open = False
        self.tell({"plugged": False})
        self._become("off")

    def _become(self, mode):
        if self.mode == "python":
            self.rig.stick.power_off()
        self.mode, self.rom.watchdog_set = mode, False
        if mode == "python":
            self.rig.stick.power_on()

    def _pass_on(self):
        while self._relay:
            if select.select([self._pc], [], [], 0.1)[0]:
                data = os.read(self._pc, 4096)
                if self.open:
                    self.tell(data)

    def receive(self, data):
        if self.pull_after is not None:
            self.pull_after -= len(data)
            if self.pull_after < 0:
                self.pull_after = None
                return self.unplug()
        if self.mode == "python":
            os.write(self._pc, data)
        elif self.mode == "rom":
            known = len(self.rom.commands)
            self.tell(self.rom.feed(data))
            if ERASE_ALL in self.rom.commands[known:]:
                self.rig.flash.write_bytes(b"\xff" * self.rig.flash.stat().st_size)
            if self.rom.watchdog_set and self.restarts:
                self._become("python")
        return None

    def signal(self, changes):
        """DTR alone holds BOOT, and RTS alone resets. Native USB's reset stays in the ROM."""
        before = tuple(self._lines.values())
        self._lines |= changes
        after = tuple(self._lines.values())
        if after == (True, False) and self.mode != "off" and self.obeys_signals:
            self._become("rom")
        elif (before, after) == ((False, True), (False, False)) and self.info == BRIDGE:
            self._become("python" if self.restarts else self.mode)
