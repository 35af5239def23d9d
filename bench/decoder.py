"""Size, heap, garbage and speed of the decoder. Run it alone, or take its `rows()`."""

import gc
import json
import logging
import os
import random
import runpy
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from han import aidon, dlde, hdlc
from report import Row, report

from hanport import Decoder
from hanstick import compiler, paths
from hanstick.sim.household import Household
from hanstick.sim.meters import MAKES, Meter

ROOT = Path(__file__).resolve().parents[1]
RECORDINGS = Path(os.environ.get("HANSTICK_RECORDINGS") or ROOT.parent / "shared" / "recordings")
BINARY, TEXT = "no-aidon-6525-stream", "se-landis-e360"
MEGABYTE = 1_000_000
ON_THE_CHIP = 0.68  # its bytes for each that a 64-bit interpreter shows
HOURLY = 1_767_600_010  # a time at which every simulated meter sends its longest list

# These run on MicroPython, beside the .mpy files, with the capture and the keys as arguments.
_HEAP = """
import gc, sys
def main():
    data = open("capture", "rb").read()
    gc.collect()
    before = gc.mem_alloc()
    import hanport
    decoder = hanport.Decoder(*sys.argv[1:])
    most = 0
    for at in range(0, len(data), 64):
        decoder.feed(data[at : at + 64])
        gc.collect()
        most = max(most, gc.mem_alloc() - before)
    print(most, *[name for name in sys.modules if name.startswith("hanport")])
main()
"""
_GARBAGE = """
import gc, micropython, sys, hanport
def main():
    burst = memoryview(open("capture", "rb").read())
    decoder = hanport.Decoder(*sys.argv[1:])
    decoder.feed(burst)
    gc.disable()
    held, total = gc.mem_alloc(), micropython.mem_total()
    count = len(decoder.feed(burst))
    print((micropython.mem_total() - total) // count, (gc.mem_alloc() - held) // count)
main()
"""
_TIME = """
import time, hanport
from hanport.crc import X25, crc16
data = open("capture", "rb").read()
def best(work):
    times = []
    for _ in range(15):
        start = time.ticks_us()
        for at in range(0, len(data), 256):
            work(data[at : at + 256])
        times.append(time.ticks_diff(time.ticks_us(), start))
    return min(times)
count = len(hanport.Decoder().feed(data))
print(best(hanport.Decoder().feed) // count, best(lambda piece: crc16(X25, 0, piece)) // count)
"""


@dataclass(frozen=True)
class Capture:
    name: str
    data: bytes
    keys: tuple[str, str] = ("", "")
    messages: int = 1

    @property
    def nordic(self) -> bool:
        return self.name.startswith(("no-", "se-"))


def _recorded() -> list[Capture]:
    captures = []
    for path in sorted(RECORDINGS.glob("*.bin")):
        case = json.loads(path.with_suffix(".json").read_text())
        keys = case["key"] or "", case["auth_key"] or ""
        captures.append(Capture(path.stem, path.read_bytes(), keys, len(case["messages"])))
    return captures


def _test_frames() -> dict[str, Any]:
    return runpy.run_path(str(ROOT / "tests" / "meter_frames.py"))


def _simulated() -> list[Capture]:
    """Each make's longest list, with the telegram padded to 1 kB, and that telegram ciphered."""
    frames = _test_frames()
    sent = {make: Meter(make, Household(HOURLY - 10), padding=300).frame(HOURLY) for make in MAKES}
    keys = frames["KEY"].hex(), frames["AUTH_KEY"].hex()
    captures = [Capture(f"simulated {make}", data) for make, data in sent.items()]
    return [*captures, Capture("simulated p1, ciphered", frames["ciphered"](sent["p1"]), keys)]


def _built() -> list[Capture]:
    frames = _test_frames()
    samples, keys = frames["SAMPLES"], (frames["KEY"].hex(), frames["AUTH_KEY"].hex())
    captures = [
        Capture(
            "no-aidon, built", (samples["aidon-power"] * 3 + samples["aidon"]) * 60, messages=240
        ),
        Capture("se-telegram, built", samples["swedish"]),
    ]
    for name, data in samples.items():
        country = "no-" if name.startswith(("aidon", "kaifa", "kamstrup")) else ""
        captures.append(Capture(f"{country}{name}, built", data, keys))
    return captures


def _micropython(folder: Path, script: str, capture: Capture) -> list[str]:
    (folder / "capture").write_bytes(capture.data)
    (folder / "probe.py").write_text(script)
    command = [paths.micropython(), "probe.py", *capture.keys]
    return subprocess.run(
        command, cwd=folder, check=True, capture_output=True, text=True
    ).stdout.split()


def _footprint(folder: Path, files: dict[str, bytes], captures: list[Capture]) -> list[Row]:
    heaps, sizes, ciphered = {}, {}, set()
    for capture in captures:
        start = Capture(capture.name, capture.data[:8000], capture.keys)  # holds every list
        heap, *modules = _micropython(folder, _HEAP, start)
        names = [module.partition(".")[2] or "__init__" for module in modules]
        heaps[capture] = int(heap) * ON_THE_CHIP / 1000
        sizes[capture] = sum(len(files[f"hanport/{name}.mpy"]) for name in names) / 1000
        if "cipher" in names:
            ciphered.add(capture)

    def worst(what: str, figures: dict[Capture, float], among: Any, budget: int | None) -> Row:
        capture = max(among, key=figures.__getitem__)
        return Row(f"Decoder {what} ({capture.name})", figures[capture], "kB", at_most=budget)

    nordic = [capture for capture in captures if capture.nordic]
    others = [capture for capture in captures if not capture.nordic and capture not in ciphered]
    return [
        worst(".mpy, Norway and Sweden", sizes, nordic, 10),
        Row("Decoder .mpy, every part", sum(map(len, files.values())) / 1000, "kB", at_most=20),
        worst("heap, Norway and Sweden", heaps, nordic, None),
        worst("heap, other meters in clear", heaps, others, None),
        worst("heap, ciphered meters", heaps, ciphered, None),
    ]


def _garbage(folder: Path, captures: list[Capture]) -> list[Row]:
    """What one message allocates when it comes as one burst, in the chip's bytes.

    The collector counts every allocation, also a call frame that is freed again at once.
    """

    def row(capture: Capture) -> Row:
        allocated, garbage = (
            int(size) * ON_THE_CHIP / 1000 for size in _micropython(folder, _GARBAGE, capture)
        )
        sizes = f"{len(capture.data)} bytes, {garbage:.1f} kB of garbage"
        name = f"Decoder allocates ({capture.name}, {sizes})"
        return Row(name, allocated, "kB")

    def worst(among: list[Capture]) -> Row:
        return max(map(row, among), key=lambda row: row.value)

    single = [c for c in captures if c.messages == 1 and len(c.data) <= 1100]
    clear = [capture for capture in single if not capture.keys[0]]
    groups = (
        [capture for capture in clear if capture.nordic],
        [capture for capture in clear if capture.data.startswith(b"/")],
        [capture for capture in clear if not capture.data.startswith(b"/")],
        [capture for capture in single if capture.keys[0]],
    )
    return [*map(row, _simulated()), *(worst(group) for group in groups if group)]


def _seconds(work: Callable[[], object], repeats: int = 1) -> float:
    gc.collect()
    start = time.process_time()
    for _ in range(repeats):
        work()
    return (time.process_time() - start) / repeats


def _race(
    short: Callable[[], object], long: Callable[[], object], repeats: int, rounds: int
) -> tuple[float, float]:
    """The times of the round with the median ratio.

    The two take turns of about equal length, so that a busy machine slows them alike.
    """
    pairs = [(_seconds(short, 10 * repeats), _seconds(long, repeats)) for _ in range(rounds)]
    return sorted(pairs, key=lambda pair: pair[1] / pair[0])[rounds // 2]


def _amshan_binary(data: bytes) -> list[Any]:
    frames = hdlc.HdlcFrameReader(False).read(data)
    return [aidon.decode_frame_content(f.payload) for f in frames if f.is_valid and f.payload]


def _amshan_text(data: bytes) -> list[Any]:
    return [dlde.decode_p1_readout(one) for one in dlde.ModeDReader().read(data) if one.is_valid]


def _beside_amshan(capture: Capture, theirs: Callable[[bytes], list[Any]], budget: int) -> Row:
    """Both go from bytes to values and check the checksum; amshan is even told the format."""
    repeats = 1 + 20_000 // len(capture.data)
    count = len(Decoder().feed(capture.data))
    if len(theirs(capture.data)) != count:
        raise RuntimeError(f"amshan finds other messages in {capture.name}: no fair comparison")
    ours, other = _race(
        lambda: Decoder().feed(capture.data), partial(theirs, capture.data), repeats, rounds=15
    )
    micros = [round(seconds / count * 1e6) for seconds in (ours, other)]
    name = f"CPython speed against amshan ({capture.name}: {micros[0]} and {micros[1]} us)"
    return Row(name, other / ours, "times", at_least=budget)


def _stream(data: bytes) -> None:
    decoder = Decoder()
    for at in range(0, len(data), 4096):
        decoder.feed(data[at : at + 4096])


def _hostile(name: str, data: bytes) -> list[Row]:
    tenth, whole = _race(partial(_stream, data[: MEGABYTE // 10]), partial(_stream, data), 1, 1)
    tracemalloc.start()
    _stream(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return [
        Row(f"1 MB of {name}: time on CPython", whole, "s"),
        Row(f"1 MB of {name}: time per byte against 100 kB", whole / tenth / 10, "times", 2),
        Row(f"1 MB of {name}: peak memory on CPython", peak / 1000, "kB", at_most=100),
    ]


def rows() -> list[Row]:
    logging.getLogger("han").setLevel(logging.CRITICAL)
    captures = _recorded()
    by_name = {capture.name: capture for capture in captures}
    if BINARY in by_name and TEXT in by_name:
        binary, text = by_name[BINARY], by_name[TEXT]
    else:
        print("No recordings (see HANSTICK_RECORDINGS): measuring on built frames instead.")
        binary, text, *_ = captures = _built()
    files = compiler.compile_package(ROOT / "lib" / "hanport")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "hanport").mkdir()
        for name, code in files.items():
            (folder / name).write_bytes(code)
        result = _footprint(folder, files, captures) + _garbage(folder, captures)
        for capture in binary, text:
            decoding, checksum = map(int, _micropython(folder, _TIME, capture))
            result.append(Row(f"MicroPython, a message ({capture.name})", decoding, "us"))
            result.append(Row(f"MicroPython, its checksum alone ({capture.name})", checksum, "us"))
    result += [_beside_amshan(binary, _amshan_binary, 15), _beside_amshan(text, _amshan_text, 5)]
    result += _hostile("7E A7", b"\x7e\xa7" * (MEGABYTE // 2))
    result += _hostile("/", b"/" * MEGABYTE)
    return result + _hostile("noise", random.Random(1).randbytes(MEGABYTE))


if __name__ == "__main__":
    sys.exit(0 if report(rows()) else 1)
