"""Fuzz the decoder with atheris: `python tests/fuzz.py -max_total_time=600`.

Other libFuzzer flags pass through. The corpus and any crash file go to build/fuzz. The first byte
of an input picks its wrapping, so that mutations get past checksums and ciphers.
"""

import importlib
import json
import pkgutil
import sys
from pathlib import Path

import atheris

# The arithmetic has no branches to explore, and tracing it would take most of the time.
with atheris.instrument_imports(include=["hanport"], exclude=["hanport.crc", "hanport.gcm"]):
    import hanport

    for part in pkgutil.iter_modules(hanport.__path__):
        importlib.import_module(f"hanport.{part.name}")

import meter_frames as frames
from hanstick.sim.encode import LLC, hdlc, notification, structure, telegram, text, u16

WORK = Path(__file__).resolve().parents[1] / "build" / "fuzz"


def as_telegram(data, crc=True):
    return telegram("ABC5", [data.decode("latin-1")], crc)


WRAPPINGS = (
    lambda data: data,
    lambda data: hdlc(LLC + data),
    lambda data: b"".join(hdlc(part[1:], more=part[:1] > b"\x7f") for part in data.split(b"||")),
    lambda data: b"".join(frames.hdlc_segments(data)),
    lambda data: b"".join(frames.blocks(data)),
    lambda data: b"".join(frames.mbus_segments(frames.ciphered(data, 0x20))),
    lambda data: frames.ciphered(data),
    as_telegram,
    lambda data: as_telegram(data, crc=False),
    lambda data: b"/ABC5\r\n\r\n" + frames.ciphered(data),
    lambda data: frames.polish([data.decode("latin-1")]),
    lambda data: frames.push(b"\2\2\x16\1\1" + data[:1] + b"\2\2\0" + data[1:1500]),
    lambda data: frames.push(data[:1500]),
)
LIST_CODES = ["1.7.0,32.7.0:-1", "96.1.0,1.0.0,15.7.0:3", "-,1.8.1,1.8.2,16.7.0,0.2.129"]


def decode(pieces):
    decoder = hanport.Decoder(frames.KEY, frames.AUTH_KEY, ratio=3, list_codes=LIST_CODES)
    return [message.to_json() for piece in pieces for message in decoder.feed(piece)]


FOLLOWING = decode([frames.aidon_power(77)])


def check(data):
    if len(data) < 2:
        return
    stream = WRAPPINGS[data[0] % len(WRAPPINGS)](data[2:2000]) + frames.aidon_power(77)
    whole = decode([stream])
    assert whole == decode(frames.cut(stream, 1 + data[1])), "chunking changed the messages"
    assert whole[-1:] == FOLLOWING, "the following frame was lost"
    for line in whole:
        assert json.loads(line)["values"], "a message is empty"


def seeds():
    yield from ((0, sample) for sample in frames.SAMPLES.values())
    apdus = [frames.APDU, notification(frames.swiss(2300, 230, (400, 300, 300)))]
    apdus += [frames.SAMPLES[name][12:-3] for name in ("kaifa", "kamstrup", "float")]
    apdus += [frames.ciphered(frames.APDU)]
    for numbers in [2300] * 16, [1, 1, 3, 1, 2, 0, 0, 0, 0, 0]:  # the Slovenian lists
        apdus.append(notification(structure(text("ISK"), text("1"), *map(u16, numbers))))
    yield from ((wrapping, apdu) for wrapping in (1, 3, 4, 5, 6) for apdu in apdus)
    yield 2, b"||".join(b"\x00" + frame[9:-3] for frame in frames.blocks(frames.APDU))
    for lines in frames.SWEDISH_LINES[:8], frames.DUTCH_LINES:
        yield from ((wrapping, "\r\n".join(lines).encode()) for wrapping in (7, 8, 9, 10))
    yield 6, frames.SWEDISH
    yield 7, b"1-0:15.7.0(1.5*kW)\r\n1-0:1.8.0(2*kWh)\r\n1-0:2.8.0(1*kWh)\r\n1-0:36.7.0(-1*W)"
    czech = frames.czech({"1.0.1.7.0": u16(5), "0.0.96.1.0": text("id")})
    yield 11, czech[5:6] + czech[9:]
    yield from ((12, structure(*map(u16, range(count)))) for count in range(1, 7))


def main():
    corpus = WORK / "corpus"
    corpus.mkdir(parents=True, exist_ok=True)
    for number, (wrapping, data) in enumerate(seeds()):
        (corpus / f"seed-{number}").write_bytes(bytes((wrapping, 5 * number % 256)) + data)
    flags = [f"-artifact_prefix={WORK}/", "-max_len=2000", "-timeout=10", *sys.argv[1:]]
    has_input = any(not flag.startswith("-") for flag in flags)  # such as a crash file to replay
    atheris.Setup([sys.argv[0], *flags, *([] if has_input else [str(corpus)])], check)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
