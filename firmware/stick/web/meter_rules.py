"""What the settings for reading the meter may be."""

from typing import Any

from hanport import Decoder

from ..system import kinds
from . import typed


def _ratio(value: Any, low: int, high: int) -> int:
    parts = str(value).replace(":", "/").split("/", 2) + ["1"]
    primary, secondary = [typed.whole(part, low, high, "a") for part in parts[:2]]
    ratio, rest = divmod(primary, secondary)
    typed.need(ratio and not rest and len(parts) < 4)
    return ratio


def _scale(value: Any, low: int, high: int) -> int | None:
    automatic = value is None or str(value).strip() in ("", "auto")
    return None if automatic else typed.whole(value, low, high)


def _key(value: Any, _: int, digits: int) -> str:
    typed.need(isinstance(value, str))
    key = "".join(typed.items(value.lower().replace("0x", ""), ":-,"))
    typed.need(len(key) in (0, digits))
    return bytes.fromhex(key).hex()


def _line(value: Any, *_: int) -> str:
    line = "-".join(typed.items(typed.text(value).upper())).replace("INVERTED", "inverted")
    from ..meter import search

    typed.need(line in search.LINES or line == "AUTO")
    return "auto" if line == "AUTO" else line


def _codes(value: Any, _: int, high: int) -> list[str]:
    """As text, semicolons or line ends part the lists."""
    typed.need(isinstance(value, (list, str)))
    texts = value if isinstance(value, list) else value.replace("\n", ";").split(";")
    lists = [typed.text("".join(str(text).split()), high) for text in texts if str(text).strip()]
    sizes = {text.count(",") for text in lists}
    typed.need(len(sizes) == len(lists) and sum(map(len, lists)) <= high)
    Decoder(list_codes=lists)  # which raises ValueError at a bad one
    return lists


RULES = {
    kinds.LINE: (_line, "auto, or a setting such as 2400-8E1 or 115200-8N1-inverted"),
    kinds.KEY: (_key, "{} hexadecimal digits, or empty"),
    kinds.RATIO: (_ratio, "a whole ratio from {} to {}, such as 40 or 200/5"),
    kinds.SCALE: (_scale, "empty, or a power of ten from {} to {}"),
    kinds.CODES: (
        _codes,
        "lists such as -,1.7.0,32.7.0:-1 that differ in length, with {1} characters at most",
    ),
}
