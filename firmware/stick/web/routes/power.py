"""Net power over the last hour."""

from ...meter.live import CHART_STEP_S, Live
from ...system import zone
from .. import http


async def answer(request: http.Request, live: Live) -> None:
    first = live.chart_end - len(live.chart) + 1
    start = zone.iso(first * CHART_STEP_S) if live.chart_end else None
    await request.reply({"start": start, "step": CHART_STEP_S, "watts": live.chart})
