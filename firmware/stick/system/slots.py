"""The app's half of the loader's protocol. /boot.json names the slot, and any trial of it."""

import asyncio
import json
import os
from typing import Any

from . import store


def switch(boot: dict[str, Any]) -> str:
    """Nothing if it was stored, else the cause."""
    try:
        store.draft("/boot.json", [json.dumps(boot).encode()])
        store.commit("/boot.json")
    except OSError as error:
        return store.cause(error)
    return ""


def mend(boot: dict[str, Any]) -> str:
    """If /boot.json is damaged, the loader takes a slot without a word. Gives that as a cause."""
    try:
        with open("/boot.json") as file:
            if json.load(file)["slot"] == boot["slot"]:
                return ""
    except (OSError, ValueError, KeyError, TypeError):
        pass
    return switch(boot) or "boot_restored"


async def empty(slot: str) -> None:
    """Remove a slot, beginning with the file that marks it as whole."""
    if slot in os.listdir("/"):
        if "about.json" in os.listdir("/" + slot):
            os.remove("/%s/about.json" % slot)
        await _remove("/" + slot)


async def _remove(folder: str) -> None:
    for name in os.listdir(folder):
        await asyncio.sleep_ms(0)
        try:
            os.remove(folder + "/" + name)
        except OSError:  # a folder with something in it
            await _remove(folder + "/" + name)
    os.rmdir(folder)
