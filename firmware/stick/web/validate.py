"""Take settings as people type them, and refuse the rest with what is expected.

`system/settings.py` gives each a type and a range. The rules for the types are in modules that are
loaded one at a time. This also runs on a PC, where `hanstick flash` checks its options with it.
"""

from collections.abc import Iterator
from typing import Any

from .. import Refusal
from ..system import jobs, kinds, settings
from . import address_rules, presets

_SCHEMES = {"mqtt": False, "tcp": False, "mqtts": True, "ssl": True, "tls": True}


def clean(left: dict[str, Any], current: dict[str, Any]) -> dict[str, Any]:
    """The changes in stored form. Raises Refusal, naming the setting, at the first bad one.

    They are taken out of `left`, so that none is in the heap twice.
    """
    cleaned = _preset(left.pop("tariff_preset", "custom"))
    if isinstance(left.get("mqtt_host"), str):
        left.update(_split_address(left["mqtt_host"], left.get("mqtt_port")))
    for group in _groups(left):
        cleaned.update(group)
        jobs.make_room()
        if not left:
            break
    for key in left:
        raise Refusal("There is no such setting.", 400, key[:40])
    tls, authority = [cleaned.get(key, current[key]) for key in ("mqtt_tls", "mqtt_ca")]
    if tls and not authority:
        raise Refusal("TLS needs the CA certificate that signed the broker's.", 400, "mqtt_ca")
    fixed = [cleaned.get(key, current[key]) for key in ("ip_address", "ip_netmask", "ip_gateway")]
    if fixed[0]:
        jobs.call(address_rules.check, fixed[0], fixed[1], fixed[2])
    return cleaned


def _groups(left: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """One at a time, so that each one's rules can go before the next."""
    rows = jobs.call(settings.rows, left)
    jobs.make_room()
    from . import network_rules

    yield _follow(network_rules.RULES, rows, left)
    from . import meter_rules

    yield _follow(meter_rules.RULES, rows, left)
    from . import tariff_rules

    yield _follow(tariff_rules.RULES, rows, left)
    from . import address_rules

    yield _follow(address_rules.RULES, rows, left)
    from . import plan_rules

    yield _follow(plan_rules.RULES, rows, left)


def _preset(name: object) -> dict[str, Any]:
    if name == "custom":
        return {}
    known = jobs.call(presets.presets)
    if not isinstance(name, str) or name not in known:
        wanted = "tariff_preset must be one of: %s." % ", ".join(sorted(known))
        raise Refusal(wanted, 400, "tariff_preset")
    return known[name]


def _follow(
    rules: dict[int, Any], rows: dict[str, tuple[Any, ...]], left: dict[str, Any]
) -> dict[str, Any]:
    """Take out of `left` what these rules are for. Each is a reader, and what it must be given."""
    cleaned = {}
    for key in [key for key in rows if rows[key][1] in rules]:
        kind, low, high = rows.pop(key)[1:4]
        read, expected = rules[kind]
        try:
            value = left.pop(key)
            if {dict, list} & set(map(type, value if isinstance(value, list) else [value])):
                raise ValueError  # as text, it could be of any length
            blank = isinstance(value, str) and kind != kinds.EXACT and not value.strip()
            cleaned[key] = read("" if blank else value, low, high)
        except (ValueError, IndexError, TypeError):
            raise Refusal("%s must be %s." % (key, expected.format(low, high)), 400, key)
    return cleaned


def _split_address(address: str, typed_port: object) -> dict[str, Any]:
    """The settings in an address such as mqtts://host:8883."""
    scheme, _, rest = address.strip().rpartition("://")
    host, _, port = rest.rstrip("/").partition(":")
    if scheme and scheme.lower() not in _SCHEMES or "@" in rest or not host:
        return {}
    parts: dict[str, Any] = {"mqtt_host": host}
    if scheme:
        tls = _SCHEMES[scheme.lower()]
        parts.update(mqtt_tls=tls, mqtt_port=typed_port or (8883 if tls else 1883))
    if port:
        parts["mqtt_port"] = port
    return parts
