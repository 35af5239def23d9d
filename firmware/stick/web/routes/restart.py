"""Reboot, once the reply is out and the open hour is saved."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...system.restart import Restart
    from ..http import Request


async def post(request: "Request", restart: "Restart") -> None:
    restart.soon()
    await request.reply({"restarting": True})
