"""The owner's settings: one flat dictionary that all parts share. Unknown keys are kept."""

from typing import Any

VERSION = 1
SECRETS = ("wifi_password", "mqtt_password", "key", "auth_key", "read_token")
NETWORK: dict[str, Any] = {
    "wifi_ssid": "",
    "wifi_password": "",
    "ip_address": "",
    "ip_netmask": "255.255.255.0",
    "ip_gateway": "",
    "ip_dns": "",
    "mqtt_host": "",
    "mqtt_port": 1883,
    "mqtt_user": "",
    "mqtt_password": "",
    "mqtt_tls": False,
    "mqtt_ca": "",
}
NORWAY: dict[str, Any] = {
    "tariff_peaks": 3,
    "tariff_one_per_day": True,
    "tariff_months": list(range(1, 13)),
    "tariff_weekdays": list(range(1, 8)),
    "tariff_holidays": [],
    "tariff_hours": [0, 24],
    "tariff_night_hours": [22, 6],
    "tariff_night_weight": 100,
    "tariff_steps": [2000, 5000, 10000, 15000, 20000, 25000, 50000, 75000, 100000],
}
DEFAULTS: dict[str, Any] = {
    "hostname": "hanstick",
    "ntp_host": "pool.ntp.org",
    "mqtt_prefix": "hanstick",
    "publish_every": 0,
    "discovery": True,
    "discovery_prefix": "homeassistant",
    "read_token": "",
    "stream_port": 0,
    "line": "auto",
    "key": "",
    "auth_key": "",
    "ratio": 1,
    "fuse": 63,
    "energy_scale": None,
    "current_scale": None,
    "voltage_scale": None,
    "time_zone": "CET",
    "connection": "auto",
    "country": "",
    "grid_company": "",
    "price_plan": "",
    "tariff_enabled": True,
    "tariff_target": None,
}
DEFAULTS.update(NETWORK)
DEFAULTS.update(NORWAY)
