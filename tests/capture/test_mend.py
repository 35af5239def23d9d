import pytest

from hanstick.capture.mend import Mender
from hanstick.sim.encode import telegram
from meter_frames import SWEDISH, WITHOUT_CRC, aidon_power, json_lines, read_capture


def passed_on(data):
    return b"".join(part for part, _ in Mender(False, True, False).feed(data, last=False))


EDITS = {
    "lf": lambda data: data.replace(b"\r\n", b"\n"),
    "cr": lambda data: data.replace(b"\r\n", b"\r"),
    "cr-cr-lf": lambda data: data.replace(b"\r\n", b"\r\r\n"),
    "no-last-break": bytes.rstrip,
    "no-blank-line": lambda data: data.replace(b"\r\n\r\n", b"\n"),
    "indented": lambda data: b"    " + data.replace(b"\r\n", b" \n    "),
}


@pytest.mark.parametrize("size", [1, 10_000])
@pytest.mark.parametrize("edit", EDITS)
def test_edited_telegram_is_restored_without_an_error_counted(edit, size):
    found, capture = read_capture(EDITS[edit](SWEDISH * 2), size)
    assert (found, capture.attempt.decoder.errors) == (json_lines(SWEDISH * 2), {})


@pytest.mark.parametrize("edit", EDITS)
def test_repair_that_the_crc_does_not_confirm_is_refused(edit):
    assert read_capture(EDITS[edit](SWEDISH.replace(b"230.1", b"230.2")))[0] == []


@pytest.mark.parametrize("edit", ["lf", "no-last-break"])
def test_telegram_without_crc_needs_no_repair(edit):
    assert read_capture(EDITS[edit](WITHOUT_CRC))[0] == json_lines(WITHOUT_CRC)


def test_high_bytes_that_were_saved_as_utf8_are_restored():
    data = telegram("ABC5", ["1-0:1.7.0(1*W)", "0-0:96.13.0(ÿÿ)"])
    assert read_capture(data.decode("latin-1").encode())[0] == json_lines(data)


def test_white_space_that_the_meter_sent_is_left_alone():
    data = telegram("ABC5 ", ["1-0:1.7.0(1*W)", ""])
    assert passed_on(data) == data.rstrip()


def test_binary_frames_are_never_held_back():
    for watts in range(0x2F00, 0x3400):
        assert passed_on(aidon_power(watts)) == aidon_power(watts)


def test_telegram_that_never_ends_is_not_kept():
    assert len(passed_on(b"/ABC5\r\n" + b"text\r\n" * 20_000)) > 100_000
