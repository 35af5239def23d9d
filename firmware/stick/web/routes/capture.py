"""The latest raw bytes from the meter, for `hanstick decode`."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...meter.port import Port
    from ..http import Request

_DOWNLOAD = {
    "Content-Type": "application/octet-stream",
    "Content-Disposition": 'attachment; filename="capture.bin"',
}


async def get(request: "Request", port: "Port") -> None:
    await request.reply(port.capture(), _DOWNLOAD)
