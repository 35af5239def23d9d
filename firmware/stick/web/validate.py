"""Take settings as people type them, and refuse the rest with what is expected.

`system/settings.py` gives each a type and a range. The rules for the types are in modules that are
loaded one at a time. This also runs on a PC, where `hanstick flash` checks its options with it.
"""

from collections.abc import Iterator
from typing import Any

from .. import Refusal
from ..system import jobs, kinds, settings
from . import address_rules, broker_address, presets


def clean(left: dict[str, Any], current: dict[str, Any]) -> dict[str, Any]:
    """The changes in stored form. Raises Refusal, naming the setting, at the first bad one.

    They are taken out of `left`, so that none is in the heap twice.
    """
    cleaned, preset = {}, left.pop("tariff_preset", "custom")
    if preset != "custom":
        cleaned = jobs.call(presets.rule_of, preset)
    if isinstance(left.get("mqtt_host"), str):
        left.update(jobs.call(broker_address.split, left["mqtt_host"], left.get("mqtt_port")))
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
    """One at a time, so that each one's rules can go before the next.

    They share a name, since a module that has been let go keeps its texts while it is pointed to.
    """
    rows = jobs.call(settings.rows, left)
    jobs.make_room()
    from . import network_rules as rules

    yield _follow(rules, rows, left)
    from . import home_rules as rules  # type: ignore[no-redef]

    yield _follow(rules, rows, left)
    from . import meter_rules as rules  # type: ignore[no-redef]

    yield _follow(rules, rows, left)
    from . import tariff_rules as rules  # type: ignore[no-redef]

    yield _follow(rules, rows, left)
    from . import calendar_rules as rules  # type: ignore[no-redef]

    yield _follow(rules, rows, left)
    from . import address_rules as rules  # type: ignore[no-redef]

    yield _follow(rules, rows, left)
    from . import plan_rules as rules  # type: ignore[no-redef]

    yield _follow(rules, rows, left)


def _follow(module: Any, rows: dict[str, tuple[Any, ...]], left: dict[str, Any]) -> dict[str, Any]:
    """Take out of `left` what a module has rules for. Each is a reader, and what it must be given.

    It is handed the module, since a stale pointer to its rules would keep their code in the heap.
    """
    cleaned, rules = {}, module.RULES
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
