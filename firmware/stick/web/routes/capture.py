"""The latest raw bytes from the meter, for `hanstick decode`."""

from ...meter import recent
from ...meter.port import Port
from .. import http

_DOWNLOAD = {
    "Content-Type": "application/octet-stream",
    "Content-Disposition": 'attachment; filename="capture.bin"',
}


async def answer(request: http.Request, port: Port) -> None:
    await request.reply(recent.pieces(port), _DOWNLOAD)
