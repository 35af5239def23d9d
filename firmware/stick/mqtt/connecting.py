"""Log in to the broker, with as much as it allows.

MQTT 3.1.1 gives a broker no way to say that it refuses retain or QoS 1: it just hangs up. So the
stick tries without them. A broker that is starting also hangs up, so a limit must show twice.
"""

from typing import Any

from umqtt.simple import MQTTException

from ..net import failures
from ..net.worker import Failed, Worker
from ..system import jobs
from . import tls
from .broker import TIMEOUT_S, Broker

_KEEPALIVE_S = 60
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
        context = await jobs.run(tls.prepare, worker, settings["mqtt_ca"], now)
    seen, manners = "", list(_MANNERS)
    while True:
        retains, qos, limit = manners.pop(0)
        try:
            await worker.call(_log_in, broker, settings, context, retains, qos)
        except Failed as failure:
            if jobs.call(failures.cause, failure.args[0], broker.stage) in _HANG_UPS and manners:
                continue
            raise
        if limit in ("", seen):
            return limit
        seen, manners = limit, list(_MANNERS)
        await worker.call(broker.leave)


def _log_in(
    broker: Broker, settings: dict[str, Any], context: object, retains: bool, qos: int
) -> None:
    """It blocks, so only the worker calls it."""
    base = "%s/%s/" % (settings["mqtt_prefix"], settings["mqtt_id"] or broker.about.id)
    # umqtt counts characters, not bytes, so it is given nothing but bytes.
    user, password = settings["mqtt_user"].encode(), settings["mqtt_password"].encode()
    name, host, port = broker.about.name.encode(), settings["mqtt_host"], settings["mqtt_port"]
    login = name, host, port, user or None, password, _KEEPALIVE_S, broker
    client = broker.begin(context, base, retains, qos, *login)
    client.set_last_will((base + "status").encode(), b"offline", retains, qos)
    client.connect(timeout=TIMEOUT_S)
    broker.stage, broker.birth = "online", True
    broker.publish(base + "status", b"online", True, 1)
    if settings["discovery"]:
        try:
            client.subscribe((settings["discovery_prefix"] + "/status").encode())
        except MQTTException:
            pass  # a user who may only publish: discovery is retained, so it still works
