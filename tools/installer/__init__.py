"""Makes the installer: one HTML file with its script, its styles and every board's files.

A page that is opened from the disk can neither fetch nor import, so all of it is inside.
"""

import base64
import dataclasses
import json
import subprocess
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path
from string import Template
from typing import Any

from hanstick import boards, bundle, images, usb

_HERE = Path(__file__).parent
_PACKAGES = _HERE / "node_modules"


def page(builds: Mapping[str, bundle.Files]) -> bytes:
    """`builds` has a slot's files for each board's name."""
    # A "<" could end the script that holds it.
    release = json.dumps(_release(builds), separators=(",", ":")).replace("<", r"\u003c")
    template = Template((_HERE / "index.html").read_text("utf-8"))
    parts = {"style": _joined("style.css"), "script": _joined("page.js"), "release": release}
    return template.substitute(parts).encode()


def _joined(entry: str) -> str:
    command = [str(_PACKAGES / ".bin/esbuild"), entry, "--bundle", "--minify", "--format=esm"]
    return subprocess.run(command, cwd=_HERE, check=True, stdout=subprocess.PIPE).stdout.decode()


def _release(builds: Mapping[str, bundle.Files]) -> dict[str, Any]:
    """As types.d.ts describes it."""
    places: dict[bytes, int] = {}

    def listing(files: bundle.Files) -> list[tuple[str, int]]:
        return [(path, places.setdefault(data, len(places))) for path, data in files.items()]

    def described(board: boards.Board, files: bundle.Files) -> dict[str, Any]:
        return {key: board.get(key) for key in ("name", "title", "chip", "txpower")} | {
            "version": bundle.version_of(files),
            "needs": usb.needs(board),
            "image": dataclasses.asdict(images.source(board)),
            "slots": {slot: listing(bundle.flash_files(files, slot)) for slot in "ab"},
        }

    return {
        "version": version("hanstick"),
        "chips": {
            name: {key: getattr(chip, key) for key in ("image_offset", "image_id", "needs_psram")}
            for name, chip in boards.CHIPS.items()
        },
        "boards": [described(boards.load(name), files) for name, files in builds.items()],
        "contents": [base64.b64encode(data).decode() for data in places],
        "onboard": usb.onboard_parts(),
        "licences": _licences(),
    }


def _licences() -> str:
    libraries = json.loads((_HERE / "package.json").read_bytes())["dependencies"]
    folders = {"hanstick": _HERE.parents[1]} | {name: _PACKAGES / name for name in libraries}
    return "\n\n".join(
        f"== {name} ==\n\n{min(folder.glob('LICENSE*')).read_text('utf-8').strip()}"
        for name, folder in folders.items()
    )
