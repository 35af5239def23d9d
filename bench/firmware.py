"""The built firmware on the simulated board, against the design's budgets."""

import math
from collections.abc import Callable, Iterable

from evening import Case, measure
from report import Row

from hanstick import bundle
from rig import slot_files

CASES = (
    Case("p1", cipher=False, memory="esp32", gap_days=90),
    Case("p1", cipher=True, memory="esp32"),
    Case("kamstrup", cipher=True, memory="esp32"),
    Case("aidon", cipher=False, memory="esp32c3"),
)


def rows(files: bundle.Files | None = None, cases: Iterable[Case] = CASES) -> list[Row]:
    """Each figure is the worst of the cases. One that no case got to is infinitely bad."""
    files = files or bundle.flash_files(slot_files())
    evenings = {case: measure(case, files) for case in cases}
    for case, figures in evenings.items():
        for failure in figures.failures:
            print(f"{case}: {failure}")

    def worst(name: str, cipher: bool | None = None, pick: Callable[..., float] = max) -> float:
        chosen = [each for case, each in evenings.items() if cipher in (None, case.cipher)]
        found = [each.values[name] for each in chosen if name in each.values]
        return pick(found, default=math.inf if pick is max else -math.inf)

    def by_cipher(words: str, name: str, unit: str, budget: int) -> list[Row]:
        clear, sealed = (worst(name, cipher) for cipher in (False, True))
        if unit == "kB":
            clear, sealed = clear / 1000, sealed / 1000
        return [Row(words, clear, unit, budget), Row("  with a cipher", sealed, unit, budget)]

    portal = sum(len(data) for path, data in files.items() if path.startswith("a/www/"))
    failed = sum(bool(figures.failures) for figures in evenings.values())
    return [
        Row("Evenings on which the stick failed", failed, "", 0),
        *by_cipher("Python heap, live with no job running", "live", "kB", 66),
        *by_cipher("Python heap, at its peak in any job", "peak", "kB", 88),
        Row("System heap left, least ever", worst("system", pick=min) / 1000, "kB", at_least=8),
        *by_cipher("Allocated for a 1 kB telegram, through to MQTT", "allocated", "kB", 25),
        Row("  of which for what is done each second anyway", worst("allocated_idle") / 1000, "kB"),
        Row("Wake-ups in an idle second", worst("wakeups"), "", 50),
        *by_cipher("Flash reads with the dashboard open", "dashboard", "a minute", 6000),
        Row("Flash reads in the loop's longest turn", worst("turn"), "", 8000),
        Row("Files written in steady state", worst("files"), "an hour", 30),
        Row("Flash blocks erased in steady state", worst("erases"), "an hour"),
        Row("Portal files, gzipped", portal / 1000, "kB", 60),
        Row("  for the first screen", worst("first_screen") / 1000, "kB", 35),
        Row("Open sockets, most at once", worst("sockets"), "", 8),
        *by_cipher("Last byte of a telegram to the broker, 95th percentile", "delay", "ms", 50),
    ]
