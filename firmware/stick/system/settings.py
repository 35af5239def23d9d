"""The owner's settings: one flat dictionary that all parts share. Unknown keys are kept.

Each is described here. The stick's check follows from its row, and the portal's form and the manual
are tested against it.
"""

from typing import Any

from . import kinds

VERSION = 1

# Groups
WIFI, BROKER, PUBLISHING, METER, TARIFF, RULE, SOFTWARE, STICK, COST = 0, 1, 2, 3, 4, 5, 6, 7, 8

_STEPS = [2000, 5000, 10000, 15000, 20000, 25000, 50000, 75000, 100000]
# Group, type, lowest, highest, whether it is secret, and default. The range is that of a number, of
# each number in a list, or of a text's length.
SETTINGS: dict[str, tuple[int, int, int, int, bool, Any]] = {
    "wifi_ssid": (WIFI, kinds.TEXT, 1, 32, False, ""),
    "wifi_password": (WIFI, kinds.EXACT, 8, 64, True, ""),
    "ip_address": (WIFI, kinds.ADDRESS, 0, 0, False, ""),
    "ip_gateway": (WIFI, kinds.ADDRESS, 0, 0, False, ""),
    "ip_netmask": (WIFI, kinds.NETMASK, 8, 30, False, "255.255.255.0"),
    "ip_dns": (WIFI, kinds.ADDRESS, 0, 0, False, ""),
    "mqtt_host": (BROKER, kinds.HOST, 0, 100, False, ""),
    "mqtt_port": (BROKER, kinds.WHOLE, 1, 65535, False, 1883),
    "mqtt_user": (BROKER, kinds.TEXT, 0, 64, False, ""),
    "mqtt_password": (BROKER, kinds.EXACT, 0, 128, True, ""),
    "mqtt_tls": (BROKER, kinds.FLAG, 0, 0, False, False),
    "mqtt_ca": (BROKER, kinds.CERTIFICATE, 0, 4096, False, ""),
    "mqtt_prefix": (PUBLISHING, kinds.TOPIC, 1, 64, False, "hanstick"),
    "mqtt_id": (PUBLISHING, kinds.NAME, 0, 32, False, ""),
    "discovery_prefix": (PUBLISHING, kinds.TOPIC, 1, 64, False, "homeassistant"),
    "publish_every": (PUBLISHING, kinds.SECONDS, 0, 3600, False, 0),
    "discovery": (PUBLISHING, kinds.FLAG, 0, 0, False, True),
    "fuse": (METER, kinds.FUSE, 6, 10000, False, 63),
    "connection": (METER, kinds.CONNECTION, 0, 0, False, "auto"),
    "line": (METER, kinds.LINE, 0, 0, False, "auto"),
    "ratio": (METER, kinds.RATIO, 1, 10000, False, 1),
    "key": (METER, kinds.KEY, 32, 32, True, ""),
    "auth_key": (METER, kinds.KEY, 32, 32, True, ""),
    "energy_scale": (METER, kinds.SCALE, -3, 3, False, None),
    "power_scale": (METER, kinds.SCALE, -3, 3, False, None),
    "current_scale": (METER, kinds.SCALE, -3, 3, False, None),
    "voltage_scale": (METER, kinds.SCALE, -3, 3, False, None),
    "list_codes": (METER, kinds.CODES, 0, 600, False, []),
    "country": (TARIFF, kinds.COUNTRY, 0, 2, False, ""),
    "grid_company": (TARIFF, kinds.TEXT, 0, 32, False, ""),
    "tariff_enabled": (TARIFF, kinds.FLAG, 0, 0, False, True),
    "tariff_target": (TARIFF, kinds.TARGET, 100, 1000000, False, None),
    "tariff_steps": (RULE, kinds.STEPS, 100, 1000000, False, _STEPS),
    "tariff_peaks": (RULE, kinds.WHOLE, 1, 10, False, 3),
    "tariff_one_per_day": (RULE, kinds.FLAG, 0, 0, False, True),
    "tariff_months": (RULE, kinds.SOME, 1, 12, False, list(range(1, 13))),
    "tariff_weekdays": (RULE, kinds.SOME, 1, 7, False, list(range(1, 8))),
    "tariff_hours": (RULE, kinds.HOURS, 0, 24, False, [0, 24]),
    "tariff_holidays": (RULE, kinds.HOLIDAYS, -60, 60, False, []),
    "tariff_night_hours": (RULE, kinds.HOURS, 0, 24, False, [22, 6]),
    "tariff_night_weight": (RULE, kinds.PERCENT, 0, 100, False, 100),
    "read_token": (SOFTWARE, kinds.TOKEN, 16, 64, True, ""),
    "stream_port": (SOFTWARE, kinds.PORT, 0, 65535, False, 0),
    "hostname": (STICK, kinds.NAME, 1, 32, False, "hanstick"),
    "time_zone": (STICK, kinds.ZONE, 0, 0, False, "CET"),
    "ntp_host": (STICK, kinds.HOST, 1, 100, False, "pool.ntp.org"),
    "password": (STICK, kinds.PASSWORD, 8, 64, True, ""),
    "price_plan": (COST, kinds.PLAN, 0, 900, False, ""),
}


def defaults(*groups: int) -> dict[str, Any]:
    """Of these groups, or of all. The password is not among them, since only its hash is stored."""
    chosen = [key for key, row in SETTINGS.items() if row[0] in groups or not groups]
    return {key: SETTINGS[key][5] for key in chosen if key != "password"}


def secrets() -> list[str]:
    """Those that are stored, and never shown."""
    return [key for key, row in SETTINGS.items() if row[4] and key != "password"]


def rows(keys: dict[str, Any]) -> dict[str, tuple[Any, ...]]:
    """Of those of the keys that are settings."""
    return {key: SETTINGS[key] for key in keys if key in SETTINGS}
