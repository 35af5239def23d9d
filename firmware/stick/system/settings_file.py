"""Load and store the settings. Their defaults are apart, and take twice the heap."""

import os
from typing import Any

from . import store

PATH = "/data/settings.json"
_LETTERS = "abcdefghijkmnpqrstuvwxyz23456789"  # 32, and none that looks like another


def load(path: str = PATH) -> tuple[dict[str, Any], str]:
    """The settings, and the cause if something was wrong with them."""
    stored, damaged = store.load(path)
    stored.pop("version", None)
    from . import settings

    values = dict(settings.defaults(), version=settings.VERSION)
    values.update(stored)
    cause = ("settings_restored" if stored else "settings_lost") if damaged else ""
    if "stick_password" not in values:
        letters = "".join([_LETTERS[byte & 31] for byte in os.urandom(12)])
        values["stick_password"] = "-".join([letters[at : at + 4] for at in (0, 4, 8)])
    if damaged or not stored:
        cause = change(values, {}, path) or cause
    return values, cause


def forget_access(values: dict[str, Any]) -> str:
    """What a long press of the button does."""
    from . import settings

    access = settings.defaults(settings.WIFI, settings.BROKER)
    return remember(values, dict(access, password_hash="", read_token=""))


def change(values: dict[str, Any], changes: dict[str, Any], path: str = PATH) -> str:
    """Store the changes, then apply them. If that fails, it changes nothing and gives the cause."""
    changed = dict(values)
    changed.update(changes)
    try:
        store.save(path, changed)
    except OSError as error:
        return store.cause(error)
    values.update(changes)
    try:
        store.save(path, changed)  # so that the spare copy is current, and holds no old secret
    except OSError:
        pass
    return ""


def remember(values: dict[str, Any], changes: dict[str, Any]) -> str:
    """The same for changes that the stick itself makes, which hold even if they are not stored."""
    values.update(changes)
    return change(values, {})
