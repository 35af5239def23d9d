"""What the settings of the home's connection and whereabouts may be."""

from typing import Any

from ..system import kinds, zone
from . import typed

_CITIES = {
    "WET": "lisbon dublin london",
    "CET": "oslo stockholm copenhagen amsterdam brussels luxembourg berlin vienna zurich "
    "budapest warsaw ljubljana",
    "EET": "helsinki tallinn riga vilnius",
}


def _fuse(value: Any, low: int, high: int) -> int:
    phases, _, amperes = str(value).lower().replace("×", "x").rpartition("x")
    typed.need(phases.strip() in ("", "1", "2", "3"))
    return typed.whole(amperes, low, high, "a")


def _connection(value: Any, *_: int) -> str:
    name = typed.text(value).lower().replace(" ", "").replace("×", "x").rstrip("v")
    typed.need(name in ("auto", "1x230", "3x230", "3x400"))
    return name


def _zone(value: Any, *_: int) -> str:
    name = typed.text(value).split("/")[-1]
    for key, cities in _CITIES.items():
        if name.lower() in cities.split():
            return key
    typed.need(name.upper() in zone.OFFSETS)
    return name.upper()


RULES = {
    kinds.FUSE: (_fuse, "whole amperes from {} to {}, such as 25 or 3x25"),
    kinds.CONNECTION: (_connection, "auto, 1x230, 3x230 or 3x400"),
    kinds.COUNTRY: (lambda value, _, high: typed.text(value, high).upper(), "such as NO, or empty"),
    kinds.ZONE: (_zone, "WET, CET, EET or UTC"),
}
