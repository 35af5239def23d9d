"""Python source to plain .mpy bytecode, which every ESP32 chip runs."""

import hashlib
import os
import subprocess
import tempfile
from importlib.metadata import version
from pathlib import Path

import mpy_cross

from hanstick import Problem, paths, shrink

_RECIPE = f"{version('mpy-cross')} {Path(shrink.__file__).read_text()}"


def compile_file(source: Path, name: str, readable: bool = False) -> bytes:
    """`name` is what tracebacks show; no path of this computer gets into the result.

    Line numbers and long names take heap, so only `readable` code, for boards with room, has them.
    """
    text = source.read_text(encoding="utf-8")
    key = hashlib.sha256(f"{_RECIPE} {name} {readable} {text}".encode()).hexdigest()
    cached = paths.cache() / "mpy" / key
    if not cached.exists():
        cached.parent.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cached.parent) as scratch:
            shrunk = Path(scratch, "module.py")
            shrunk.write_text(text if readable else shrink.shrink(text), encoding="utf-8")
            arguments = ("-O2" if readable else "-O3", "-s", name, str(shrunk))
            process = mpy_cross.run(*arguments, stderr=subprocess.PIPE, text=True)
            _, errors = process.communicate()
            if process.returncode:
                raise Problem(f"{source} does not compile for MicroPython:\n{errors}")
            os.replace(shrunk.with_suffix(".mpy"), cached)
    return cached.read_bytes()


def compile_package(folder: Path, readable: bool = False) -> dict[str, bytes]:
    """The .mpy files of a package, by their path below the folder that is to hold it."""
    files = {}
    for source in sorted(folder.rglob("*.py")):
        path = source.relative_to(folder.parent).with_suffix("").as_posix()
        module = path.removesuffix("/__init__").replace("/", ".")  # a name the heap holds anyway
        files[f"{path}.mpy"] = compile_file(source, module, readable)
    return files
