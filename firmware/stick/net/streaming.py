"""Send the stream's clients a telegram for each reading.

What a client has not taken stays in the system heap, even for some minutes after it is dropped. So
a telegram waits while its client is behind, or while MQTT and the portal need what is free.
"""

from typing import Any

from hanport import decimal

from ..books.tally import Tally
from ..meter import telegram
from ..meter.live import Live
from ..meter.port import Port
from ..system import memory
from ..system.clock import Clock

_MAX_CLIENTS = 2
_PATIENCE_S = 10  # since its latest telegram, for a client that cannot be sent the next
_CHATTER = 64  # bytes; a client has nothing to say, but a terminal may send a few


def admit(sock: Any, owed: tuple[int, int], clients: dict[Any, Any]) -> None:
    _drop_absent(clients)
    if len(clients) < _MAX_CLIENTS:
        sock.setblocking(False)
        clients[sock] = owed
    else:
        sock.close()


def send(
    clients: dict[Any, Any], port: Port, live: Live, tally: Tally, clock: Clock, zone: str
) -> bool:
    """Says whether all have got what they are owed."""
    _drop_absent(clients)
    now, text, done = clock.uptime, None, True
    for sock, (messages, served) in list(clients.items()):
        if messages == port.messages:
            continue
        if memory.free() >= memory.FOR_STREAM and memory.keeps_up(sock):
            text = text or _telegram(live, tally, clock.now(), zone)
            clients[sock] = port.messages, now
            stays = _write(sock, text)
        else:
            stays, done = now - served <= _PATIENCE_S, False
        if not stays:
            _drop(sock, clients)
    return done


def _write(sock: Any, text: bytearray) -> bool:
    try:
        return bool(sock.write(text) == len(text))
    except OSError:
        return False


def _drop_absent(clients: dict[Any, Any]) -> None:
    for sock in list(clients):
        try:
            said = sock.read(_CHATTER)
        except OSError:
            said = b""
        if said is not None and not 0 < len(said) < _CHATTER:
            _drop(sock, clients)


def _drop(sock: Any, clients: dict[Any, Any]) -> None:
    del clients[sock]
    sock.close()


def _telegram(live: Live, tally: Tally, now: int, time_zone: str) -> bytearray:
    def value_of(name: str) -> object:
        if counter := tally.counters.get(name):
            # A reader may look for energy in its first telegram only. So after a start, an hourly
            # meter's saved counter stands in until the next list.
            known = counter.value is not None and (tally.hourly or counter.at is not None)
            return decimal(counter.value or 0, -6) if known else None
        if name in ("power_import", "power_export") and name + "_l1" in live.values:
            return live.values.get(name, tally.tracks[name == "power_export"].watts)  # their sum
        return live.values.get(name)

    return telegram.compose(value_of, now, time_zone)
