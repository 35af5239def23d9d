"""Command-line options that become the stick's settings, checked by the firmware's own rules."""

import importlib
from typing import Any

from hanstick import WrongCall
from stick import Refusal
from stick.system import settings as stored
from stick.web import validate


def load(name: str) -> Any:
    return importlib.import_module("stick." + name)


def settings(**typed: str | None) -> dict[str, Any]:
    given = {key: value for key, value in typed.items() if value is not None}
    try:
        return dict(validate.clean(given, stored.DEFAULTS, load))
    except Refusal as refusal:
        tls = refusal.args[2] == "mqtt_ca"
        raise WrongCall("set up TLS in the portal." if tls else refusal.args[0]) from None
