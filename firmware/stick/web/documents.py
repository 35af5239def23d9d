"""The settings as the portal shows them and as a backup holds them, in pieces of JSON."""

from typing import Any

from .. import Refusal
from ..system import files, settings
from . import presets

_OWN = ("version", "stick_password", "password_hash", "password", "found_line")
_NETWORK = ("wifi", "ip")  # how its settings begin
_LONGEST_PLAN = 900


def shown(values: dict[str, Any]) -> list[str]:
    """A secret can be set, but is never shown."""
    found = {key: values[key] for key in _open()}
    found["secrets_set"] = [key for key in settings.secrets() if values[key]]
    found["tariff_presets"] = presets.each()
    return _pieces(found)


def backup(values: dict[str, Any], everything: bool) -> list[str]:
    """A setting from a newer version may be a secret. The stick's own passwords are never in it."""
    keys = values if everything else _open()
    kept = {key: values[key] for key in keys if key not in _OWN}
    return _pieces({"hanstick_backup": settings.VERSION, "settings": kept})


def restored(backup: dict[str, Any], values: dict[str, Any]) -> tuple[dict[str, Any], ...]:
    """A backup's settings that this version knows, and the others."""
    saved = backup.pop("settings", None)
    if "hanstick_backup" not in backup or not isinstance(saved, dict):
        raise Refusal("This file is not a hanstick backup.", 400)
    known = {key: saved.pop(key) for key in values if key in saved and _is_known(key)}
    foreign = {key: value for key, value in saved.items() if key not in _OWN}
    size = sum(map(len, files.as_json(foreign)))
    if size > 1000 or len(set(foreign) | set(values)) > len(settings.SETTINGS) + 24:
        raise Refusal("This backup has too many settings that this version does not know.", 400)
    if not known.get("wifi_ssid"):  # made before set-up: stay on this network
        known = {key: known[key] for key in known if key.split("_")[0] not in _NETWORK}
    for key in list(known):  # what is stored already need not be checked, which takes heap
        if known[key] == values[key] and key.split("_")[0] not in _NETWORK:
            del known[key]
    if isinstance(plan := known.get("price_plan"), str) and len(plan.encode()) <= _LONGEST_PLAN:
        foreign["price_plan"] = known.pop("price_plan")  # earlier releases stored any text there
    return known, foreign


def _is_known(key: str) -> bool:
    return key in settings.SETTINGS and key not in _OWN


def _open() -> list[str]:
    """The settings that are no secret."""
    return [key for key, row in settings.SETTINGS.items() if not row[4]]


def _pieces(document: dict[str, Any]) -> list[str]:
    pieces = [""]
    for text in files.as_json(document):
        if len(pieces[-1]) + len(text) > 250:
            pieces.append(text)
        else:
            pieces[-1] += text
    return pieces
