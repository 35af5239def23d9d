"""Store the settings. This is apart from their defaults, which take three times the heap."""

from typing import Any

from . import store

PATH = "/data/settings.json"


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


def remember(values: dict[str, Any], changes: dict[str, Any], path: str = PATH) -> str:
    """The same for changes that the stick itself makes, which hold even if they are not stored."""
    values.update(changes)
    return change(values, {}, path)
