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
    # This runs for every value. So it reads the code without splitting it, and in small functions,
    # since MicroPython puts the frame of a larger one on the heap.
    point = obis.find(".")
    group = 0 if obis[point + 2] != "." or ":" in obis else _number(obis, point)
    if group < 80 and 0 < group % 20 < 17 and obis[point + 1] in _KINDS:
        return _compose(obis, group, _KINDS[obis[point + 1]])
    return obis, None


def _number(text: str, end: int) -> int:
    number = 0
    for at in range(end):
        number = number * 10 + int(text[at])
    return number


def _compose(obis: str, group: int, kind: str) -> "tuple[str, str | None]":
    unit = _QUANTITIES[group % 20 * 2 - 1]
    name = _QUANTITIES[group % 20 * 2 - 2]
    if unit in _POWERS:
        name = _power_name(unit, kind, name, group)
    elif kind == "power":
        name += _PHASES[group // 20]
    else:
        return obis, None
    if obis.endswith(".0"):
        return name, unit + "h" if kind == "energy" else unit
    if kind == "energy":
        return name + "_t" + obis.split(".")[2], unit + "h"
    return obis, None


def _power_name(unit: str, kind: str, direction: str, group: int) -> str:
    phase = _PHASES[group // 20]
    return f"{_POWERS[unit]}{kind}_{direction}{phase}"
