"""Net power over the last hour."""

from ...meter.live import CHART_STEP_S
from ...system import zone

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...meter.live import Live
    from ..http import Request


async def get(request: "Request", live: "Live") -> None:
    first = live.chart_end - len(live.chart) + 1
    start = zone.iso(first * CHART_STEP_S) if live.chart_end else None
    await request.reply({"start": start, "step": CHART_STEP_S, "watts": live.chart})
