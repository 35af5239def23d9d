"""Frames as each kind of meter builds them, and short ways to decode them, for the tests."""

import struct
from datetime import datetime

from cryptography.hazmat.primitives.ciphers.aead import AESGCM

from hanport import Decoder, decimal
from hanstick.capture.forms import Capture
from hanstick.sim.encode import (
    LLC,
    array,
    clock,
    hdlc,
    i16,
    notification,
    obis,
    octets,
    scaler,
    structure,
    telegram,
    text,
    u16,
    u32,
)

KEY = bytes(range(16))
AUTH_KEY = bytes(range(100, 116))
WHEN = datetime(2026, 1, 5, 14, 0, 10)
NULL = b"\x00"


def decode(data, **options):
    """The messages and the error counts."""
    decoder = Decoder(**options)
    return decoder.feed(data), decoder.errors


def only(data, **options):
    """The one message in undamaged data."""
    messages, errors = decode(data, **options)
    assert (len(messages), errors) == (1, {})
    return messages[0]


def readings(message):
    """Such as {"voltage_l1": "230.1 V"}."""
    return {
        name: f"{decimal(reading.digits, reading.exponent)} {reading.unit}".strip()
        for name, reading in message.values.items()
    }


def read_capture(content, size=4096, **options):
    """The JSON lines from a saved capture that arrives in pieces, and the reader."""
    capture = Capture(lambda: Decoder(**options))
    batches = capture.read(cut(content, size))
    return [message.to_json() for batch in batches for message in batch], capture


def json_lines(data):
    return [message.to_json() for message in decode(data)[0]]


def push(body, header_time=NULL):
    return hdlc(LLC + notification(body, header_time))


def register(code, value, exponent, unit):
    return structure(obis(code), value, scaler(exponent, unit))


def aidon_power(watts):
    return push(array(register("1.0.1.7.0", u32(watts), 0, "W")))


def aidon_body(list_id="AIDON_V0001", current_exponent=-1):
    return array(
        structure(obis("1.1.0.2.129"), text(list_id)),
        structure(obis("0.0.96.1.0"), text("7359990000000001")),
        structure(obis("0.0.96.1.7"), text("6525")),
        register("1.0.1.7.0", u32(1234), 0, "W"),
        register("1.0.2.7.0", u32(0), 0, "W"),
        register("1.0.3.7.0", u32(0), 0, "var"),
        register("1.0.4.7.0", u32(310), 0, "var"),
        register("1.0.31.7.0", i16(-53), current_exponent, "A"),
        register("1.0.71.7.0", i16(21), current_exponent, "A"),
        register("1.0.32.7.0", u16(2301), -1, "V"),
        register("1.0.52.7.0", u16(2312), -1, "V"),
        register("1.0.72.7.0", u16(2323), -1, "V"),
        structure(obis("0.0.1.0.0"), octets(clock(WHEN))),
        register("1.0.1.8.0", u32(3115740), 1, "Wh"),
    )


def kaifa(*numbers, energy=()):
    names = map(octets, (b"KFM_001", b"6970631400000001", b"MA304H3E"))
    hourly = [octets(clock(WHEN)), *energy] if energy else []
    return push(structure(*names, *map(u32, numbers), *hourly), octets(clock(WHEN)))


def kamstrup(meter_type="6841121BN243101040", watts=2300, currents=(400, 300, 300), energy=None):
    """A missing phase is sent as two nulls for each of its values."""
    items = [text("Kamstrup_V0001"), obis("1.1.0.0.5"), text("5706567000000001")]
    if meter_type:
        items += [obis("1.1.96.1.1"), text(meter_type)]
    for group, value in enumerate((watts, 0, 0, 0), 1):
        items += [obis(f"1.1.{group}.7.0"), u32(value)]
    for first, values in (31, map(u32, currents)), (32, [u16(230)] * len(currents)):
        for phase, value in enumerate(values):
            items += [obis(f"1.1.{first + 20 * phase}.7.0"), value]
        items += [NULL, NULL] * (3 - len(currents))
    if energy is not None:
        items += [obis("0.1.1.0.0"), octets(clock(WHEN))]
        items += [obis("1.1.1.8.0"), u32(energy), obis("1.1.3.8.0"), u32(7)]
    return push(structure(*items), b"\x0c" + clock(WHEN))


def described(values):
    """A Swiss list of `values`, which maps C.D.E to the encoded value."""

    def descriptor(code):
        return structure(u16(3), obis(code), b"\x0f\x02", u16(0))

    codes = ["0.6.25.9.0", "0.0.42.0.0", *(f"1.0.{code}" for code in values)]
    return structure(array(*map(descriptor, codes)), octets(b"LGZ1030000000001"), *values.values())


def swiss(watts, volts, amperes):
    values = {"1.7.0": u32(watts)}
    for phase, current in enumerate(amperes):
        values |= {f"{31 + 20 * phase}.7.0": u16(current), f"{32 + 20 * phase}.7.0": u16(volts)}
    return described(values)


def length(size):
    if size < 128:
        return bytes((size,))
    return b"\x81" + bytes((size,)) if size < 256 else b"\x82" + struct.pack(">H", size)


def ciphered(plain, security=0x30, key=KEY, auth_key=AUTH_KEY):
    title, counter = b"KAM\x01\x02\x03\x04\x05", b"\x00\x00\x01\x07"
    associated = bytes((security,)) + auth_key
    if security & 0x20:
        sealed = AESGCM(key).encrypt(title + counter, plain, associated)
    else:
        sealed = plain + AESGCM(key).encrypt(title + counter, b"", associated + plain)
    rest = bytes((security,)) + counter + sealed[: -4 if security & 0x10 else -16]
    return b"\xdb\x08" + title + length(len(rest)) + rest


def polish(lines):
    """The header is in clear, and the ciphered frame has no system title."""
    counter, plain = b"\0\0\0\7", "".join(line + "\r\n" for line in lines).encode()
    sealed = AESGCM(KEY).encrypt(bytes(8) + counter, plain, b"\x30" + AUTH_KEY)[:-4]
    rest = b"\x30" + counter + sealed
    return b"/XPL5ONE\r\n\r\n\0\x82" + struct.pack(">H", len(rest)) + rest + b"!1234\r\n"


def czech(values):
    """A list whose classes, codes and attributes have no tags. `values` is by A.B.C.D.E."""
    items = [b"\2\2\0\3" + obis(code)[2:] + b"\2" + value for code, value in values.items()]
    return structure(b"\x16\x01", array(*items))


def cut(data, size):
    return [data[at : at + size] for at in range(0, len(data), size)]


def hdlc_segments(apdu, size=100):
    parts = cut(LLC + apdu, size)
    return [hdlc(part, more=number < len(parts)) for number, part in enumerate(parts, 1)]


def blocks(apdu, size=100):
    parts = cut(apdu, size)
    frames = []
    for number, part in enumerate(parts, 1):
        head = struct.pack(">BBHH", 0xE0, 0xC0 if number == len(parts) else 0x40, number, 0)
        frames.append(hdlc(LLC * (number == 1) + head + length(len(part)) + part))
    return frames


def mbus_segments(apdu, size=245):
    parts = cut(apdu, size)
    frames = []
    for number, part in enumerate(parts):
        body = bytes((0x53, 0xFF, number & 15 | 16 * (number == len(parts) - 1), 1, 0x67)) + part
        count = len(body) % 256
        frames.append(bytes((0x68, count, count, 0x68)) + body + bytes((sum(body) % 256, 0x16)))
    return frames


SWEDISH_LINES = [
    "0-0:1.0.0(260105140010W)",
    "1-0:1.8.0(00031157.405*kWh)",
    "1-0:2.8.0(00000000.000*kWh)",
    "1-0:3.8.0(00000021.988*kVArh)",
    "1-0:4.8.0(00001020.971*kvarh)",
    *(
        f"1-0:{phase + group}.7.0(0001.023*{unit})"
        for phase in (0, 20, 40, 60)
        for group, unit in enumerate(("kW", "kW", "kvar", "kvar"), 1)
    ),
    *(f"1-0:{group}.7.0(230.1*V)" for group in (32, 52, 72)),
    *(f"1-0:{group}.7.0(004.2*A)" for group in (31, 51, 71)),
]
DUTCH_LINES = [
    "0-0:96.1.1(4530303434)",
    "1-0:1.8.1(000100.001*kWh)",
    "1-0:1.8.2(000200.02*kWh)",
    "1-0:1.7.0(00.244*kW)",
    "0-1:24.1.0(003)",
    "0-1:24.3.0(190218120000)(00)(60)(1)(0-1:24.2.1)(m3)",
    "(05271.144)",
]
AIDON = push(aidon_body())
APDU = notification(aidon_body())
SWEDISH = telegram("ADN9 6534", SWEDISH_LINES)
WITHOUT_CRC = telegram("XMX5XMXABCE", DUTCH_LINES, crc=False)
STAR = telegram("STR5\\2MSZ314X", SWEDISH_LINES[:3])

# One whole message for each path through the decoder; ciphered ones open with KEY and AUTH_KEY.
SAMPLES = {
    "aidon-power": aidon_power(0x7EA07E),
    "aidon": AIDON,
    "kaifa": kaifa(2300, 0, 0, 5, 4000, 3000, 3000, 2301, 0, 2303, energy=[u32(9)] * 4),
    "kamstrup": kamstrup(energy=1234),
    "kamstrup-transformer": kamstrup(None, currents=(4000, 3000, 3000)),
    "float": push(array(register("1.0.32.7.0", b"\x17" + struct.pack(">f", 230.1), 0, "V"))),
    "hdlc-segments": b"".join(hdlc_segments(APDU)),
    "swiss-blocks": b"".join(blocks(notification(swiss(2300, 230, (400, 300, 300))))),
    "mbus-ciphered": b"".join(mbus_segments(ciphered(APDU, 0x20))),
    "hdlc-ciphered": hdlc(LLC + ciphered(APDU)),
    "czech": push(czech({"0.0.96.1.0": octets(b"R313071"), "1.0.1.7.0": u32(1234)})),
    "by-phase": telegram("XYZ5", ["1-0:21.7.0(1.2*kW)", "1-0:41.7.0(34*W)", "1-0:22.7.0(0*W)"]),
    "swedish": SWEDISH,
    "star": STAR,
    "dutch": telegram("ISK5\\2M550T", DUTCH_LINES),
    "without-crc": WITHOUT_CRC,
    "telegram-ciphered": ciphered(telegram("Lux5\\253663629_D", SWEDISH_LINES[:6])),
}
