"""Read values as people type them. Each function raises ValueError at what it cannot read."""

from typing import Any


def need(condition: object) -> None:
    if not condition:
        raise ValueError


def exact(value: Any, longest: int = 64, shortest: int = 0) -> str:
    """Text as it is, without control characters."""
    need(isinstance(value, str))
    need(all(31 < ord(character) != 127 for character in value))
    need(shortest <= len(value) and len(value.encode()) <= longest)
    return str(value)


def text(value: Any, longest: int = 64, shortest: int = 0) -> str:
    need(isinstance(value, str))
    return exact(value.replace("\u00a0", " ").strip(), longest, shortest)


def thousandths(value: Any) -> int:
    """A number with a decimal point or comma."""
    units, _, fraction = text(str(value), 12).replace(",", ".").partition(".")
    need((units + fraction).isdigit() and not fraction[3:].strip("0"))
    return int(units + (fraction + "000")[:3])


def whole(value: Any, low: int, high: int, unit: str = "") -> int:
    words = text(str(value)).lower().rstrip(unit).strip()
    number, rest = divmod(thousandths(words.lstrip("+-")), 1000)
    number = -number if words[0] == "-" else number
    need(not rest and low <= number <= high)
    return number


def flag(value: Any) -> bool:
    word = text(str(value)).lower()
    need(word in ("true", "on", "yes", "1", "false", "off", "no", "0"))
    return word in ("true", "on", "yes", "1")


def items(value: Any, separators: str = ",;") -> list[Any]:
    if isinstance(value, list):
        need(len(value) <= 40)
        return value
    words = text(str(value), 300)
    for separator in separators:
        words = words.replace(separator, " ")
    return words.split()


def date(year: int, month: int, day: int) -> None:
    february = 28 if year % 4 else 29
    need(1 <= month <= 12)
    need(1 <= day <= (31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)[month - 1])
