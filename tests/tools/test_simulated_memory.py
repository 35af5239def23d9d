"""The simulated board must run out of memory where the chip does."""

import contextlib
import socket
import time

import pytest

import certificates
import released
from hanstick.compiler import compile_file
from hanstick.link import rom
from hanstick.sim import image
from hanstick.sim.memory import MEMORIES
from hanstick.sim.stick import Stick
from rig import BOARD, PASSWORD, WIFI, Mosquitto, Rig, wait_for

ESP32 = MEMORIES["esp32"]
# What is to outlive one `run` is kept in `machine`.
IMPORTS = "import _thread, esp32, gc, machine, network, select, socket, ssl, sys, time\n"
JOIN = """
station = network.WLAN(0)
station.active(True)
station.connect("Home", "correct horse")
while not station.isconnected(): time.sleep_ms(50)
"""
LISTEN = """
machine.listener = socket.socket()
machine.listener.bind(("0.0.0.0", 80))
machine.listener.listen(2)
"""
FILL = """
machine.kept = None
while gc.mem_alloc() < %d: machine.kept = [machine.kept, bytearray(200)]
"""
OVERFLOW = """
try:
    kept = None
    while True: kept = [kept, bytearray(200)]
except MemoryError as error:
    kept[0] = None
    sys.print_exception(error)
"""


class Board(Stick):
    def do(self, code):
        return self.run(IMPORTS + code)

    def free(self):
        return self.run("result = system_free()")

    def cost(self, code):
        """In system heap."""
        return self.do(f"before = system_free()\n{code}\nresult = before - system_free()")

    def leave(self, size):
        self.change(leak=self.facts["leak"] + self.free() - size)


@pytest.fixture
def make_board(tmp_path):
    image.install(tmp_path / "flash.bin", {})
    with contextlib.ExitStack() as stack:
        yield lambda **options: stack.enter_context(Board(tmp_path / "flash.bin", BOARD, **options))


@pytest.fixture
def board(make_board):
    return make_board(speed=20)


@pytest.fixture
def client(board):
    """Connected to the board, which has not accepted it yet."""
    board.do(JOIN + LISTEN)
    with socket.create_connection(("127.0.0.1", board.port), timeout=5) as connected:
        yield connected


@pytest.mark.parametrize("name", ["esp32", "esp32-tight", "esp32c3"])
@pytest.mark.parametrize("item", ["bytearray(200)", "(kept,) * 50, bytes(100)"])
def test_python_heap_holds_what_the_chips_does(make_board, name, item):
    board, size = make_board(memory=name), MEMORIES[name].python_heap
    fill = f"kept = None\nwhile heap() < %d: kept = [kept, {item}]\nkept[0] = None"
    board.do(fill % (size - 3000))
    assert board.overflows == 0
    with contextlib.suppress(RuntimeError):  # a MemoryError, which is the other way to overflow
        board.do(fill % (size + 1000))
        assert board.overflows == 1


@pytest.mark.parametrize(
    ("made", "size"),
    [
        ("bytearray(10_000)", 10_016),
        ("bytes(10_000)", 10_032),
        ("b'\\xff' * 10_000", 10_032),
        ("'text' * 2500", 10_032),
        ("[None] * 2500", 10_016),
        ("[-1] * 2500", 10_016),
        ("[(n, n) for n in range(512)]", 512 * (4 + 16)),
        ("['%40d' % n for n in range(128)]", 128 * (4 + 16 + 48)),
    ],
)
def test_buffers_and_objects_weigh_what_they_do_on_the_chip(board, made, size):
    weigh = f"before = heap()\nkept = {made}\nresult = heap() - before"
    assert board.do(weigh) == pytest.approx(size, abs=300)


def test_bytecode_weighs_its_size(tmp_path):
    source = tmp_path / "long.py"
    source.write_text("def f(x):\n" + " x = x * x + 1\n" * 1500)
    code = compile_file(source, "long")
    image.install(tmp_path / "flash.bin", {"long.mpy": code})
    with Board(tmp_path / "flash.bin", BOARD) as board:
        weight = board.do("before = heap()\nimport long\nresult = heap() - before")
    assert len(code) < weight < len(code) + 1500


def test_data_in_the_network_stack_is_not_on_the_python_heap(board, client):
    before, free = board.run("result = heap()"), board.free()
    client.sendall(b"text" * 1000)
    wait_for(lambda: board.free() < free, 5)
    assert board.run("result = heap()") == pytest.approx(before, abs=300)


def test_names_in_the_chips_rom_cost_nothing(tmp_path):
    names = sorted(name for name in rom.everywhere() if name.isidentifier())
    image.install(tmp_path / "flash.bin", {"names": "\n".join(names).encode()})
    enter = "before = heap(), names()\nwith open('names') as file:\n"
    enter += " for line in file: hasattr(sys, line.strip())\n"
    with Board(tmp_path / "flash.bin", BOARD) as board:
        size, count = board.do(enter + "result = heap() - before[0], names() - before[1]")
    assert len(names) > 1000 and count == 0 and size < 1000


def test_paused_firmware_finds_all_that_came_meanwhile(make_rig):
    rig = make_rig().online()
    rig.stick.pause()
    with socket.create_connection(("127.0.0.1", rig.stick.port), timeout=0.5) as link:
        link.sendall(b"GET / HTTP/1.0\r\n\r\n")
        with pytest.raises(TimeoutError):
            link.recv(1)
        rig.stick.pause(after=3)
        rig.step()
        link.settimeout(30)
        assert b" 200 " in link.makefile("rb").readline()


def test_simulator_leaves_the_firmwares_room_in_one_piece(board):
    assert board.run("result = heap() + largest_block()") > 0.9 * ESP32.python_heap


def test_second_area_is_taken_when_the_first_is_full_of_live_objects(board):
    assert board.cost("for _ in range(3000): bytearray(200)") == 0
    assert board.cost(FILL % 50_000) == 0
    assert board.cost(FILL % 60_000) == 56 * 1024 + ESP32.area
    total, largest = board.do(
        "result = gc.mem_alloc() + gc.mem_free(), esp32.idf_heap_info(esp32.HEAP_DATA)[0][2]"
    )
    assert total - largest == pytest.approx(112_000, abs=100)
    assert board.overflows == 0


def test_thread_stacks_can_hold_the_second_area_small(make_board):
    board = make_board(memory="esp32c3")
    stack = (board.free() - 40_000) // 4096 * 4096
    board.do(
        f"machine.lock = _thread.allocate_lock()\nmachine.lock.acquire()\n"
        f"_thread.stack_size({stack})\n_thread.start_new_thread(machine.lock.acquire, ())\n"
        f"{FILL % 70_000}machine.kept[0] = None\nmachine.lock.release()"
    )
    assert wait_for(board.free) == pytest.approx(stack, abs=1000)
    with pytest.raises(RuntimeError, match="MemoryError"):
        board.do("kept = [bytearray(1000) for _ in range(108_000 * 100 // 68 // 1056)]")


def test_next_growth_takes_the_system_heap(board):
    board.do(JOIN + LISTEN + OVERFLOW)
    assert (board.overflows, board.free()) == (1, 0)
    with pytest.raises(RuntimeError, match="5|EIO"):
        board.do("poller = select.poll()\npoller.register(machine.listener)\npoller.poll(0)")
    with pytest.raises(RuntimeError, match="Out of Memory"):
        board.do("network.WLAN(0).config(txpower=8)")


@pytest.mark.parametrize("failure", ["bytearray(500_000)", "raise MemoryError"])
def test_heap_does_not_grow_for_what_could_not_fit_anyway(board, failure):
    code = f"try: {failure}\nexcept MemoryError as error: sys.print_exception(error)"
    assert (board.cost(code), board.overflows) == (0, 0)


def test_names_cost_what_the_chips_table_does(tmp_path):
    files = {
        f"m{n}.py": "".join(f"n{n}_{i}=" for i in range(50)).encode() + b"0" for n in range(14)
    }
    image.install(tmp_path / "flash.bin", files)
    with Board(tmp_path / "flash.bin", BOARD) as board:
        load = "before = heap()\nfor name in %s:\n __import__(name)\n del sys.modules[name]\n"
        load += "result = heap() - before"
        board.do(load % [f"m{n}" for n in range(9)])
        costs = [board.do(load % [f"m{n}"]) for n in range(9, 14)]
    assert [cost // 4000 for cost in sorted(costs)] == [0, 0, 0, 0, 1]  # the pool of 640


def test_peak_is_weighed_and_allocated_is_scaled(board):
    peak, allocated = board.do(
        "base = heap()\nwatch_peak()\nbefore = allocated()\n"
        "kept = [bytearray(10_000) for _ in range(3)]\nimport os\nkept.clear()\n"
        "result = peak() - base, allocated() - before"
    )
    assert peak == pytest.approx(30_000, abs=700)
    assert allocated == pytest.approx(300 * ESP32.garbage_percent, abs=700)


def test_threshold_is_in_the_chips_bytes(board):
    most = board.do(
        "base = heap()\ngc.threshold(12_000)\nresult = 0\n"
        "for n in range(400):\n (n,) * 42, bytes(80)\n result = max(result, gc.mem_alloc() - base)"
    )
    assert most == pytest.approx(12_000, abs=1000)


def test_radio_and_ring_draw_on_the_system_heap(board):
    assert board.cost(JOIN) == ESP32.wifi + ESP32.joined
    assert board.cost("network.WLAN(1).active(True)") == ESP32.access_point
    assert board.cost("machine.u = machine.UART(1, tx=18, rx=4, rxbuf=2048)") == 2048 + ESP32.uart
    assert board.cost("machine.u.init(baudrate=2400)") == 0
    assert board.cost("machine.u.deinit()") == -2048 - ESP32.uart


def test_thread_needs_room_for_its_stack(board):
    board.leave(4000)
    with pytest.raises(RuntimeError, match="can't create thread"):
        board.do("_thread.start_new_thread(print, ())")


def test_waiting_connection_and_unread_data_hold_system_heap(board):
    board.do(JOIN + LISTEN)
    before = board.free()
    with socket.create_connection(("127.0.0.1", board.port)) as client:
        assert before - board.free() == ESP32.socket
        client.sendall(bytes(20_000))
        wait_for(lambda: before - board.free() == ESP32.socket + 4 * ESP32.incoming, 5)
        assert board.do("result = len(machine.listener.accept()[0].read(20_000))") == 20_000
        assert before - board.free() == ESP32.socket


def test_write_holds_system_heap_until_it_is_acknowledged(make_board):
    board = make_board()
    board.do(JOIN + LISTEN)
    with socket.create_connection(("127.0.0.1", board.port)):
        board.do("machine.s = machine.listener.accept()[0]")
        before = board.free()
        held = board.cost("machine.s.write(bytes(5000))")
        wait_for(lambda: board.free() == before, 5)
        assert held == 4 * ESP32.segment
        # With the driver's copies, the emulated chip took 11,256 bytes.
        assert before - board.run("result = system_least()") == pytest.approx(11_256, rel=0.1)


def test_writes_that_fill_the_heap_are_never_acknowledged(board, client):
    board.do("machine.s = machine.listener.accept()[0]\nmachine.s.setblocking(False)")
    board.leave(4000)
    assert board.do("result = machine.s.write(bytes(9000))") == 2 * 1436
    client.sendall(b"hello")
    board.step(300)
    assert board.do("result = machine.s.write(b'x'), machine.s.read(5)") == [None, None]
    board.change(leak=board.facts["leak"] - 8000)
    assert board.do("result = machine.s.write(b'x'), machine.s.read(5)") == [1, "hello"]


def test_closing_with_data_unread_resets_the_connection(board, client):
    client.sendall(b"unread")
    board.do("s = machine.listener.accept()[0]\ns.read(1)\ns.close()")
    with pytest.raises(ConnectionResetError):
        client.recv(1)


@pytest.mark.parametrize(
    ("free", "failure"), [(20_000, "12|ENOMEM"), (31_000, "trusted CA"), (40_000, None)]
)
def test_tls_needs_its_room(board, tmp_path, free, failure):
    broker = Mosquitto(tmp_path, *certificates.for_mosquitto(tmp_path)[1])
    try:
        board.do(
            JOIN + f"machine.s = socket.socket()\nmachine.s.connect(('127.0.0.1', {broker.port}))"
        )
        board.leave(free)
        with pytest.raises(RuntimeError, match=failure) if failure else contextlib.nullcontext():
            board.do("machine.s = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).wrap_socket(machine.s)")
        wait_for(lambda: board.free() == free - (0 if failure else ESP32.tls), 5)
        board.do("machine.s.close()")
        wait_for(lambda: board.free() == free + ESP32.socket, 5)
    finally:
        broker.stop()


def test_panic_is_a_hard_reset_that_keeps_rtc_memory_and_ends_a_leak(board):
    board.do("machine.RTC().memory(b'kept')")
    board.leave(0)
    board.panic()
    assert board.do("result = machine.reset_cause(), machine.RTC().memory()") == [2, "kept"]
    assert board.free() == ESP32.system_heap


def load_page(port):
    """As a browser does: the files side by side. Gives whether they all came whole."""
    names = [path[4:-3] for path in released.slot_files() if path.startswith("www/")]
    with contextlib.ExitStack() as stack:
        try:
            links = [socket.create_connection(("127.0.0.1", port), timeout=3) for _ in names]
            for name, link in zip(names, links):
                stack.enter_context(link).sendall(f"GET /{name} HTTP/1.0\r\n\r\n".encode())
            replies = [link.makefile("rb").read() for link in links]
        except OSError:
            return False
    files = released.slot_files()
    return all(reply.endswith(files[f"www/{name}.gz"]) for name, reply in zip(names, replies))


@pytest.mark.parametrize(("name", "lives"), [("esp32", False), ("psram", True)])
def test_released_firmware_dies_when_its_portal_is_opened(tmp_path, broker, name, lives):
    settings = WIFI | {"mqtt_host": "broker.test", "mqtt_port": broker.port}
    image.install(
        tmp_path / "flash.bin", released.flash_files(), settings | {"stick_password": PASSWORD}
    )
    with Rig(tmp_path, broker, memory=name) as rig:
        rig.play_until(lambda: len(broker.all("live")) > 5, 120)
        assert broker.all("config")
        assert load_page(rig.stick.port) == lives
        rig.play(30, 10)
        time.sleep(0.2)  # for the broker to pass on what it got
        mark = len(broker.messages)
        rig.play(120, 10)
        assert bool(broker.all("live", mark)) == lives
        assert load_page(rig.stick.port) == lives
        assert rig.stick.resets == [1]
