"""Take settings as people type them, and refuse the rest with what is expected.

It also runs on a PC, where `hanstick flash` checks its options with it.
"""

from .. import Refusal
from ..meter import search
from ..system import zone
from . import presets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    Rule = Callable[[Any], Any]

_CITIES = {
    "WET": "lisbon dublin london",
    "CET": "oslo stockholm copenhagen amsterdam brussels luxembourg berlin vienna zurich "
    "budapest warsaw ljubljana",
    "EET": "helsinki tallinn riga vilnius",
}
_SCHEMES = {"mqtt": False, "tcp": False, "mqtts": True, "ssl": True, "tls": True}


def _need(condition: object) -> None:
    if not condition:
        raise ValueError


def _exact(value: "Any", longest: int = 64, shortest: int = 0) -> str:
    """Text as it is, without control characters."""
    _need(isinstance(value, str))
    _need(all(31 < ord(character) != 127 for character in value))
    _need(shortest <= len(value) and len(value.encode()) <= longest)
    return str(value)


def _text(value: "Any", longest: int = 64) -> str:
    _need(isinstance(value, str))
    return _exact(value.replace("\u00a0", " ").strip(), longest)


def _thousandths(value: "Any") -> int:
    """A number with a decimal point or comma."""
    whole, _, fraction = _text(str(value), 12).replace(",", ".").partition(".")
    _need((whole + fraction).isdigit() and not fraction[3:].strip("0"))
    return int(whole + (fraction + "000")[:3])


def _whole(value: "Any", low: int, high: int, unit: str = "") -> int:
    text = _text(str(value)).lower().rstrip(unit).strip()
    number, rest = divmod(_thousandths(text.lstrip("+-")), 1000)
    number = -number if text[0] == "-" else number
    _need(not rest and low <= number <= high)
    return number


def _flag(value: "Any") -> bool:
    word = _text(str(value)).lower()
    _need(word in ("true", "on", "yes", "1", "false", "off", "no", "0"))
    return word in ("true", "on", "yes", "1")


def _items(value: "Any", separators: str = ",;") -> "list[Any]":
    if isinstance(value, list):
        _need(len(value) <= 40)
        return value
    text = _text(str(value), 300)
    for separator in separators:
        text = text.replace(separator, " ")
    return text.split()


def _some(value: "Any", high: int) -> "list[int]":
    numbers = sorted({_whole(item, 1, high) for item in _items(value)})
    _need(numbers)
    return numbers


def _window(value: "Any") -> "list[int]":
    start, end = [_whole(str(item).replace(":00", ""), 0, 24) for item in _items(value, ",;-–")]
    _need(start != end and start < 24)
    return [start, end]


def _holidays(value: "Any") -> "list[str]":
    days = set()
    for item in _items(value):
        month, day = [_whole(part, 1, 31) for part in _text(item).split("-")]
        _need(zone.fields(zone.midnight(2028, month, day))[1:3] == (month, day))
        days.add("%02d-%02d" % (month, day))
    return sorted(days)


def _steps(value: "Any") -> "list[int]":
    """A list is in W. Text is in kW, where a lone comma between digits is a decimal comma."""
    if isinstance(value, list):
        steps = [_whole(item, 1, 10**7) for item in _items(value)]
    else:
        steps = []
        for word in _items(str(value).lower().replace("kw", " "), ";"):
            word = word.strip(",")
            listed = word.count(",") > 1 or "." in word
            steps += [
                _thousandths(item) for item in (word.split(",") if listed else [word]) if item
            ]
    _need(all(100 <= step <= 10**6 for step in steps))
    _need(steps == sorted(set(steps)) and len(steps) <= 20)
    return steps


def _percent(value: "Any") -> int:
    text = _text(str(value))
    if "%" not in text and ("," in text or "." in text) and _thousandths(text) <= 1000:
        return _thousandths(text) // 10
    return _whole(text, 0, 100, "%")


def _ratio(value: "Any") -> int:
    parts = str(value).replace(":", "/").split("/") + ["1"]
    ratio, rest = divmod(_whole(parts[0], 1, 10000, "a"), _whole(parts[1], 1, 10000, "a"))
    _need(ratio and not rest and len(parts) < 4)
    return ratio


def _scale(value: "Any") -> "int | None":
    return None if value is None or str(value).strip() in ("", "auto") else _whole(value, -3, 3)


def _host(value: "Any", extra: str = ".-_", longest: int = 100) -> str:
    host = _text(value, longest).lower()
    _need(all(c in "abcdefghijklmnopqrstuvwxyz0123456789" + extra for c in host))
    _need(not host or host.strip("-._") == host)
    return host


def _filled(text: str) -> str:
    _need(text)
    return text


def _prefix(value: "Any") -> str:
    prefix = _filled(_text(value).strip("/"))
    _need(prefix[0] != "$" and "+" not in prefix and "#" not in prefix)
    return prefix


def _key(value: "Any") -> str:
    _need(isinstance(value, str))
    key = "".join(_items(value.lower().replace("0x", ""), ":-,"))
    _need(len(key) in (0, 32))
    return bytes.fromhex(key).hex()


def _wifi_password(value: "Any") -> str:
    return _exact(value, 64, 8) if value != "" else ""


def _line(value: "Any") -> str:
    line = "-".join(_items(_text(value).upper())).replace("INVERTED", "inverted")
    _need(line in search.LINES or line == "AUTO")
    return "auto" if line == "AUTO" else line


def _zone(value: "Any") -> str:
    name = _text(value).split("/")[-1]
    for key, cities in _CITIES.items():
        if name.lower() in cities.split():
            return key
    _need(name.upper() in zone.OFFSETS)
    return name.upper()


def _certificates(value: "Any") -> str:
    _need(isinstance(value, str) and len(value) <= 4096 and "PRIVATE KEY" not in value)
    return str(value.strip())


_FLAG = _flag, "true or false"
_SCALE = _scale, "empty, or a power of ten from -3 to 3"
_KEY = _key, "32 hexadecimal digits, or empty"
_PREFIX = _prefix, "a topic without + or #"
_WINDOW = _window, "two different whole hours, such as 7-19"
# Setting: how to read it, and what it must be.
_RULES: "dict[str, tuple[Rule, str]]" = {
    "wifi_ssid": (lambda value: _filled(_text(value, 32)), "a name of 1 to 32 bytes"),
    "wifi_password": (_wifi_password, "8 characters to 64 bytes, or empty for an open network"),
    "hostname": (lambda value: _filled(_host(value, "-", 32)), "up to 32 of a-z, 0-9 and -"),
    "ntp_host": (lambda value: _filled(_host(value)), "a host name or IPv4 address"),
    "mqtt_host": (_host, "a host name or IPv4 address, or mqtt://host:port"),
    "mqtt_port": (lambda value: _whole(value, 1, 65535), "a number from 1 to 65535"),
    "mqtt_user": (_text, "text of at most 64 bytes"),
    "mqtt_password": (lambda value: _exact(value, 128), "text of at most 128 bytes"),
    "mqtt_tls": _FLAG,
    "mqtt_ca": (_certificates, "a CA certificate in PEM form, of at most 4 kB and without a key"),
    "mqtt_prefix": _PREFIX,
    "discovery": _FLAG,
    "discovery_prefix": _PREFIX,
    "line": (_line, "auto, or a setting such as 2400-8E1 or 115200-8N1-inverted"),
    "key": _KEY,
    "auth_key": _KEY,
    "ratio": (_ratio, "a whole ratio from 1 to 10000, such as 40 or 200/5"),
    "fuse": (lambda value: _whole(value, 6, 10000, "a"), "whole amperes from 6 to 10000"),
    "energy_scale": _SCALE,
    "current_scale": _SCALE,
    "voltage_scale": _SCALE,
    "time_zone": (_zone, "WET, CET, EET or UTC"),
    "tariff_peaks": (lambda value: _whole(value, 1, 10), "a number from 1 to 10"),
    "tariff_one_per_day": _FLAG,
    "tariff_months": (lambda value: _some(value, 12), "one or more months from 1 to 12"),
    "tariff_weekdays": (lambda value: _some(value, 7), "one or more days from 1 (Monday) to 7"),
    "tariff_holidays": (_holidays, "dates as MM-DD, such as 12-24"),
    "tariff_hours": _WINDOW,
    "tariff_night_hours": _WINDOW,
    "tariff_night_weight": (_percent, "a percentage from 0 to 100"),
    "tariff_steps": (_steps, "rising limits from 0,1 to 1000 kW, such as 2; 5; 7,5"),
    "password": (lambda value: _exact(_text(value), 64, 8), "8 characters to 64 bytes"),
}


def clean(changes: "dict[str, Any]", current: "dict[str, Any]") -> "dict[str, Any]":
    """The changes in stored form. Raises Refusal, naming the setting, at the first bad one."""
    changes = dict(changes)
    cleaned = {}
    preset = changes.pop("tariff_preset", "custom")
    if preset != "custom":
        if not isinstance(preset, str) or preset not in presets.presets():
            wanted = "tariff_preset must be one of: " + ", ".join(sorted(presets.presets()))
            raise Refusal(wanted + ".", 400, "tariff_preset")
        cleaned.update(presets.presets()[preset])
    if isinstance(changes.get("mqtt_host"), str):
        changes.update(_split_address(changes["mqtt_host"], changes.get("mqtt_port")))
    for key, value in changes.items():
        if key not in _RULES:
            raise Refusal("There is no such setting.", 400, key[:40])
        try:
            cleaned[key] = _RULES[key][0](value)
        except (ValueError, IndexError):
            raise refusal(key)
    if cleaned.get("mqtt_tls", current["mqtt_tls"]) and not cleaned.get(
        "mqtt_ca", current["mqtt_ca"]
    ):
        raise Refusal("TLS needs the CA certificate that signed the broker's.", 400, "mqtt_ca")
    return cleaned


def refusal(key: str) -> Refusal:
    return Refusal("%s must be %s." % (key, _RULES[key][1]), 400, key)


def _split_address(address: str, typed_port: object) -> "dict[str, Any]":
    """The settings in an address such as mqtts://host:8883."""
    scheme, _, rest = address.strip().rpartition("://")
    host, _, port = rest.rstrip("/").partition(":")
    if scheme and scheme.lower() not in _SCHEMES or "@" in rest or not host:
        return {}
    parts: "dict[str, Any]" = {"mqtt_host": host}
    if scheme:
        tls = _SCHEMES[scheme.lower()]
        parts.update(mqtt_tls=tls, mqtt_port=typed_port or (8883 if tls else 1883))
    if port:
        parts["mqtt_port"] = port
    return parts
