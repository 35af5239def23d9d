"""The built firmware on the simulated board, against the design's budgets.

Run by itself, it measures only those that are counts.
"""

import math
import multiprocessing
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor

from evening import Case, Figures, measure
from report import Row, report

from hanstick import bundle
from rig import slot_files

CASES = (
    Case("p1", cipher=False, memory="esp32", gap_days=90),
    Case("p1", cipher=True, memory="esp32"),
    Case("kamstrup", cipher=True, memory="esp32"),
    Case("aidon", cipher=False, memory="esp32c3"),
    Case("p1", cipher=True, memory="esp32-tight", margin=True),
)


def _evenings(cases: Iterable[Case], files: bundle.Files, timed: bool) -> dict[Case, Figures]:
    """One on each core, unless a stopwatch is used."""
    fresh = multiprocessing.get_context("spawn")  # a fork would choose among the same ports
    with ProcessPoolExecutor(1 if timed else None, fresh) as pool:
        started = {case: pool.submit(measure, case, files, timed) for case in cases}
        return {case: evening.result() for case, evening in started.items()}


def rows(
    files: bundle.Files | None = None, cases: Iterable[Case] = CASES, timed: bool = True
) -> list[Row]:
    """Each figure is the worst of the cases. One that no case got to is infinitely bad."""
    files = files or bundle.flash_files(slot_files())
    evenings = _evenings(cases, files, timed)
    for case, figures in evenings.items():
        for failure in figures.failures:
            print(f"{case}: {failure}")
    measured = {case: figures for case, figures in evenings.items() if not case.margin}

    def overflows(margin: bool) -> int:
        chosen = [each for case, each in evenings.items() if case.margin == margin]
        return int(sum(each.values["overflows"] for each in chosen))

    def worst(name: str, cipher: bool | None = None, pick: Callable[..., float] = max) -> float:
        chosen = [each for case, each in measured.items() if cipher in (None, case.cipher)]
        found = [each.values[name] for each in chosen if name in each.values]
        return pick(found, default=math.inf if pick is max else -math.inf)

    def by_cipher(words: str, name: str, unit: str, budget: int) -> list[Row]:
        clear, sealed = (worst(name, cipher) for cipher in (False, True))
        if unit == "kB":
            clear, sealed = clear / 1000, sealed / 1000
        return [Row(words, clear, unit, budget), Row("  with a cipher", sealed, unit, budget)]

    portal = sum(len(data) for path, data in files.items() if path.startswith("a/www/"))
    failed = sum(bool(figures.failures) for figures in evenings.values())
    counts = [
        Row("Evenings on which the stick failed", failed, "", 0),
        Row("Overflows of the Python heap", overflows(margin=False), "", 0),
        Row("  with 4 kB less of it", overflows(margin=True), "", 0),
        *by_cipher("Python heap, live with idle jobs gone", "live", "kB", 82),
        *by_cipher("Python heap, at its peak on an ESP32", "peak", "kB", 105),
        Row("System heap left, least ever", worst("system", pick=min) / 1000, "kB", at_least=8),
        Row("  during an upload", worst("system_upload", pick=min) / 1000, "kB", at_least=4),
        *by_cipher("Allocated for a 1 kB telegram, to MQTT and the stream", "allocated", "kB", 85),
        Row("  of which for what is done each second anyway", worst("allocated_idle") / 1000, "kB"),
        *by_cipher("Flash reads with the dashboard open", "dashboard", "a minute", 14_000),
        Row("Flash reads in the loop's longest turn", worst("turn"), "", 20_000),
        Row("Files written in steady state", worst("files"), "an hour", 30),
        Row("Flash blocks erased in steady state", worst("erases"), "an hour"),
        Row("Portal files, gzipped", portal / 1000, "kB", 110),
        Row("  for the first screen", worst("first_screen") / 1000, "kB", 30),
        Row("Open sockets, most at once", worst("sockets"), "", 8),
    ]
    timings = [
        Row("Wake-ups in an idle second", worst("wakeups"), "", 50),
        *by_cipher("Last byte of a telegram to the broker, 95th percentile", "delay", "ms", 50),
    ]
    return counts + timings if timed else counts


if __name__ == "__main__":
    sys.exit(0 if report(rows(timed=False)) else 1)
