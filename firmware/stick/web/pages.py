"""The portal's files, which are stored gzipped and sent as they are.

The page asks for the others as /BUILD/NAME, with its build's hash. Those never change, so a browser
may keep them.
"""

import os

from .. import Refusal
from ..net.wifi import Wifi
from ..system import files
from . import http

_POLICY = (
    "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; "
    "connect-src 'self' https://www.hvakosterstrommen.no https://www.elprisetjustnu.se"
)
_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}


async def answer(request: http.Request, slot: str, version: str, wifi: Wifi) -> None:
    build, _, name = request.path[1:].rpartition("/")
    path = "/%s/www/%s.gz" % (slot, name or "index.html")
    kind = _TYPES.get(path.split(".")[-2])
    try:
        found = kind and request.method in ("GET", "HEAD") and len(build) in (0, 7)
        size = os.stat(path)[6] if found else 0
    except OSError:
        size = 0
    if size:
        request.patience = http.ADMITTED_MS  # a dropped script would leave a blank page
        lasting = name and build and version.endswith(build)
        headers = {
            "Content-Type": "%s; charset=utf-8" % kind,
            "Content-Length": str(size),
            "Content-Encoding": "gzip",
            "Content-Security-Policy": _POLICY,
            "Cache-Control": "max-age=31536000, immutable" if lasting else "no-store",
        }
        await request.reply(files.read(path, size), headers)
    elif hotspot := wifi.hotspot:
        # A phone's check for internet access, which makes it show the portal.
        await request.reply("", {"Location": "http://%s/" % hotspot.address}, 302)
    else:
        raise Refusal("There is no such page.", 404)
