"""The simulated board must bite where the real one does."""

import socket

import pytest

from hanstick.sim import image
from hanstick.sim.stick import Stick
from hanstick.sim.wire import Line, received
from rig import BOARD

DATA = bytes(range(256))
JOIN = """
import network, time
station = network.WLAN(0)
station.active(True)
station.connect("Home", "correct horse")
while not station.isconnected(): time.sleep_ms(50)
"""


@pytest.fixture
def board(tmp_path):
    """With nothing installed."""
    image.install(tmp_path / "flash.bin", {})
    with Stick(tmp_path / "flash.bin", BOARD, speed=20) as running:
        yield running


@pytest.mark.parametrize(
    ("sender", "receiver", "right"),
    [
        ("2400-8E1", "2400-8N1", True),  # the parity bit passes for a stop bit
        ("9600-7E1", "9600-7E1", True),
        ("2400-8N1", "2400-8E1", False),
        ("9600-7E1", "9600-8N1", False),
        ("2400-8E1", "115200-8N1", False),
        ("115200-8N1", "2400-8E1", False),
        ("115200-8N1-inverted", "115200-8N1", False),
    ],
)
def test_wrong_line_settings_give_garbage_not_silence(sender, receiver, right):
    heard = received(DATA[:128], Line.parse(sender), Line.parse(receiver))
    assert heard
    assert (heard == DATA[:128]) == right


def test_uart_overflows_silently_and_keeps_the_oldest_bytes(board):
    board.run("import machine\nmachine.u = machine.UART(1, baudrate=2400, tx=18, rx=4)")
    board.write_uart(DATA * 4, board.uart[1])
    assert board.run("import machine\nresult = list(machine.u.read()), machine.u.read()") == [
        list(DATA + DATA[:128]),
        None,
    ]


def test_uart_on_its_default_pins_crashes_the_board(board):
    with pytest.raises(RuntimeError, match="reset"):
        board.run("import machine\nmachine.UART(1, baudrate=2400)")


def test_time_starts_in_2000_and_ticks_wrap(board):
    code = "import time\nresult = time.gmtime()[0], time.ticks_add(2**30 - 1, 5)"
    assert board.run(code) == [2000, 4]


def test_eleventh_socket_is_refused(board):
    with pytest.raises(RuntimeError, match="23"):
        board.run("import socket\nsockets = [socket.socket() for _ in range(11)]")
    assert board.run("result = counts['sockets']") == 10


def test_setblocking_erases_the_timeout(board):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        connect = f"{JOIN}import socket\ns = socket.socket()\ns.settimeout(1)\n"
        connect += f"s.connect({silent.getsockname()})\n"
        with pytest.raises(RuntimeError, match="116|ETIMEDOUT"):
            board.run(connect + "s.read(1)")
        board.run("import machine\nmachine.WDT(timeout=5000)")
        with pytest.raises(RuntimeError, match="reset"):
            board.run(connect + "s.setblocking(True)\ns.read(1)")


def test_wifi_has_stale_status_and_its_own_errors(board):
    start = "import network, time\nw = network.WLAN(0)\nw.active(True)\n"
    board.run(start + "w.connect('Nowhere', 'x')\ntime.sleep(2)\nw.status()")
    with pytest.raises(RuntimeError, match="Wifi Internal State Error"):
        board.run(start + "w.connect('Home', 'correct horse')")
    retry = "result = [w.scan()]\nw.disconnect()\nw.connect('Home', 'x')\nresult.append(w.status())"
    assert board.run(start + retry) == [[], 201]


def test_flash_is_littlefs_where_an_unclosed_file_is_lost_with_the_power(board):
    board.run(
        "with open('a', 'w') as f: f.write('old')\nimport machine\nmachine.f = open('a', 'w')"
    )
    board.run("import machine\nmachine.f.write('new')")
    board.power_off()
    board.power_on()
    assert board.run("result = open('a').read()") == "old"


def test_extensible_built_ins_are_searched_for_on_flash_at_every_import(board):
    def reads(name):
        code = f"import {name}\nbefore = counts['reads']\nimport {name}\n"
        return board.run(code + "result = counts['reads'] - before")

    assert all(map(reads, ["json", "os", "time", "socket", "select", "errno", "machine"]))
    assert not any(map(reads, ["gc", "network", "asyncio"]))


def test_flash_can_be_remounted_to_need_fewer_reads(board):
    read = "before = counts['reads']\nassert len(open('/f').read()) == 9000\n"
    read += "result = counts['reads'] - before"
    board.run("with open('/f', 'w') as f:\n for _ in range(90): f.write('x' * 100)")
    stock = board.run(read)
    board.run(
        "import vfs\nfrom flashbdev import bdev\n"
        "fs = vfs.VfsLfs2(bdev, readsize=256)\nvfs.umount('/')\nvfs.mount(fs, '/')"
    )
    assert 0 < board.run(read) < stock / 2
