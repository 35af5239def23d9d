"""Bundles of other versions, to update to."""

import json

from hanstick import bundle
from rig import BOARD


def version(name, **modules):
    """The app's files under another version, with these modules' source replaced."""
    replaced = {"stick." + path.replace("/", "."): text for path, text in modules.items()}
    files = bundle.slot_files(BOARD, replaced)
    about = json.loads(files.pop("about.json")) | {"version": name}
    return files | {"about.json": json.dumps(about).encode()}
