"""A step of time is answered only when the firmware has done all that it caused."""

import time

import pytest

from hanstick.sim import image
from hanstick.sim.stick import Stick
from rig import BOARD, wait_for

# Bursts go from an awaited UART through an event, a job in slices and a thread, to `machine.done`.
MAIN = b"""
import _thread, asyncio, machine
machine.done, bursts, mailbox = [], [], []
uart = machine.UART(1, baudrate=2400, tx=18, rx=4, rxbuf=2048)
arrived, bell = asyncio.Event(), _thread.allocate_lock()

def readable():
    yield asyncio.core._io_queue.queue_read(uart)

async def read():
    buffer = bytearray(2048)
    while True:
        await readable()
        size = 0
        while size < uart.any():
            size = uart.any()
            await asyncio.sleep_ms(10)
        bursts.append(uart.readinto(buffer))
        arrived.set()

def work():
    while bell.acquire():
        mailbox.append(bursts.pop())

async def publish():
    while await arrived.wait():
        arrived.clear()
        for _ in range(5):
            open("/main.py").close()
            await asyncio.sleep_ms(0)
        bell.release()
        while not mailbox:
            await asyncio.sleep_ms(2)
        await asyncio.sleep_ms(20)
        machine.done.append(mailbox.pop())

async def tick():
    while True:
        await asyncio.sleep_ms(100)

bell.acquire()
_thread.start_new_thread(work, ())
asyncio.create_task(read())
asyncio.create_task(publish())
asyncio.run(tick())
"""
DONE = "import machine\nresult = machine.done"


@pytest.fixture
def board(tmp_path):
    image.install(tmp_path / "flash.bin", {"main.py": MAIN})
    with Stick(tmp_path / "flash.bin", BOARD) as running:
        running.run("pass")
        yield running


def test_step_waits_for_all_that_a_burst_causes(board):
    for size in range(1, 1500, 7):
        board.step(10, lambda _, size=size: bytes(size))
        assert board.run(DONE + ".pop()") == size


def test_awaited_uart_wakes_its_task_in_real_time(board):
    board.write_uart(b"abc", board.uart[1])
    assert wait_for(lambda: board.run(DONE), 5) == [3]


def test_wakeups_are_counted(board):
    began, before = time.monotonic(), board.run("result = counts['wakeups']")
    time.sleep(1)
    woken = board.run("result = counts['wakeups']") - before
    assert 5 <= woken <= 10 * (time.monotonic() - began) + 1


def test_slices_of_a_job_are_turns_of_their_own(board):
    board.run("counts['reads'] = counts['longest_turn'] = 0")
    board.step(1, lambda _: b"x")
    counts = board.run("result = counts")
    assert counts["reads"] == 5 * counts["longest_turn"] > 0
