"""Get umqtt.simple, which the real board has frozen in and a PC has not."""

import contextlib
import hashlib
import os
import subprocess
import sys
import tarfile
import tempfile
from importlib.metadata import distribution
from pathlib import Path

from hanstick import Problem, paths

_RELEASE = "micropython-umqtt.simple==1.3.4"
_SHA256 = "b6a2520239e3992c63a7de9370ee9b3d9d27819a90359c521f1c0f7ccab8d12f"
PACKAGED = "hanstick/data/umqtt/simple.py"
_ADVICE = "or set HANSTICK_UMQTT to a folder that holds umqtt/simple.py."


def source() -> Path:
    """The simple.py in HANSTICK_UMQTT, else the one that was installed with hanstick."""
    if folder := os.environ.get("HANSTICK_UMQTT"):
        named = Path(folder, "umqtt", "simple.py")
        if not named.is_file():
            raise Problem(f"HANSTICK_UMQTT is {folder}, which holds no umqtt/simple.py.")
        return named
    packaged = Path(str(distribution("hanstick").locate_file(PACKAGED)))
    return packaged if packaged.is_file() else downloaded()


def downloaded() -> Path:
    """The only one on PyPI. Building the wheel asks for it, so that the demo need not."""
    cached = paths.cache() / "umqtt-simple-1.3.4.py"
    if not cached.exists():
        with tempfile.TemporaryDirectory(dir=cached.parent) as scratch:
            Path(scratch, "simple.py").write_bytes(_download(scratch))
            os.replace(Path(scratch, "simple.py"), cached)
    return cached


def _download(folder: str) -> bytes:
    # pip cannot install this release, so it is fetched as an archive.
    command = [sys.executable, "-m", "unearth", "--no-binary", _RELEASE, "-d", folder]
    if index := os.environ.get("PIP_INDEX_URL"):
        command += ["--index-url", index]
    with contextlib.suppress(subprocess.TimeoutExpired):
        subprocess.run(command, capture_output=True, timeout=120)
    for archive in Path(folder).glob("*.tar.gz"):
        if hashlib.sha256(archive.read_bytes()).hexdigest() != _SHA256:
            raise Problem(f"the download of {_RELEASE} has the wrong hash. Try again, {_ADVICE}")
        with tarfile.open(archive) as tar:
            member = next(name for name in tar.getnames() if name.endswith("umqtt/simple.py"))
            if file := tar.extractfile(member):
                return file.read()
    raise Problem(f"could not download {_RELEASE}. Go online once, {_ADVICE}")
