"""Results of the build, kept on disk for as long as neither their input nor the build changes."""

import hashlib
import json
import os
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from pathlib import Path

from hanstick import paths


@cache
def _recipe() -> str:
    own = sorted(path for path in Path(__file__).parent.iterdir() if path.is_file())
    digest = hashlib.sha256(b"".join(map(Path.read_bytes, own))).hexdigest()
    return f"{version('mpy-cross')} {sys.version_info[:2]} {digest}"


def cached(inputs: object, make: Callable[[], bytes]) -> bytes:
    key = hashlib.sha256(json.dumps([_recipe(), inputs], sort_keys=True).encode()).hexdigest()
    path = paths.cache() / "mpy" / key
    if not path.exists():
        path.parent.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
            Path(scratch, key).write_bytes(make())
            os.replace(Path(scratch, key), path)  # whole, since other processes build too
    return path.read_bytes()
