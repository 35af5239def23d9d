"""The app's half of the loader's protocol. /boot.json names the slot, and any trial of it."""

import asyncio
import json
import os

from . import restart, store

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def spare(slot: str) -> str:
    return "b" if slot == "a" else "a"


def switch(boot: "dict[str, Any]") -> None:
    store.draft("/boot.json", [json.dumps(boot).encode()])
    store.commit("/boot.json")


async def empty(slot: str) -> None:
    """Remove a slot, beginning with the file that marks it as whole."""
    if slot in os.listdir("/"):
        if "about.json" in os.listdir("/" + slot):
            os.remove("/%s/about.json" % slot)
        await _remove("/" + slot)


async def _remove(folder: str) -> None:
    for entry in list(os.ilistdir(folder)):
        await asyncio.sleep_ms(0)
        if entry[1] == 0x4000:
            await _remove(folder + "/" + entry[0])
        else:
            os.remove(folder + "/" + entry[0])
    os.rmdir(folder)


def confirm(boot: "dict[str, Any]", faults: "dict[str, str]") -> None:
    """End the trial, and keep this version."""
    try:
        switch({"slot": boot["slot"]})
        del boot["trial"]
        restart.mark(restart.RUNNING)
    except OSError as error:
        faults["storage"] = store.cause(error)
