"""The released firmware, built from this repository's history by the tools that it came with."""

import functools
import io
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import pytest

from hanstick import paths

FIRST, LATEST = COMMITS = ("4999929", "bd24950")
_ROOT = Path(__file__).parents[1]
_BUILD = """
import sys, tomllib
from pathlib import Path
from hanstick import boards, bundle
assert Path(bundle.__file__).is_relative_to(Path.cwd()), "these are not the released tools"
bundle.version = lambda _: tomllib.loads(Path("pyproject.toml").read_text())["project"]["version"]
files = bundle.flash_files(bundle.slot_files(boards.load(sys.argv[1])))
bundle.write_tree(Path("built"), files)
Path("built/order").write_text("\\n".join(files))
"""


def _build(commit, board, folder):
    archive = subprocess.run(["git", "-C", _ROOT, "archive", commit], capture_output=True)
    if archive.returncode:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"commit {commit} is not here")
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as tar:
            tar.extraction_filter = getattr(tarfile, "data_filter", None)
            tar.extractall(scratch)
        sources = os.pathsep.join(f"{scratch}/{name}" for name in ("tools", "lib", "firmware"))
        environment = os.environ | {"PYTHONPATH": sources}
        command = [sys.executable, "-c", _BUILD, board]
        subprocess.run(command, cwd=scratch, env=environment, check=True)
        try:
            os.rename(Path(scratch, "built"), folder)
        except OSError:
            assert folder.exists()  # another process was first


@functools.cache
def flash_files(commit=FIRST, board="esp32-devkitc"):
    """All that is on a stick that was flashed with it: slot a, boot.json and the loader."""
    folder = paths.cache() / f"released-{commit}-{board}"
    if not folder.exists():
        _build(commit, board, folder)
    order = (folder / "order").read_text().splitlines()
    return {path: (folder / path).read_bytes() for path in order}


def slot_files(commit=FIRST, board="esp32-devkitc"):
    return {
        path[2:]: data for path, data in flash_files(commit, board).items() if path.startswith("a/")
    }
