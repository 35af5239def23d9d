"""The names that stock MicroPython images hold in ROM, where they cost no heap."""

from functools import cache
from pathlib import Path
from urllib.parse import unquote


@cache
def _part(title: str) -> frozenset[str]:
    text = Path(__file__).with_name("rom_names.txt").read_text(encoding="ascii")
    words = text.partition(f"[{title}]\n")[2].partition("\n[")[0].split()
    return frozenset(["", *map(unquote, words)])


def everywhere() -> frozenset[str]:
    return _part("in all")


def anywhere() -> frozenset[str]:
    return everywhere() | _part("in some")
