"""The simulated flash chip and interpreter: make an image, and put files and settings on it."""

import hashlib
import json
import os
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

from hanstick import Problem, bundle, paths
from hanstick.compiler import compile_file, compile_package
from hanstick.sim import umqtt

SIZE = 2 * 1024 * 1024  # the file system of a 4 MB board
_CENSUS = Path(__file__).with_name("native") / "census.py"


@cache
def environment() -> dict[str, str]:
    """In which MicroPython finds the simulated board, compiled so that it takes little heap."""
    files = compile_package(paths.SIMULATED_BOARD)
    files["umqtt/simple.mpy"] = compile_file(umqtt.source(), "simple.py")
    files["census.py"] = _CENSUS.read_bytes()
    folder = paths.cache() / f"board-{hashlib.sha256(b''.join(files.values())).hexdigest()[:16]}"
    if not folder.exists():
        with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
            bundle.write_tree(Path(scratch, "new"), files)
            try:
                os.rename(Path(scratch, "new"), folder)
            except OSError:
                pass  # another process was first
    return {**os.environ, "MICROPYPATH": f".frozen:{folder}"}


def install(
    image: Path,
    files: bundle.Files,
    settings: dict[str, Any] | None = None,
    unless_set: dict[str, Any] | None = None,
) -> dict[str, Any]:
    """Write files, then settings if there are any, and give back the settings as they now are."""
    if not image.exists():
        image.write_bytes(b"\xff" * SIZE)
    wanted = settings is not None and {"set": settings, "fill": unless_set or {}}
    with tempfile.TemporaryDirectory() as folder:
        bundle.write_tree(Path(folder), files)
        program = "import board.install; board.install.main()"
        job = json.dumps([str(image.resolve()), folder, list(files), wanted], ensure_ascii=False)
        done = subprocess.run(
            [paths.micropython(), "-X", "heapsize=12M", "-c", program],
            env=environment() | {"HANSTICK_INSTALL": job},
            capture_output=True,
            cwd=folder,
        )
    if done.returncode:
        last = (done.stdout + done.stderr).decode(errors="replace").strip().splitlines()[-1:]
        raise Problem(f"the simulated flash in {image} cannot be used: {''.join(last)}")
    return dict(json.loads(done.stdout or b"{}"))
