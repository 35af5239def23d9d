"""`hanstick flash` and `hanstick doctor`, through real mpremote into MicroPython."""

import re
import time

import pytest
import segno
from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport

from cable import cable
from hanstick.cli import main
from hanstick.sim import image
from hanstick.usb import Usb
from rig import WIFI, Rig, wait_for


@pytest.fixture
def usb(tmp_path, broker):
    """A board with nothing but MicroPython, and a runner of commands on its port."""
    image.install(tmp_path / "flash.bin", {})
    with cable() as (terminal, port), Rig(tmp_path, broker, terminal=terminal) as rig:
        yield rig, lambda *arguments: main([*arguments, "--port", port])


def test_flash_boots_and_publishes_and_flashing_again_keeps_everything(usb, broker, capsys):
    rig, hanstick = usb
    wifi = "--wifi", WIFI["wifi_ssid"], "--wifi-password", WIFI["wifi_password"]
    assert (
        hanstick("flash", "--board", "esp32-devkitc", *wifi, "--broker", f"localhost:{broker.port}")
        == 0
    )
    printed = capsys.readouterr().out
    assert "hanstick-a0b1c2d3e4f5" in printed
    password = re.search(r"Password +(\S+)", printed)[1]
    wait_for(lambda: rig.stick.resets == [1, 2])
    rig.online().play(3700, 100)
    assert broker.last("live")["voltage_l1"] > 200
    history = rig.request("GET", "/api/history", password=password)[2]
    assert b"energy_import" in history

    assert hanstick("flash", "--board", "esp32-devkitc") == 0
    assert password in capsys.readouterr().out
    wait_for(lambda: rig.stick.resets == [1, 2, 2])
    rig.online().play(5)
    assert rig.request("GET", "/api/history", password=password)[2] == history
    assert rig.value("app.trial.slot, app.trial.running()") == ["b", False]

    assert hanstick("doctor") == 0
    report = capsys.readouterr().out
    assert re.search(r"Meter port +ok at 115200-8N1-inverted", report)
    assert re.search(r"Decode time +\d+\.\d ms", report)
    assert re.search(r"System heap +\d\d kB free.*never less than \d+ kB", report)
    assert password not in report


def test_flash_prints_codes_that_join_the_access_point_and_open_the_portal(usb, capsys):
    assert usb[1]("flash", "--board", "esp32-devkitc") == 0
    printed = capsys.readouterr().out
    password = re.search(r"Password +(\S+)", printed)[1]
    joining = f"WIFI:T:WPA;S:hanstick-a0b1c2d3e4f5;P:{password};;"
    for text in joining, f"http://192.168.4.1/#password={password}":
        segno.make(text, micro=False).terminal(compact=True, border=2)
        assert capsys.readouterr().out in printed


def test_wrong_board_is_refused_and_doctor_sees_no_firmware(usb, capsys):
    rig, hanstick = usb
    assert hanstick("flash", "--board", "wemos-s2-mini") == 1
    assert "--board esp32-devkitc" in capsys.readouterr().err
    wait_for(lambda: len(rig.stick.resets) == 2)
    assert hanstick("doctor") == 1
    assert "hanstick flash" in capsys.readouterr().err


def test_board_without_micropython_is_told_which_image_to_get(capsys):
    with cable() as (_, port):
        assert main(["flash", "--board", "esp32-c3-supermini", "--port", port]) == 1
    assert "ESP32_GENERIC_C3" in capsys.readouterr().err


def test_fixed_address_goes_only_with_a_flash_for_another_network(tmp_path, broker):
    fixed = {"ip_address": "192.168.1.50", "ip_gateway": "192.168.1.1"}
    with cable() as (terminal, port), Rig(tmp_path, broker, "p1", fixed, terminal=terminal) as rig:
        for ssid, kept in (WIFI["wifi_ssid"], "192.168.1.50"), ("Elsewhere", ""):
            starts = len(rig.stick.resets)
            assert main(["flash", "--board", "esp32-devkitc", "--wifi", ssid, "--port", port]) == 0
            wait_for(lambda before=starts: len(rig.stick.resets) > before)
            assert rig.api("settings")["ip_address"] == kept


def test_first_command_that_gets_no_answer_is_sent_again(tmp_path, broker, monkeypatch):
    def miss_once(*_):
        monkeypatch.undo()
        raise TransportError("could not complete raw paste: b''")

    monkeypatch.setattr(SerialTransport, "exec_raw", miss_once)
    with cable() as (terminal, port), Rig(tmp_path, broker, "p1", terminal=terminal):
        assert main(["flash", "--board", "esp32-devkitc", "--port", port]) == 0


@pytest.mark.parametrize("delay", [0, 0.02, 0.05, 0.1, 0.2])
def test_ctrl_c_stops_a_stick_at_any_moment_of_its_start(tmp_path, broker, delay):
    with cable() as (terminal, port), Rig(tmp_path, broker, "p1", terminal=terminal) as rig:
        time.sleep(delay)
        with Usb(port) as stopped:
            assert stopped.call("identify")["boot"] == {"slot": "a"}
            assert rig.stick.resets == [1]


def test_ctrl_c_in_the_middle_of_publishing_stops_the_stick_without_a_restart(make_rig):
    rig = make_rig().online()
    rig.stick.run(
        "import asyncio\n"
        "def interrupted(ms, sleep=asyncio.sleep_ms):\n"
        "    if ms == 2:\n"  # the first wait for the worker
        "        asyncio.sleep_ms = sleep\n"
        "        raise KeyboardInterrupt\n"
        "    return sleep(ms)\n"
        "asyncio.sleep_ms = interrupted"
    )
    rig.plug()
    wait_for(lambda: "KeyboardInterrupt" in rig.stick.log or len(rig.stick.resets) > 1)
    assert rig.stick.resets == [1], list(rig.stick.log)
