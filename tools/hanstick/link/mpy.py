"""Make .mpy files, and read which names they bring."""

import ast
import io
import subprocess
import tempfile
from pathlib import Path

import mpy_cross

from hanstick import Problem

from .syntax import unparse

_HEADER = 4


def compile_text(text: str, name: str, line_numbers: bool = False) -> bytes:
    """`name` is what tracebacks show; no path of this computer gets into the result."""
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "module.py")
        source.write_text(text, encoding="utf-8")
        arguments = ("-O2" if line_numbers else "-O3", "-s", name, str(source))
        process = mpy_cross.run(*arguments, stderr=subprocess.PIPE, text=True)
        _, errors = process.communicate()
        if process.returncode:
            raise Problem(f"{name} does not compile for MicroPython:\n{errors}")
        return source.with_suffix(".mpy").read_bytes()


def compile_tree(tree: ast.Module, name: str) -> bytes:
    return compile_text(unparse(tree), name)


def names(mpy: bytes) -> set[str]:
    """What loading the file interns, apart from the few names that every MicroPython has."""
    file = io.BytesIO(mpy[_HEADER:])
    count, _ = _number(file), _number(file)
    found = set()
    for _ in range(count):
        size, built_in = divmod(_number(file), 2)
        if not built_in:
            found.add(file.read(size + 1)[:-1].decode())  # it ends in a zero
    return found


def _number(file: io.BytesIO) -> int:
    """Seven bits a byte, highest first."""
    number = 0
    while True:
        (byte,) = file.read(1)
        number = number << 7 | byte & 127
        if byte < 128:
            return number
