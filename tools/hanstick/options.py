"""Command-line options that become the stick's settings, checked by the firmware's own rules."""

from pathlib import Path
from typing import Any

from hanstick import WrongCall
from stick import Refusal
from stick.system import settings as stored
from stick.web import validate

# The options that are not named after their settings.
_OPTIONS = {
    "wifi_ssid": "--wifi",
    "mqtt_host": "--broker",
    "mqtt_port": "the port in --broker",
    "mqtt_user": "--broker-user",
    "mqtt_password": "--broker-password",
}


def folder(path: Path, option: str) -> Path:
    """The folder that an option names, which is made if need be."""
    try:
        path.mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError):
        raise WrongCall(f"{option} takes a folder, and {path} is a file or lies in one.") from None
    return path


def settings(**typed: str | None) -> dict[str, Any]:
    given = {key: value for key, value in typed.items() if value is not None}
    try:
        return dict(validate.clean(given, stored.defaults()))
    except Refusal as refusal:
        text, _, key = refusal.args
        if key == "mqtt_ca":
            raise WrongCall("set up TLS in the portal.") from None
        option = _OPTIONS.get(key, "--" + key.replace("_", "-"))
        raise WrongCall(text.replace(key, option, 1)) from None
