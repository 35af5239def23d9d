import random

import pytest

from conftest import ROOT
from hanport import Decoder
from hanstick.capture.diagnosis import losses
from hanstick.capture.forms import Capture
from hanstick.sim.encode import notification, structure, telegram, u32
from hanstick.sim.wire import Line, received
from meter_frames import (
    AIDON,
    APDU,
    KEY,
    SAMPLES,
    SWEDISH,
    WITHOUT_CRC,
    aidon_power,
    blocks,
    ciphered,
    cut,
    mbus_segments,
    push,
    read_capture,
)

CIPHERED = SAMPLES["hdlc-ciphered"]
DEEP = b"\2\1" * 9 + u32(5)


def misframed(data):
    return received(data, Line.parse("2400-8N1"), Line.parse("2400-8E1"))


CASES = {
    "empty": (b"", "is empty"),
    "blank": (b"\xef\xbb\xbf\r\n", "is empty"),
    "parity": ((ROOT / "tests/data/no-aidon-list1-wrong-parity.bin").read_bytes(), "parity set"),
    "parity-text": (bytes(byte for byte in SWEDISH if byte.bit_count() % 2), "parity set"),
    "text-mode": (AIDON.replace(b"\n", b"\r\n"), "text mode"),
    "7e1": (bytes(byte | byte.bit_count() % 2 << 7 for byte in SWEDISH), "7E1 but read as 8N1"),
    "7-bits": (bytes(byte & 127 for byte in AIDON), "7 data bits, but"),
    "utf-8": (AIDON.decode("latin-1").encode(), "UTF-8"),
    "swapped": (b"".join(pair[::-1] for pair in cut(AIDON + bytes(2), 2)), "little-endian"),
    "inverted": (bytes(byte ^ 255 for byte in AIDON), "bit is inverted"),
    "noise": (random.Random(1).randbytes(3000), "baud rate is probably wrong"),
    "zeros": (bytes(500), "inverted"),
    "no-key": (CIPHERED, "give it in --key"),
    "no-end": (AIDON[:-20], "cut off"),
    "no-start": (AIDON[20:], "cut off"),
    "header-only": (AIDON[:9], "cut off"),
    "ciphered-no-end": (ciphered(SWEDISH)[:-20], "cut off"),
    "telegram-no-end": (SWEDISH[:-20], "cut off"),
    "telegram-no-start": (SWEDISH[20:], "cut off"),
    "bad-frame": (AIDON.replace(b"6525", b"6526"), "can be damage on the line"),
    "crossed-out": (AIDON.replace(b"73599900", b"xxxxxxxx"), "was edited"),
    "zeroed-id": (AIDON.replace(b"7359990000000001", b"0" * 16), "was edited"),
    "first-segment": (mbus_segments(ciphered(APDU, 0x20))[0], "segments, and some are missing"),
    "first-block": (blocks(APDU)[0], "segments, and some are missing"),
    "too-deep": (push(DEEP), "nested too deep"),
    "too-deep-bare": (notification(DEEP), "nested too deep"),
    "parity-awaited": (misframed(SAMPLES["kamstrup"]), "waits for a parity bit"),
    "parity-awaited-text": (misframed(SWEDISH), "waits for a parity bit"),
    "lost-bytes": (AIDON.replace(b"6525", b"") * 2, "check the cable"),
    "picture": (b"\x89PNG\r\n\x1a\n" + random.Random(2).randbytes(500), "a picture"),
    "unknown-bare": (notification(structure(u32(1), u32(2))) * 3, "has 2 values: 1, 2. Name its"),
    "bad-telegram": (SWEDISH.replace(b"230", b"231"), "does not match its checksum"),
    "wrapped": (
        WITHOUT_CRC.replace(b"\n", b"\n  ").replace(b"00.2", b"0\n0.2"),
        "no checksum confirms",
    ),
    "part-missing": (b"".join(blocks(APDU)[1:]), "missing or out of order"),
    "unknown-list": (push(structure(u32(1), u32(2))), "unknown list"),
    "too-long": (telegram("ABC5", ["1-0:1.7.0(1*W)"] * 300), "limit of 4096"),
    "prose": (b"Dear grid company,\nplease open my HAN port.\n", "neither a telegram"),
}


def diagnosis(content, **keys):
    found, capture = read_capture(content, **keys)
    assert found == []
    return capture.diagnosis()


@pytest.mark.parametrize("case", CASES)
def test_cause_is_named_whether_the_capture_is_raw_or_hex(case):
    data, words = CASES[case]
    assert words in diagnosis(data)
    assert words in diagnosis(data.hex(" ").encode())


def test_each_key_problem_has_its_own_advice():
    assert "The key is wrong" in diagnosis(CIPHERED, key=bytes(16))
    assert "authentication key is wrong" in diagnosis(CIPHERED, key=KEY, auth_key=bytes(16))
    assert "give it in --auth-key" in diagnosis(ciphered(APDU), key=KEY)


def test_slip_in_hex_is_located():
    assert "Line 2 " in diagnosis(b"Title\n" + AIDON.hex()[1:].encode())


def test_recorded_text_mode_capture_gives_no_reading(recordings):
    assert "text mode" in diagnosis((recordings / "no-aidon-6525-crlf.bin").read_bytes())


def test_text_mode_is_named_even_though_the_short_list_survives():
    _, capture = read_capture((aidon_power(5) + AIDON).replace(b"\n", b"\r\n"))
    assert "1 decoded; dropped 1 with a bad checksum. The capture was made in text mode" in losses(
        capture.attempt
    )


def test_clean_capture_has_no_losses():
    assert losses(read_capture(AIDON)[1].attempt) is None


@pytest.mark.parametrize("message", [AIDON, SWEDISH], ids=["frames", "telegrams"])
def test_the_sticks_capture_of_a_bad_line_is_called_damaged_and_not_edited(message):
    chance, stream = random.Random(1), b""
    while len(stream) < 4000:
        at = chance.randrange(40, len(message) - 40)
        stream += message[:at] + bytes([message[at] ^ 1]) + message[at + 1 :]
    words = diagnosis(stream[-2560:])
    assert "damaged on the line" in words and "edited" not in words


@pytest.mark.parametrize("message", [AIDON, SAMPLES["kamstrup"]], ids=["aidon", "kamstrup"])
def test_flipped_bit_is_never_called_intact_or_edited(message):
    told = set()
    for at in range(12, len(message) - 3, 3):
        for ignore in False, True:
            capture = Capture(Decoder, ignore)
            damaged = message[:at] + bytes([message[at] ^ 32]) + message[at + 1 :]
            if not any(list(capture.read([damaged]))):
                told.add(capture.diagnosis())
    assert len(told) > 1
    assert all("checksum" in one and "intact" not in one and "edited" not in one for one in told)
