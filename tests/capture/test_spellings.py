import pytest

from hanstick.capture.lines import Lines
from meter_frames import AIDON, SWEDISH, WITHOUT_CRC, aidon_power, cut, json_lines, read_capture

DATA = AIDON + aidon_power(5) + SWEDISH + WITHOUT_CRC


def rows(style, size=16, end="\n"):
    return "".join(style(row) + end for row in cut(DATA, size))


FORMS = {
    "spaces": DATA.hex(" "),
    "capitals": DATA.hex(" ").upper(),
    "colons": DATA.hex(":"),
    "commas": DATA.hex(","),
    "dashes": DATA.hex("-"),
    "tabs": DATA.hex("\t"),
    "nothing": DATA.hex(),
    "words": rows(lambda row: row.hex(" ", -2)),
    "long-words": rows(lambda row: row.hex(" ", -4), 13),
    "wrapped": rows(bytes.hex, 30, "\r\n"),
    "old-mac": rows(lambda row: row.hex(" "), end="\r"),
    "byte-a-line": DATA.hex("\n"),
    "0x": ", ".join(f"0x{byte:02X}" for byte in DATA),
    "python-list": str([hex(byte) for byte in DATA]),
    "escapes": "".join(f"\\x{byte:02x}" for byte in DATA),
    "arduino": " ".join(f"{byte:X}" for byte in DATA),
    "no-break-spaces": DATA.hex(" ").replace(" ", "\xa0"),
    "c-array": "unsigned char data[] = {\n%s};\nunsigned int data_len = 12;\n"
    % rows(lambda row: "".join(f" 0x{byte:02x}," for byte in row)),
    "comments": rows(lambda row: row.hex(" ") + "  // 16 bytes\n# ad 12"),
    "log": rows(lambda row: "[12:00:01][D][uart_debug:114]: <<< " + row.hex(":")),
    "stamps": rows(lambda row: "2026-01-05 12:00:01.123 " + row.hex(" ")),
    "csv": rows(lambda row: "2026-01-05 12:00:01," + row.hex()),
    "label": rows(lambda row: "Received: " + row.hex(" ")),
    "title": "Måler 2026-01-05, from /dev/ttyUSB0\n\n" + DATA.hex(" "),
    "hex-like-title": "12345\n" + DATA.hex(),
}


@pytest.mark.parametrize("size", [7, 100_000])
@pytest.mark.parametrize("form", FORMS)
def test_hex_reads_like_the_bytes_it_spells(form, size):
    assert read_capture(FORMS[form].encode(), size)[0] == json_lines(DATA)


@pytest.mark.parametrize("text", [AIDON.hex(), AIDON.hex(" "), AIDON.hex(":")])
def test_bytes_come_out_before_their_line_ends(text):
    assert Lines(eager=True).feed(text.encode()) == [text]


def test_endless_line_is_not_kept():
    reader = Lines(eager=False)
    assert sum(len(reader.feed(b"8 " * 100_000)) for _ in range(10)) > 3


def test_slip_in_a_telegram_without_crc_gives_no_reading():
    lines = [row.hex(" ") for row in cut(WITHOUT_CRC, 4)]
    lines[13] = lines[13].replace("3", "O", 1)
    assert read_capture("\n".join(lines).encode())[0] == []
