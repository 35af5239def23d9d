"""The latest momentary values, as on MQTT."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...mqtt.reports import Reports
    from ..http import Request


async def get(request: "Request", reports: "Reports") -> None:
    await request.reply(reports.live())
