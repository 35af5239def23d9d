"""The compiled decoder on real MicroPython."""

import json
import random
import subprocess

import pytest

from conftest import ROOT
from hanport import Decoder, decimal
from hanstick import compiler, paths
from hanstick.sim.encode import LLC, hdlc, telegram
from hanstick.sim.household import Household
from hanstick.sim.meters import Meter
from meter_frames import APDU, AUTH_KEY, KEY, SAMPLES, SWEDISH_LINES, WITHOUT_CRC, ciphered, polish

PROGRAM = """
import json, sys
import hanport

for line in open("cases"):
    data, key, auth_key = json.loads(line)
    data = bytes.fromhex(data)
    decoder = hanport.Decoder(key, auth_key)
    found = []
    for at in range(0, len(data), 61):
        for m in decoder.feed(data[at : at + 61]):
            doubts = sorted(m.implausible())
            found.append([m.to_json(), m.checked, m.summer, m.media, sorted(m.unread), doubts])
    print(json.dumps([found, decoder.errors, decoder.frames, list(sys.modules)]))
"""
# Bytes allocated for one message that comes in three pieces, once the code is loaded.
GARBAGE = """
import gc, json
import hanport

def feed(decoder, view):
    third = len(view) // 3 + 1
    return [len(decoder.feed(view[at : at + third])) for at in range(0, len(view), third)]

for line in open("cases"):
    data, key, auth_key = json.loads(line)
    decoder, view = hanport.Decoder(key, auth_key), memoryview(bytes.fromhex(data))
    feed(decoder, view)
    gc.disable()
    before = gc.mem_alloc()
    counts = feed(decoder, view)
    print([gc.mem_alloc() - before, sum(counts)])
"""
# The modules outside the package that a second message imports.
IMPORTS = """
import builtins, json
import hanport

def note(name, scope, _, names, level):
    if not level:
        imported.append(name)
        return original(name, None, None, names)
    return original(("hanport." + name).rstrip("."), None, None, names)

original = builtins.__import__
for line in open("cases"):
    data, key, auth_key = json.loads(line)
    decoder, imported = hanport.Decoder(key, auth_key), []
    decoder.feed(bytes.fromhex(data))
    builtins.__import__ = note
    count = len(decoder.feed(bytes.fromhex(data)))
    builtins.__import__ = original
    print(json.dumps([imported, count]))
"""
ON_THE_CHIP = 0.68  # its bytes for each that a 64-bit interpreter shows
HOURLY = 1_767_600_010  # a time at which every meter sends its longest list


@pytest.fixture
def on_micropython(tmp_path):
    (tmp_path / "hanport").mkdir()
    for name, code in compiler.compile_package(ROOT / "lib" / "hanport").items():
        (tmp_path / name).write_bytes(code)

    def run(cases, program=PROGRAM):
        (tmp_path / "program.py").write_text(program)
        rows = [json.dumps([data.hex(), *keys]) + "\n" for data, *keys in cases]
        (tmp_path / "cases").write_text("".join(rows))
        command = [paths.micropython(), "-X", "heapsize=16M", "program.py"]  # for the results
        output = subprocess.check_output(command, cwd=tmp_path)
        return [json.loads(line) for line in output.splitlines()]

    return run


def comparable(found):
    """MicroPython's dictionaries have no order."""
    return [(json.loads(line, parse_float=str), *rest) for line, *rest in found]


def assert_same(on_micropython, cases):
    for (data, *keys), result in zip(cases, on_micropython(cases), strict=True):
        decoder = Decoder(*keys)
        here = [
            (m.to_json(), m.checked, m.summer, m.media, sorted(m.unread), sorted(m.implausible()))
            for at in range(0, len(data), 61)
            for m in decoder.feed(data[at : at + 61])
        ]
        assert comparable(result[0]) == comparable(here), data[:2000]
        assert result[1:3] == [decoder.errors, decoder.frames], data[:2000]


def test_recordings_give_the_same_messages_on_both_pythons(on_micropython, recordings):
    cases = []
    for path in [*recordings.glob("*.bin"), *recordings.parent.glob("misread/*.bin")]:
        case = json.loads(path.with_suffix(".json").read_text())
        cases.append((path.read_bytes(), case["key"], case["auth_key"]))
    assert_same(on_micropython, cases)


def test_built_and_mangled_frames_give_the_same_on_both_pythons(on_micropython):
    chance = random.Random(1)

    def mangled(data):
        at = chance.randrange(len(data))
        return data[:at] + chance.randbytes(chance.randrange(3)) + data[at + chance.randrange(3) :]

    streams = [*SAMPLES.values(), polish(SWEDISH_LINES)]
    streams.append(telegram("ABC5", ["1-0:1.7.0(-01.5*kW)", "1-0:2.7.0(+010*W)", "0-0:96.13.0(ÿ)"]))
    for stamp in "07E8010B0409230000FFC400", "20240111 09:35:00", "2024.01.11T09:35:00.2Z", "noon":
        lines = [f"0-0:1.0.0({stamp})", "1-0:1.8.0(1.5*gwh)", "1-0:32.7.0(2301*MV)"]
        streams.append(telegram("ABC5", lines))
    for _ in range(300):
        for text in WITHOUT_CRC[16:-5], "\r\n".join(SWEDISH_LINES[:4]).encode():
            streams.append(telegram("ABC5", [mangled(text).decode("latin-1")]))
        streams += [hdlc(LLC + mangled(APDU)), mangled(chance.choice(list(SAMPLES.values())))]
    assert_same(on_micropython, [(data, KEY.hex(), AUTH_KEY.hex()) for data in streams])


@pytest.mark.parametrize(
    ("sample", "parts"), [("kamstrup", {"axdr", "dlms", "models"}), ("swedish", {"p1"})]
)
def test_optional_parts_load_only_when_such_a_meter_appears(on_micropython, sample, parts):
    ((*_, modules),) = on_micropython([(SAMPLES[sample], None, None)])
    loaded = {name.removeprefix("hanport.") for name in modules} - {"jsonline"}
    assert loaded == {"hanport", "decoder", "framing", "crc", "message", "names", *parts}


@pytest.mark.parametrize(
    ("make", "seal", "budget"),
    [
        ("p1", bytes, 12_000),
        ("p1", ciphered, 16_000),
        ("aidon", bytes, 12_000),
        ("kaifa", bytes, 12_000),
        ("kamstrup", bytes, 12_000),
    ],
)
def test_message_makes_little_garbage(on_micropython, make, seal, budget):
    data = seal(Meter(make, Household(HOURLY - 10), padding=300).frame(HOURLY))
    ((allocated, messages),) = on_micropython([(data, KEY.hex(), AUTH_KEY.hex())], GARBAGE)
    assert messages == 1
    assert allocated * ON_THE_CHIP <= budget


def test_no_message_imports_a_built_in_module_since_the_chip_would_search_its_flash(on_micropython):
    cases = [(data, KEY.hex(), AUTH_KEY.hex()) for data in SAMPLES.values()]
    assert on_micropython(cases, IMPORTS) == [[[], 1]] * len(cases)


def test_decimal_is_the_same_on_both_pythons_with_big_integers_too(on_micropython):
    sizes = 0, 7, 1200, 2**30 + 1, 10**19 + 1, 2**70
    numbers = [(s * size, power) for size in sizes for s in (1, -1) for power in range(-40, 4)]
    program = f"import hanport\nfor n in {numbers}: print('\"%s\"' % hanport.decimal(*n))"
    assert on_micropython([], program) == [decimal(*number) for number in numbers]
