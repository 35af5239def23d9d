"""Stream a bundle into the spare slot, check it, and hand it to the loader for a trial.

A bundle is a line that names the format, and then entries: the manifest and each file. An entry is
a line with two sizes and a hash, a path and the data. None of it has to be held in memory.
"""

import io
import json
import os
import sys
from hashlib import sha256
from typing import Any

from ... import About, Refusal
from ...mqtt.publisher import Publisher
from ...system import slots, store
from ...system.faults import Faults
from ...system.restart import Restart
from ...system.trial import Trial
from .. import http

_MAGIC = b"hanstick-bundle 1\n"
_MAX_BUNDLE = 500_000
_PIECE = 512
_PATH_LETTERS = b"abcdefghijklmnopqrstuvwxyz0123456789_-./"
_TRUNCATED = "The bundle is truncated."
_ALTERED = "The bundle is altered or damaged."


class _Upload:
    def __init__(self, request: http.Request) -> None:
        self._request = request
        self.left = request.length

    async def read(self, size: int) -> bytes:
        if size > self.left:
            raise Refusal(_TRUNCATED, 400)
        self.left -= size
        try:
            return await self._request.read(size)
        except OSError:
            self.left = 0
            raise Refusal(_TRUNCATED, 400)

    async def begin(self, longest: int) -> tuple[str, int]:
        """The next entry's path and size."""
        head = await self.read(75)
        if (
            not (head[:2] + head[3:9]).isdigit()
            or head[2] != 32
            or head[9] != 32
            or int(head[3:9]) > longest
        ):
            raise Refusal(_ALTERED, 400)
        path = await self.read(int(head[:2]))
        parts = path.split(b"/")
        if path.strip(_PATH_LETTERS) or len(parts) > 4 or not all(p.strip(b".") for p in parts):
            raise Refusal("The bundle is altered: it holds a path that is not allowed.", 400)
        self._digest, self._hash = head[10:], sha256(path)
        return path.decode(), int(head[3:9])

    async def copy(self, size: int, file: Any) -> None:
        """The entry's data, which must match its hash."""
        for at in range(0, size, _PIECE):
            piece = await self.read(min(size - at, _PIECE))
            self._hash.update(piece)
            file.write(piece)
        if self._hash.digest().hex().encode() + b"\n" != self._digest:
            raise Refusal(_ALTERED, 400)


async def answer(
    request: http.Request, about: About,
    trial: Trial, publisher: Publisher, restart: Restart, faults: Faults,
) -> None:  # fmt: skip
    if request.length > _MAX_BUNDLE:
        raise Refusal("This file is too large to be a hanstick bundle.", 413)
    upload, slot = _Upload(request), "b" if trial.slot == "a" else "a"
    try:
        if trial.running() or trial.receiving or restart.at:
            raise Refusal("Another update is under way. Try again in a few minutes.", 409)
        trial.receiving, request.patience = True, http.FOR_EVER_MS  # it goes before other clients
        try:
            version = await _check_manifest(upload, about.board["name"])
            cause = await _fill(slot, upload)
        finally:
            trial.receiving = False
        if cause := cause or slots.switch({"slot": slot, "trial": publisher.links()}):
            faults.note("storage", cause)
            raise Refusal("The update could not be stored: %s." % cause.replace("_", " "), 507)
    except Refusal:
        request.patience = http.ADMITTED_MS
        while upload.left > 0:  # a browser reads no reply until it has sent everything
            await upload.read(min(upload.left, _PIECE))
        raise
    restart.soon()
    await request.reply({"version": version, "restarting": True})


async def _fill(slot: str, upload: _Upload) -> str:
    """Nothing if the bundle is in the slot, else why the flash would not take it."""
    try:
        await slots.empty(slot)
        await _unpack(upload, "/%s/" % slot)
    except (OSError, Refusal) as error:
        await slots.empty(slot)
        if isinstance(error, OSError):
            return store.cause(error)
        raise
    return ""


async def _check_manifest(upload: _Upload, board: str) -> str:
    """Gives the version."""
    if await upload.read(min(len(_MAGIC), upload.left)) != _MAGIC:
        raise Refusal("This file is not a hanstick bundle.", 400)
    text = io.BytesIO()
    await upload.copy((await upload.begin(_PIECE))[1], text)
    running = sys.implementation
    try:
        manifest = json.loads(text.getvalue().decode())
        if manifest["board"] != board:
            raise Refusal("The bundle is for %s, not %s." % (manifest["board"], board), 400)
        if (
            tuple(manifest["micropython"]) > running.version[:2]
            or manifest["mpy"] != running._mpy & 255
        ):
            raise Refusal("The bundle needs another MicroPython: use hanstick flash.", 400)
        if upload.left != manifest["size"]:
            raise Refusal(_TRUNCATED if upload.left < manifest["size"] else _ALTERED, 400)
        return str(manifest["version"])
    except (KeyError, TypeError, ValueError):
        raise Refusal("The bundle's manifest is altered or damaged.", 400)


async def _unpack(upload: _Upload, folder: str) -> None:
    path, has_app = "", False
    while upload.left and path != "about.json":
        path, size = await upload.begin(upload.left)
        has_app = has_app or path == "stick/app.mpy"
        # about.json marks the slot as whole, so it takes its name only when it is whole itself.
        with store.create(folder + path + (".new" if path == "about.json" else "")) as file:
            await upload.copy(size, file)
    if upload.left or path != "about.json" or not has_app:
        raise Refusal("The bundle holds no app.", 400)
    os.rename(folder + "about.json.new", folder + "about.json")
