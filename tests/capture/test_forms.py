"""Frames in whatever a log, a program or a forum wraps them in."""

import base64
import json
import random

import pytest

from hanport import Decoder
from hanstick.capture.forms import Capture
from hanstick.sim.encode import LLC, hdlc, notification, obis, telegram, u32
from meter_frames import (
    AIDON,
    APDU,
    SAMPLES,
    SWEDISH,
    SWEDISH_LINES,
    WITHOUT_CRC,
    aidon_power,
    cut,
    czech,
    hdlc_segments,
    json_lines,
    read_capture,
)

SPELLINGS = [
    bytes.hex,
    lambda row: row.hex(" ").upper(),
    lambda row: row.hex(":"),
    lambda row: f"{row.hex('.')} ({len(row)})",
    lambda row: ", ".join(f"0x{byte:02x}" for byte in row),
    lambda row: str(list(row)),
    lambda row: str([(byte ^ 128) - 128 for byte in row]),
    lambda row: " ".join(map(str, row)),
    repr,
    lambda row: json.dumps(row.decode("latin-1")),
    lambda row: base64.b64encode(row).decode(),
]
LINES = [
    "{}",
    "> {}",
    "(D) {}",
    "\x1b[32m{}\x1b[0m",
    "{n} {}",
    "\x1b[0;36m[14:00:{s:02}][D][uart:{n}]: <<< {}\x1b[0m",
    "Jan  5 14:00:{s:02} pi reader[812]: {}",
    "2026-01-05T14:00:{s:02}.{n:03}Z DEBUG /dev/ttyUSB0 rx={} ok",
    "I ({n}) HAN: {}",
    "D/Meter( 812): {}",
]


def logged(rows, line):
    return "".join(line.format(row, n=n, s=n % 60) + "\n" for n, row in enumerate(rows, 95))


def read(content, ignore_checksum=False):
    capture = Capture(Decoder, ignore_checksum)
    return [message for batch in capture.read([content]) for message in batch]


@pytest.mark.parametrize("line", LINES)
def test_every_spelling_is_read_behind_a_prefix(line):
    for number, spell in enumerate(SPELLINGS):
        for data in AIDON, SWEDISH:
            text = logged(map(spell, cut(data, 48)), line)
            assert read_capture(text.encode(), 10_000)[0] == json_lines(data), number


@pytest.mark.parametrize("line", LINES)
@pytest.mark.parametrize("data", [SWEDISH, WITHOUT_CRC], ids=["crc", "no-crc"])
def test_telegram_is_read_behind_a_prefix(line, data):
    if data is WITHOUT_CRC:
        line = line.removesuffix(" ok")  # a bare "!" must end its line
    found, capture = read_capture(logged(data.decode().splitlines(), line).encode())
    assert (found, capture.attempt.decoder.errors) == (json_lines(data), {})


def test_random_wrapping_and_damage_never_give_a_wrong_value():
    chance, whole = random.Random(12), 0
    for _ in range(200):
        watts = chance.randrange(50_000)
        data = chance.choice(
            [
                aidon_power(watts),
                telegram("ABC5", [f"1-0:1.7.0({watts}*W)", "1-0:32.7.0(230.1*V)"]),
                *(SAMPLES[name] for name in ("kaifa", "hdlc-segments", "swiss-blocks")),
            ]
        )
        sent = bytearray(data)
        if damaged := chance.random() < 0.4:
            at = chance.randrange(len(sent))
            sent[at : at + 1] = chance.randbytes(chance.randrange(3))
        prefix = "".join(chance.choices("0123456789abcDEF :-[]()>/'x", k=chance.randrange(9)))
        rows = map(chance.choice(SPELLINGS), cut(bytes(sent), chance.choice([12, 24, 48, 999])))
        text = logged(rows, prefix + " " + chance.choice(LINES))
        found = read_capture(text.encode(), chance.choice([100, 4096]))[0]
        assert found in ([], json_lines(data)), text
        whole += bool(found) and not damaged
    assert whole > 90


def test_other_lines_of_a_log_are_not_data():
    rows = (f"[D][uart]: {row.hex(' ')}\n[I][wifi]: 12 dB, a bad cell" for row in cut(AIDON, 16))
    assert read_capture("\n".join(rows).encode())[0] == json_lines(AIDON)


@pytest.mark.parametrize(
    ("content", "data"),
    [
        (AIDON[1:-1] * 2, AIDON * 2),
        (AIDON[:-1], AIDON),
        (b"".join(frame[1:-1] for frame in hdlc_segments(APDU)), AIDON),
        (repr(SAMPLES["star"]).encode(), SAMPLES["star"]),
        (b"got:\n" + SWEDISH[1:], SWEDISH),
        (SWEDISH.replace(b"\r\n", b" "), SWEDISH),
    ],
    ids=["flags", "last-flag", "segments", "backslash", "slash", "one-line"],
)
def test_what_the_checksum_confirms_is_restored(content, data):
    assert [(m.to_json(), m.checked) for m in read(content)] == [
        (line, True) for line in json_lines(data)
    ]


@pytest.mark.parametrize("size", [1, 4096])
@pytest.mark.parametrize("content", [APDU * 2, (LLC + APDU) * 2, APDU[40:] + APDU * 2], ids=len)
def test_bare_notifications_are_read_unchecked(content, size):
    assert read_capture(content, size)[0] == json_lines(AIDON * 2)
    assert [message.checked for message in read(content)] == [False, False]


@pytest.mark.parametrize("start", [0, 1, 5, 9, 12])
def test_inside_of_a_damaged_frame_is_no_bare_notification(start):
    assert read(AIDON.replace(b"\x04\xd2", b"\x04\xd3")[start:]) == []


@pytest.mark.parametrize(
    "content",
    [
        AIDON.replace(b"735999", b"000000"),
        AIDON.hex(" ").replace("37 33 35", "XX XX XX").encode(),
        SAMPLES["dutch"].replace(b"4530303434", b"xxxx"),
        SWEDISH.replace(b"*", b""),
        logged(SWEDISH.replace(b"6534", b"....").decode().splitlines(), "> {}").encode(),
    ],
    ids=["edited", "crossed-out", "telegram", "asterisks", "quoted"],
)
def test_edited_capture_is_read_only_on_request_and_unchecked(content):
    found, capture = read_capture(content)
    assert (found, "does not match its checksum" in capture.diagnosis()) == ([], True)
    (message,) = read(content, ignore_checksum=True)
    assert (message.checked, "power_import" in message.values) == (False, True)


def test_crossed_out_number_is_not_invented():
    (message,) = read(AIDON.hex().replace("000004d2", "x" * 8).encode(), ignore_checksum=True)
    assert "power_import" not in message.values


@pytest.mark.parametrize("width", [31, 45, 76])
@pytest.mark.parametrize("ending", ["-\n", "\r\n", " \\\n  "])
def test_hex_that_is_broken_in_the_middle_of_a_byte_is_joined(width, ending):
    assert read_capture(ending.join(cut(AIDON.hex(), width)).encode())[0] == json_lines(AIDON)


@pytest.mark.parametrize("ending", [b" \r\n", b"\t\n", b"<\\r><\\n>\n", b"[CR][LF]\n", b"<CR><LF>"])
@pytest.mark.parametrize("crc", [True, False])
def test_line_ends_may_be_padded_or_spelled_out(ending, crc):
    sent = telegram("XYZ5meter", SWEDISH_LINES[:6], crc)
    assert read_capture(sent.replace(b"\r\n", ending))[0] == json_lines(sent)


def test_czech_notifications_are_read_without_a_frame():
    sent = notification(czech({"0.2.25.9.0": obis("0.2.25.9.0"), "1.0.1.7.0": u32(0x02020000)}))
    assert read_capture(sent * 2, 7)[0] == json_lines(hdlc(LLC + sent)) * 2
