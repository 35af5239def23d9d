"""The telegram stream, read by the parser that Home Assistant uses."""

import contextlib
import socket

import pytest
from dsmr_parser import telegram_specifications
from dsmr_parser.parsers import TelegramParser

from hanstick.sim import encode
from hanstick.sim.ports import free_port
from rig import START, listening, wait_for


class Client:
    def __init__(self, port):
        self.socket = socket.create_connection(("127.0.0.1", port))
        self.socket.setblocking(False)
        self.data, self.dropped = b"", False

    def telegrams(self):
        with contextlib.suppress(BlockingIOError):
            while not self.dropped:
                try:
                    piece = self.socket.recv(65536)
                except ConnectionResetError:
                    piece = b""
                self.data, self.dropped = self.data + piece, not piece
        return ["/" + text for text in self.data.decode().split("/")[1:]]

    def latest(self):
        parser = TelegramParser(telegram_specifications.SWEDEN)
        return {name: line.value for name, line in parser.parse(self.telegrams()[-1])}

    def is_dropped(self):
        self.telegrams()
        return self.dropped


@pytest.fixture
def port():
    return free_port()


@pytest.fixture
def connect(port):
    """Gives a client that the stick has accepted or refused."""
    with contextlib.ExitStack() as stack:

        def client(rig):
            made = Client(port)
            stack.callback(made.socket.close)
            rig.play(0.5, 0.1, b"")
            rig.time = round(rig.time + 0.49)
            return made

        yield client


def reading(rig, seconds=1, data=None):
    rig.step(seconds - 0.25, data)
    rig.step(0.25, b"")


def test_is_off_until_it_is_set_and_takes_no_heap_then(make_rig, port, connect):
    rig = make_rig().online()
    assert not listening(port) and not rig.loaded("stick.net.stream")
    rig.api("settings", {"stream_port": port})
    rig.play(2)
    client = connect(rig)
    rig.play_until(client.telegrams)
    rig.api("settings", {"stream_port": 0})
    rig.play(5)
    rig.let_jobs_go()
    assert client.is_dropped() and not listening(port) and not rig.loaded("stick.net.stream")


def test_aidon_is_read_with_its_ratio_and_keeps_its_counter_over_a_power_cut(
    make_rig, port, connect
):
    rig = make_rig("aidon", {"stream_port": port, "ratio": 40}, start=START - 200).online()
    client = connect(rig)
    rig.time = START
    values = rig.meter.read(START + 10)
    rig.step(10, rig.meter.encode(START + 10, values))
    rig.play(1, 0.25, b"")
    found = client.latest()
    assert found["CURRENT_ELECTRICITY_USAGE"] * 1000 == 40 * round(values["1.7.0"])
    assert found["ELECTRICITY_IMPORTED_TOTAL"] * 1000 == 40 * (values["1.8.0"] // 10 * 10)
    assert float(found["INSTANTANEOUS_VOLTAGE_L1"]) == round(values["32.7.0"], 1)
    assert abs(found["P1_MESSAGE_TIMESTAMP"].timestamp() - (START + 10)) <= 2
    rig.time = START + 20
    rig.play(30, 10)
    rig.power_cycle()
    client = connect(rig.online())
    rig.time += -rig.time % 10
    rig.play_until(client.telegrams, every=10)
    assert client.latest()["ELECTRICITY_IMPORTED_TOTAL"] == found["ELECTRICITY_IMPORTED_TOTAL"]


def test_false_counter_is_not_passed_on_and_phases_make_a_total(make_rig, port, connect):
    def telegram(kwh):
        lines = [f"1-0:1.8.0({kwh}*kWh)", "1-0:21.7.0(1.5*kW)", "1-0:41.7.0(0.25*kW)"]
        return encode.telegram("ISK5", lines)

    rig = make_rig(settings={"stream_port": port})
    rig.play(30, data=telegram(5000))
    client = connect(rig)
    rig.play(3, data=telegram(95000))
    found = client.latest()
    assert (found["ELECTRICITY_IMPORTED_TOTAL"], found["CURRENT_ELECTRICITY_USAGE"]) == (5000, 1.75)


def test_third_client_is_refused_until_one_leaves_and_one_that_talks_is_dropped(
    make_rig, port, connect
):
    rig = make_rig(settings={"stream_port": port}).online()
    first, second, third = [connect(rig) for _ in range(3)]
    rig.play_until(lambda: first.telegrams() and second.telegrams())
    assert third.is_dropped() and not third.data
    first.socket.close()
    rig.play_until(connect(rig).telegrams)
    second.socket.sendall(b"GET / HTTP/1.1\r\n" * 300)
    rig.play_until(second.is_dropped, 5)


@pytest.mark.parametrize("stalling", [1, 2])
def test_stalled_client_delays_nothing_and_is_dropped(make_rig, broker, port, connect, stalling):
    rig = make_rig(settings={"stream_port": port}).online()
    clients = [connect(rig), connect(rig)]
    stalled, sound = clients[:stalling], clients[stalling:]
    rig.stick.change(unacknowledging=[client.socket.getsockname()[1] for client in stalled])
    mark = len(broker.messages)
    for count in range(1, 31):
        reading(rig)
        wait_for(lambda n=count: len(broker.all("live", mark)) >= n, 5, "for each reading at once")
        for client in sound:
            wait_for(lambda n=count, c=client: len(c.telegrams()) == n, 5, "for each telegram")
        assert rig.api("live")
    assert [client.is_dropped() for client in clients] == [True, stalling == 2]
    rig.play(100)
    assert rig.health()["system_heap_least"] > 8000 and rig.stick.resets == [1]


def test_port_that_cannot_be_opened_is_reported(make_rig, port):
    with socket.create_server(("127.0.0.1", port)):
        rig = make_rig(settings={"stream_port": port}).online()
        assert rig.health()["stream_fault"] == "cannot_listen"
    rig.play_until(lambda: listening(port))
