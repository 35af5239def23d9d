"""What the settings of the meter and its connection may be."""

from typing import Any

from ..meter import search
from ..system import zone
from . import typed

_CITIES = {
    "WET": "lisbon dublin london",
    "CET": "oslo stockholm copenhagen amsterdam brussels luxembourg berlin vienna zurich "
    "budapest warsaw ljubljana",
    "EET": "helsinki tallinn riga vilnius",
}


def _ratio(value: Any) -> int:
    parts = str(value).replace(":", "/").split("/", 2) + ["1"]
    ratio, rest = divmod(typed.whole(parts[0], 1, 10000, "a"), typed.whole(parts[1], 1, 10000, "a"))
    typed.need(ratio and not rest and len(parts) < 4)
    return ratio


def _fuse(value: Any) -> int:
    phases, _, amperes = str(value).lower().replace("×", "x").rpartition("x")
    typed.need(phases.strip() in ("", "1", "2", "3"))
    return typed.whole(amperes, 6, 10000, "a")


def _scale(value: Any) -> int | None:
    return (
        None if value is None or str(value).strip() in ("", "auto") else typed.whole(value, -3, 3)
    )


def _key(value: Any) -> str:
    typed.need(isinstance(value, str))
    key = "".join(typed.items(value.lower().replace("0x", ""), ":-,"))
    typed.need(len(key) in (0, 32))
    return bytes.fromhex(key).hex()


def _line(value: Any) -> str:
    line = "-".join(typed.items(typed.text(value).upper())).replace("INVERTED", "inverted")
    typed.need(line in search.LINES or line == "AUTO")
    return "auto" if line == "AUTO" else line


def _connection(value: Any) -> str:
    name = typed.text(value).lower().replace(" ", "").replace("×", "x").rstrip("v")
    typed.need(name in ("auto", "1x230", "3x230", "3x400"))
    return name


def _zone(value: Any) -> str:
    name = typed.text(value).split("/")[-1]
    for key, cities in _CITIES.items():
        if name.lower() in cities.split():
            return key
    typed.need(name.upper() in zone.OFFSETS)
    return name.upper()


_SCALE = _scale, "empty, or a power of ten from -3 to 3"
_KEY = _key, "32 hexadecimal digits, or empty"
RULES = {
    "line": (_line, "auto, or a setting such as 2400-8E1 or 115200-8N1-inverted"),
    "key": _KEY,
    "auth_key": _KEY,
    "ratio": (_ratio, "a whole ratio from 1 to 10000, such as 40 or 200/5"),
    "fuse": (_fuse, "whole amperes from 6 to 10000, such as 25 or 3x25"),
    "energy_scale": _SCALE,
    "current_scale": _SCALE,
    "voltage_scale": _SCALE,
    "connection": (_connection, "auto, 1x230, 3x230 or 3x400"),
    "country": (lambda value: typed.text(value, 2).upper(), "two letters, such as NO, or empty"),
    "grid_company": (lambda value: typed.text(value, 32), "text of at most 32 bytes"),
    "time_zone": (_zone, "WET, CET, EET or UTC"),
}
