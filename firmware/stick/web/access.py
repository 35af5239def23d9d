"""Check the portal's password, and slow down those who guess."""

import os
from hashlib import sha256

from .. import Refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .server import Server

_ROUNDS = 200  # a script's every request pays for these on the loop
_FREE_GUESSES = 3


def digest(password: str, salt: str = "") -> str:
    """SALT:HASH, with a new salt unless one is given."""
    salt = salt or os.urandom(8).hex()
    value = (salt + password).encode()
    for _ in range(_ROUNDS):
        value = sha256(value).digest()
    return salt + ":" + value.hex()


def check(server: "Server", password: str, door: str) -> None:
    """Refuse a wrong password, and for a growing while after it any password at all.

    Each `door` is locked by itself, so that a script with an old password shuts no one out.
    """
    wrong, latest = server.wrong_guesses.get(door, (0, 0))
    if wrong >= _FREE_GUESSES:
        wait = latest + (2 << min(wrong - _FREE_GUESSES, 5)) - server.clock.uptime
        if wait > 0:
            raise Refusal("Too many wrong passwords. Wait %d seconds." % wait, 429)
    right = server.settings.get("password_hash") or digest(server.settings["stick_password"])
    if digest(password, right.split(":")[0]) != right:
        server.wrong_guesses[door] = wrong + 1, server.clock.uptime
        raise Refusal("Wrong password.", 401)
    server.wrong_guesses[door] = 0, 0
