"""Check the portal's password and the read token, and slow down those who guess."""

import os
from hashlib import sha256
from typing import Any

from .. import Refusal
from .logins import ANYONE, OWNER, READER, Logins

_ROUNDS = 200  # a script's every request pays for these on the loop


def digest(password: str, salt: str = "") -> str:
    """SALT:HASH, with a new salt unless one is given."""
    salt = salt or os.urandom(8).hex()
    value = (salt + password).encode()
    for _ in range(_ROUNDS):
        value = sha256(value).digest()
    return salt + ":" + value.hex()


def _is_password(settings: dict[str, Any], text: str) -> bool:
    right = settings.get("password_hash") or digest(settings["stick_password"])
    return bool(digest(text, right.split(":")[0]) == right)


def _is_token(settings: dict[str, Any], text: str) -> bool:
    """A token is too long to guess, so it needs no rounds and is never locked out.

    Hashes are compared, so that the time taken says nothing about it.
    """
    token = settings["read_token"]
    return bool(token) and sha256(text.encode()).digest() == sha256(token.encode()).digest()


def seal(settings: dict[str, Any], changes: dict[str, Any]) -> None:
    """Hash a new password. Refuse changes that would make the token a password."""
    token = changes.get("read_token", settings["read_token"])
    if token and (
        token == settings["stick_password"]
        or (
            token == changes["password"] if "password" in changes else _is_password(settings, token)
        )
    ):
        field = "read_token" if "read_token" in changes else "password"
        raise Refusal("read_token must differ from the passwords.", 400, field)
    if "password" in changes:
        changes["password_hash"] = digest(changes.pop("password"))


def rank(logins: Logins, secret: str, counts: bool) -> int:
    """Who has sent this as a Bearer. Only a guess that `counts` can be right or wrong."""
    if _is_token(logins.settings, secret):
        return READER
    if counts:
        check(logins, secret, "script")
    return OWNER if counts else ANYONE


def check(logins: Logins, password: str, door: str) -> None:
    """Refuse a wrong password, and for a growing while after it any password at all.

    Each `door` is locked by itself, so that a script with an old password shuts no one out.
    """
    as_made = len(password) == 37 and password.startswith("read_")  # by the portal, as a token
    if as_made and not _is_password(logins.settings, password):
        raise Refusal("This read token is not valid here.", 401)  # which is no guess to count
    if wait := logins.locked(door):
        raise Refusal("Too many wrong passwords. Wait %d seconds." % wait, 429)
    right = _is_password(logins.settings, password)
    logins.guessed(door, right)
    if not right:
        raise Refusal("Wrong password.", 401)
