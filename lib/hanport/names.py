"""The one table of names. They read quantity, direction, phase, tariff."""

# Row n is OBIS group C = n + 1. Each phase repeats the table twenty higher.
# Tables in this package are flat lists: on MicroPython, nested tuples take five times the heap.
_QUANTITIES = [
    "import", "W",
    "export", "W",
    "import", "var",
    "export", "var",
    "q1", "var",
    "q2", "var",
    "q3", "var",
    "q4", "var",
    "import", "VA",
    "export", "VA",
    "current", "A",
    "voltage", "V",
    "power_factor", "",
    "frequency", "Hz",
    "absolute", "W",
    "net", "W",
]  # fmt: skip
_POWERS = {"W": "", "var": "reactive_", "VA": "apparent_"}
_KINDS = {"7": "power", "8": "energy", "4": "demand", "6": "peak_demand"}  # OBIS group D
_PHASES = ["", "_l1", "_l2", "_l3"]


def describe(obis: str) -> "tuple[str, str | None]":
    """The name and unit of a code such as "32.7.0". An unknown code is its own name."""
    # This runs for every value, so it reads the code without splitting it.
    point = obis.find(".")
    kind = obis[point + 1]
    if kind in _KINDS and obis[point + 2] == "." and ":" not in obis:
        group = 0
        for at in range(point):
            group = group * 10 + int(obis[at])
        phase = (group - 1) // 20
        row = (group - 1) % 20
        total = obis.endswith(".0")
        if 0 <= phase < 4 and row < 16:
            name = _QUANTITIES[2 * row]
            unit = _QUANTITIES[2 * row + 1]
            if unit in _POWERS:
                name = f"{_POWERS[unit]}{_KINDS[kind]}_{name}{_PHASES[phase]}"
                if kind == "8":
                    return name if total else f"{name}_t{obis[point + 3 :]}", unit + "h"
                if total:
                    return name, unit
            elif kind == "7" and total:
                return name + _PHASES[phase], unit
    return obis, None
