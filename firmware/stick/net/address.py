"""A fixed IP address. The radio joins with any, however wrong, so a new one is put to the test."""

import socket
from collections.abc import Awaitable, Callable
from typing import Any

from .wifi import Wifi
from .worker import Failed

_ANSWER_S = 3
_REFUSALS = (104, 111)  # ECONNRESET and ECONNREFUSED


def take(wifi: Wifi, wanted: dict[str, Any]) -> None:
    """Use the address that is wanted, or else ask the router again. Call before joining."""
    address, gateway = wanted["ip_address"], wanted["ip_gateway"]
    fixed = address, wanted["ip_netmask"], gateway, wanted["ip_dns"] or gateway
    wifi.station.ifconfig(fixed if address else "dhcp")
    wifi.fixed = bool(address)


async def test(
    wifi: Wifi, wanted: dict[str, Any], join: Callable[[Wifi, dict[str, Any]], Awaitable[str]]
) -> str:
    """Nothing if the address works. Only on its own network can the stick see it taken."""
    here = wifi.up() and wanted["wifi_ssid"] == wifi.settings["wifi_ssid"]
    address = wanted["ip_address"]
    if here and address != wifi.address() and await _answers(wifi, address, 80):
        return "address_taken"
    if cause := await join(wifi, wanted):
        return cause
    gateway, dns = wanted["ip_gateway"], wanted["ip_dns"]
    itself = wifi.hotspot and gateway == wifi.hotspot.address
    if itself or not (await _answers(wifi, gateway, 53) or await _answers(wifi, gateway, 80)):
        return "no_gateway"
    return "no_dns" if dns and dns != gateway and not await _answers(wifi, dns, 53) else ""


async def _answers(wifi: Wifi, host: str, port: int) -> bool:
    """A refusal is an answer too."""
    try:
        await wifi.worker.call(_knock, host, port)
    except Failed as failure:
        return isinstance(failure.args[0], OSError) and failure.args[0].args[0] in _REFUSALS
    return True


def _knock(host: str, port: int) -> None:
    sock = socket.socket()
    try:
        sock.settimeout(_ANSWER_S)
        sock.connect((host, port))
    finally:
        sock.close()
