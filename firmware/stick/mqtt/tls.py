"""TLS that verifies the broker. The board's default verifies nothing."""

import ssl
from binascii import a2b_base64

from machine import RTC

from ..net.worker import Worker
from ..system import memory, zone

_HANDSHAKE = 38_000  # bytes of system heap
_BEGIN = "-----BEGIN CERTIFICATE-----"
_END = "-----END CERTIFICATE-----"


async def prepare(worker: Worker, pem: str, now: int) -> object:
    return await worker.call(_for_connecting, pem, now)


def _for_connecting(pem: str, now: int) -> ssl.SSLContext:
    """Sets the chip's own clock too, against which the certificates' dates are checked."""
    if memory.free() < _HANDSHAKE:  # a failed allocation would read as a bad certificate
        raise OSError(12)  # ENOMEM
    year, month, day, hour, minute, second, weekday = zone.fields(now)
    RTC().datetime((year, month, day, weekday, hour, minute, second, 0))
    return _context(pem)


def is_certificate(pem: str) -> bool:
    try:
        return _BEGIN in pem and bool(_context(pem))
    except (ValueError, OSError):
        return False


def _context(pem: str) -> ssl.SSLContext:
    trusting = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    for block in pem.split(_BEGIN)[1:]:
        trusting.load_verify_locations(cadata=a2b_base64(block[: block.index(_END)].encode()))
    trusting.verify_mode = ssl.CERT_REQUIRED  # type: ignore[attr-defined]  # the stub lacks it
    return trusting
