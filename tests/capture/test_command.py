"""`hanstick decode` as a user runs it."""

import fcntl
import json
import os
import select
import signal
import struct
import subprocess
import sys
import termios
import tracemalloc
from contextlib import contextmanager
from subprocess import PIPE

import pytest

from conftest import ROOT
from hanstick.cli import main
from meter_frames import AIDON, AUTH_KEY, KEY, SAMPLES, SWEDISH, kamstrup

DATA = ROOT / "tests" / "data"
PATIENCE = 30  # seconds; reached only by a failing test


@pytest.fixture
def decode(tmp_path, capsys):
    def run(content, *options):
        (tmp_path / "capture").write_bytes(content)
        try:
            status = main(["decode", *options, str(tmp_path / "capture")])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@contextmanager
def running(*arguments, **streams):
    command = [sys.executable, "-m", "hanstick", "decode", *arguments]
    streams = {"stdin": PIPE, "stdout": PIPE, "stderr": PIPE, **streams}
    # A shell's background job ignores Ctrl-C, and so would its children unless it has a handler.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(command, bufsize=0, **streams) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture
def terminal():
    far, near = os.openpty()
    fcntl.ioctl(far, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    with open(far, "r+b", buffering=0) as far_end, open(near, "r+b", buffering=0) as near_end:
        yield far_end, near_end


def next_line(stream):
    assert select.select([stream], [], [], PATIENCE)[0], "nothing was printed"
    return stream.readline().decode()


def test_json_has_one_line_for_each_message(decode):
    status, out, err = decode((DATA / "no-aidon-list1-restored.bin").read_bytes(), "--json")
    watts = [json.loads(line)["values"]["power_import"]["value"] for line in out.splitlines()]
    assert (status, watts, err) == (0, [332, 333, 329, 333, 335, 335], "")


def test_nothing_decoded_is_status_1_with_the_cause_on_stderr(decode):
    status, out, err = decode((DATA / "no-aidon-list1-wrong-parity.bin").read_bytes())
    assert (status, out) == (1, "")
    assert "parity" in err


def test_losses_go_to_stderr_and_keep_status_0(decode):
    status, out, err = decode(AIDON[:50] + AIDON, "--json")
    assert (status, len(out.splitlines())) == (0, 1)
    assert "dropped 1" in err


@pytest.mark.parametrize("spell", [bytes.hex, lambda k: k.hex(" ").upper(), lambda k: k.hex(":")])
def test_keys_may_be_written_with_spaces_or_colons(decode, spell):
    keys = "--key", spell(KEY), "--auth-key", spell(AUTH_KEY)
    assert decode(SAMPLES["hdlc-ciphered"], *keys) == decode(AIDON)


def test_ratio_and_scales_reach_the_decoder(decode):
    options = "--json", "--ratio", "40", "--scale", "a=-3", "--scale", "Wh=0"
    values = json.loads(decode(kamstrup(energy=3), *options)[1])["values"]
    assert [values[n]["value"] for n in ("current_l1", "energy_import")] == [16, 120]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--key 0011", "32 hexadecimal digits, not 4"),
        ("--auth-key " + "O" * 32, "letters A-F"),
        ("--ratio 0", "whole number"),
        ("--ratio 200/7", "200/5"),
        ("--scale kW=1", "V, A, W or Wh"),
        ("--line fast", "such as 2400-8E1"),
        ("--line 115200-8N1-inverted", "cannot invert"),
        ("--line 2400-8E1", "is not one"),
    ],
)
def test_wrong_call_is_status_2_and_says_what_to_give(decode, options, words):
    status, out, err = decode(AIDON, *options.split())
    assert (status, out) == (2, "")
    assert words in err


def test_ratio_may_be_given_as_on_the_transformer(decode):
    assert decode(AIDON, "--ratio", "200/5") == decode(AIDON, "--ratio", "40") != decode(AIDON)


def test_ignored_checksum_is_marked_in_table_and_json(decode):
    edited = AIDON.replace(b"6525", b"6526")
    assert "--ignore-checksum" in decode(edited)[2]
    assert "(unchecked)" in decode(edited, "--ignore-checksum")[1]
    assert json.loads(decode(edited, "--ignore-checksum", "--json")[1])["checked"] is False


def test_missing_file_is_a_wrong_call(tmp_path, capsys):
    assert main(["decode", str(tmp_path / "missing")]) == 2
    assert "No such file" in capsys.readouterr().err


def test_long_capture_is_streamed(decode, tmp_path):
    decode(AIDON)  # imports are not what is measured
    (tmp_path / "long").write_bytes(AIDON + bytes(5_000_000) + AIDON)
    tracemalloc.start()
    status = main(["decode", str(tmp_path / "long")])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (status, peak < 1_000_000) == (0, True)


@pytest.mark.parametrize(
    "data", [AIDON, AIDON.hex(" ").encode(), SWEDISH.replace(b"\r", b"")], ids=["raw", "hex", "lf"]
)
def test_live_pipe_is_printed_as_it_arrives(data):
    with running("--json", "-") as process:
        for _ in range(2):
            process.stdin.write(data)
            assert "voltage_l1" in next_line(process.stdout)
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 0


def test_progress_bar_shows_only_on_a_terminal(decode, tmp_path, terminal):
    assert decode(AIDON + bytes(200_000))[2] == ""
    with running(str(tmp_path / "capture"), stderr=terminal[1]) as process:
        assert process.wait(PATIENCE) == 0
    assert b"%|" in terminal[0].read(1000)


def test_port_is_searched_until_the_meter_is_understood(terminal):
    meter, port = terminal
    with running("--json", os.ttyname(port.fileno())) as process:
        assert "Listening" in next_line(process.stderr)
        for _ in range(2 * PATIENCE):
            right = termios.tcgetattr(port)[4] == termios.B115200
            meter.write(SWEDISH if right else b"\x80\xf8\x00")
            if select.select([process.stdout], [], [], 0.5)[0]:
                break
        assert json.loads(next_line(process.stdout))["meter_type"] == "ADN9 6534"
        assert "Receiving at 115200-" in next_line(process.stderr)
        meter.close()
        assert process.wait(PATIENCE) == 0
        assert b"disconnected" in process.stderr.read()


def test_silent_port_ends_with_status_1_and_advice(terminal):
    with running("--line", "9600-7e1", os.ttyname(terminal[1].fileno())) as process:
        assert "Listening" in next_line(process.stderr)
        assert termios.tcgetattr(terminal[1])[4] == termios.B9600
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 1
        assert b"Nothing arrives" in process.stderr.read()
