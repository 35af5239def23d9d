"""A broker's address may be typed with its scheme and port."""

from typing import Any

_SCHEMES = {"mqtt": False, "tcp": False, "mqtts": True, "ssl": True, "tls": True}


def split(address: str, typed_port: object) -> dict[str, Any]:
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
