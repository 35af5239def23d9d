"""What `hanstick flash` checks before it writes. end_to_end/test_usb.py has the writing."""

import contextlib
import hashlib
import io
import os
import re
import select
import sys
import threading
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

import rom
from cable import cable
from hanstick import boards, images, usb
from hanstick.cli import main
from hanstick.commands import flash
from hanstick.commands.flash import esptool_command


def image_for(name, folder):
    path = folder / "image.bin"
    path.write_bytes(rom.image(boards.load(name)["chip"]))
    return path


@pytest.mark.parametrize(
    ("name", "offset"),
    [("esp32-devkitc", 0x1000), ("pow", 0x1000), ("xiao-esp32c3", 0), ("esp32-s3-devkitc", 0)],
)
def test_image_goes_to_the_chips_offset(tmp_path, name, offset):
    image, board = image_for(name, tmp_path), boards.load(name)
    command = esptool_command(board, "PORT", image, False)
    assert command[-3:] == ["write-flash", hex(offset), str(image)]
    assert ("--after watchdog-reset" in " ".join(command)) == (offset == 0)  # a C3 or an S3
    assert "--erase-all" in esptool_command(board, "PORT", image, True)


def test_wrong_files_are_refused_with_the_link_and_checksum_of_the_right_one(tmp_path, capsys):
    path = tmp_path / "image.bin"
    for data, cause in rom.wrong_files():
        path.write_bytes(data)
        assert main(["flash", "--board", "xiao-esp32c3", "--port", "-", "--image", str(path)]) == 2
        right = r"https://\S+/ESP32_GENERIC_C3-20260406-v1.28.0.bin \(sha256 c749c22b"
        assert re.search(f"{cause}.*{right}", capsys.readouterr().err)


def test_image_that_has_not_been_run_is_taken_with_a_note(tmp_path, monkeypatch):
    path, board = image_for("xiao-esp32c3", tmp_path), boards.load("xiao-esp32c3")
    assert "is not the image to prefer" in images.check(path, board)
    run = "1.28.0", "20260406", hashlib.sha256(path.read_bytes()).hexdigest()
    monkeypatch.setitem(images._RUN, board["image"], run)
    assert images.check(path, board) == ""


@pytest.mark.parametrize(
    ("listings", "found"),
    [
        ([["A0", "other"]], "A0"),
        ([["other"], ["other"], ["A1", "other"]], "A1"),
        ([["other"]], "A0"),  # another device is never taken for the board
        ([["A1", "A2", "other"]], "A0"),
    ],
)
def test_port_that_the_reset_renames_is_found(monkeypatch, tmp_path, capsys, listings, found):
    seen, opened = iter([["A0", "other"], *listings]), []

    def comports():
        return [SimpleNamespace(device=name, vid=1) for name in next(seen, listings[-1])]

    def connect(port):
        opened.append(port)
        raise usb.NoMicroPython("")

    monkeypatch.setattr(usb.list_ports, "comports", comports)
    monkeypatch.setattr("time.sleep", lambda _: None)
    monkeypatch.setattr(flash, "_write_image", Mock())
    monkeypatch.setattr(flash, "Usb", connect)
    assert main(["flash", "--board", "xiao-esp32c3", "--port", "A0", "--image", "x.bin"]) == 1
    assert opened == [found]


@contextlib.contextmanager
def s2_in_download_mode(psram_fuses):
    """A port on which esptool finds an S2's ROM, and the commands that the ROM has had."""
    loader, done = rom.Rom("esp32s2", psram_fuses), threading.Event()

    def serve(terminal):
        while not done.is_set():
            if select.select([terminal], [], [], 0.05)[0]:
                os.write(terminal, loader.feed(os.read(terminal, 4096)))

    with cable() as (terminal, port):
        thread = threading.Thread(target=serve, args=(terminal,))
        thread.start()
        try:
            yield port, loader.commands
        finally:
            done.set()
            thread.join()


@pytest.mark.parametrize("name", ["pow", "wemos-s2-mini"])
def test_s2_without_psram_is_only_read_before_its_image_is_refused(tmp_path, capsys, name):
    image = str(image_for(name, tmp_path))
    with s2_in_download_mode(psram_fuses=0) as (port, commands):
        assert main(["flash", "--board", name, "--port", port, "--image", image, "--erase"]) == 1
    assert "without PSRAM" in capsys.readouterr().err
    assert set(commands) <= {rom.SYNC, rom.READ_REGISTER, rom.SECURITY_INFO}


def test_embedded_psram_is_seen_through_esptool():
    with s2_in_download_mode(psram_fuses=1) as (port, _):
        assert flash.has_embedded_psram(boards.load("pow"), port)


def test_board_that_esptool_cannot_reach_is_not_blamed_for_its_memory(tmp_path, capsys):
    image, port = str(image_for("pow", tmp_path)), str(tmp_path / "no-port")
    assert main(["flash", "--board", "pow", "--port", port, "--image", image]) == 1
    assert "Hold BOOT" in capsys.readouterr().err


class Installing(Exception):
    pass


INTERNAL, WITH_PSRAM = [8_000, 340_000], [8_000, 175_000, 2_097_152]


def flash_onto(monkeypatch, name, heaps=INTERNAL, machine=None, version=(1, 28, 0)):
    """Run `flash` and onboard.py on a board with these facts. It raises Installing to write."""
    names = {}
    system = SimpleNamespace(sysname="esp32", machine=machine or boards.load(name)["chip"])
    esp32 = Mock(idf_heap_info=lambda _: [(size, 0, 0, 0) for size in heaps])
    modules = {"esp32": esp32, "machine": Mock(unique_id=bytes), "network": Mock()}

    class Link:
        def __init__(self, *_, **__):
            pass

        enter_raw_repl = exec_raw_no_follow = close = __init__

        def exec_raw(self, code, timeout):
            with monkeypatch.context() as patch, contextlib.redirect_stdout(io.StringIO()) as out:
                patch.setattr(os, "uname", lambda: system)
                patch.setattr(sys.implementation, "version", version)
                for module in modules.items():
                    patch.setitem(sys.modules, *module)
                exec(code, names)
            return out.getvalue().encode(), b""

    monkeypatch.setattr(usb, "SerialTransport", Link)
    monkeypatch.setattr(flash, "_install", Mock(side_effect=Installing))
    return main(["flash", "--board", name, "--port", "PORT"])


@pytest.mark.parametrize(
    ("machine", "chip"),
    [
        ("Generic ESP32 module with ESP32", "esp32"),
        ("ESP32C6 module with ESP32C6", "esp32c6"),
        ("LOLIN_S2_MINI with ESP32-S2FN4R2", "esp32s2"),
        ("Generic ESP32S3 module with Octal-SPIRAM with ESP32S3", "esp32s3"),
        ("TinyPICO with ESP32-PICO-D4", "esp32"),
    ],
)
def test_chip_is_read_from_micropythons_description(monkeypatch, capsys, machine, chip):
    assert flash_onto(monkeypatch, "xiao-esp32c3", machine=machine) == 1
    assert f"the chip is an {chip}, but" in capsys.readouterr().err


def test_older_micropython_is_refused_and_a_newer_gets_a_note(monkeypatch, capsys):
    assert flash_onto(monkeypatch, "xiao-esp32c3", version=(1, 24, 1)) == 1
    assert "1.24.1, not 1.25 or newer" in capsys.readouterr().err
    for version, noted in ((1, 25, 0), True), ((1, 28, 0), False), ((1, 30, 0), True):
        with pytest.raises(Installing):
            flash_onto(monkeypatch, "xiao-esp32c3", version=version)
        assert ("would get 1.28.0" in capsys.readouterr().out) == noted


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("pow", "Use another board"),
        ("wemos-s2-mini", "Use another board"),
        ("esp32-wrover", "SPIRAM as a .bin .* --board esp32-devkitc"),
        ("xiao-esp32s3", "SPIRAM_OCT as a .bin .* --board esp32-s3-devkitc"),
    ],
)
def test_board_that_needs_psram_is_written_to_only_if_it_is_in_use(
    monkeypatch, capsys, name, advice
):
    assert flash_onto(monkeypatch, name, INTERNAL) == 1
    assert re.search(advice, capsys.readouterr().err)
    with pytest.raises(Installing):
        flash_onto(monkeypatch, name, WITH_PSRAM)


@pytest.mark.parametrize("heaps", [INTERNAL, WITH_PSRAM])
@pytest.mark.parametrize("name", ["esp32-devkitc", "xiao-esp32c3", "esp32-s3-devkitc"])
def test_other_boards_are_written_to_with_or_without_psram(monkeypatch, name, heaps):
    with pytest.raises(Installing):
        flash_onto(monkeypatch, name, heaps)
