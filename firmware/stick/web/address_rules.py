"""What the settings of a fixed IP address may be. `net/address.py` tries whether they work."""

from typing import Any

from .. import Refusal
from ..system import kinds
from . import typed


def _number(address: str) -> int:
    parts = address.split(".")
    typed.need(len(parts) == 4 and all(part.isdigit() and int(part) < 256 for part in parts))
    return int.from_bytes(bytes([int(part) for part in parts]), "big")


def _dotted(number: int) -> str:
    return "%d.%d.%d.%d" % tuple(number.to_bytes(4, "big"))


def _address(value: Any, *_: int) -> str:
    """A phone's number pad may have a comma and no point."""
    if not (words := typed.text(value).replace(",", ".")):
        return ""
    number = _number(words)
    typed.need(0 < number >> 24 < 224 and number >> 24 != 127)
    return _dotted(number)


def _netmask(value: Any, low: int, high: int) -> str:
    words = typed.text(str(value)).replace(",", ".").lstrip("/") or "24"
    for bits in range(low, high + 1):
        mask = (1 << 32) - (1 << 32 - bits)
        if words in (str(bits), _dotted(mask)):
            return _dotted(mask)
    raise ValueError


RULES = {
    kinds.ADDRESS: (_address, "an IPv4 address such as 192.168.1.50, or empty"),
    kinds.NETMASK: (_netmask, "a netmask such as 255.255.255.0 or /24"),
}


def check(address: str, netmask: str, gateway: str) -> None:
    """Refuse those that cannot belong together."""
    if not gateway:
        raise Refusal("A fixed address needs the router's, as ip_gateway.", 400, "ip_gateway")
    own, hosts = _number(address), _number(netmask) ^ 0xFFFFFFFF
    if own ^ _number(gateway) > hosts or own & hosts in (0, hosts) or address == gateway:
        raise Refusal(
            "ip_address must be a free address in the router's network.", 400, "ip_address"
        )
