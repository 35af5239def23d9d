"""Log in to the broker, with as much as it allows.

MQTT 3.1.1 gives a broker no way to say that it refuses retain or QoS 1: it just hangs up. So the
stick tries without them. A broker that is starting also hangs up, so a limit must show twice.
"""

from typing import Any

from ..net.worker import Failed, Worker
from ..system import jobs
from .broker import Broker

# Whether to retain, the highest QoS, and the name of the limit.
_MANNERS = (
    (True, 1, ""),
    (False, 1, "no_retain"),
    (True, 0, "no_qos_1"),
    (False, 0, "no_retain_or_qos_1"),
)
_HANG_UPS = ("not_mqtt", "connection_lost", "rejected")


async def connect(broker: Broker, worker: Worker, settings: dict[str, Any], now: int) -> str:
    """Gives the name of the broker's limit, if it has one."""
    context = None
    if settings["mqtt_tls"]:
        broker.stage = "tls"
        from . import tls

        context = await jobs.run(tls.prepare, worker, settings["mqtt_ca"], now)
    seen = ""
    while (limit := await _log_in(broker, worker, settings, context)) not in ("", seen):
        seen = limit
        await worker.call(broker.leave)
    return limit


async def _log_in(broker: Broker, worker: Worker, settings: dict[str, Any], context: object) -> str:
    for retains, qos, limit in _MANNERS:
        try:
            await worker.call(broker.connect, settings, context, retains, qos)
            break
        except Failed as failure:
            from ..net import failures

            cause = jobs.call(failures.cause, failure.args[0], broker.stage)
            if cause not in _HANG_UPS or limit == _MANNERS[-1][2]:
                raise
    return limit
