"""Tell the running parts of settings that have changed."""

from .. import About
from ..books.keeper import Books
from ..mqtt.publisher import Publisher
from ..net.wifi import Wifi
from ..system.restart import Restart
from ..system.trial import Trial
from .logins import Logins

# The first words of the port's settings.
_PORT = ("line", "key", "auth", "ratio", "energy", "power", "current", "voltage", "list")


def follow(
    keys: list[str],
    session: str,
    about: About,
    parts: tuple[Logins, Wifi, Trial, Publisher, Books, Restart],
) -> bool:
    """Says whether the meter's port must be set up anew. `session` has made the change."""
    logins, wifi, trial, publisher, books, restart = parts
    groups = [key.split("_")[0] for key in keys]
    if "password" in groups:
        logins.end(session, True)
    if wifi.trial:
        trial.waive("wifi", "broker")
    if "mqtt" in groups or "discovery" in groups:
        trial.waive("broker")
        publisher.restart()
        if wifi.settings["mqtt_tls"] and about.tls_fits and not about.tls_ready:
            restart.soon()  # only a start can make room for it
    if "tariff" in groups or "time" in groups:
        books.rank_soon()
        publisher.post("discovery")
    publisher.post("tariff")
    return any(group in _PORT for group in groups)
