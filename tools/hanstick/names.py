"""The names that loading .mpy files adds to MicroPython's table, read from the files themselves."""

import io
from collections.abc import Iterator

_HEADER = 4


def _number(file: io.BytesIO) -> int:
    """Seven bits a byte, highest first."""
    number = 0
    while True:
        (byte,) = file.read(1)
        number = number << 7 | byte & 127
        if byte < 128:
            return number


def _table(mpy: bytes) -> Iterator[bytes]:
    file = io.BytesIO(mpy[_HEADER:])
    count, _ = _number(file), _number(file)
    for _ in range(count):
        size, built_in = divmod(_number(file), 2)
        if not built_in:
            yield file.read(size + 1)[:-1]  # it ends in a zero


def listing(files: dict[str, bytes]) -> bytes:
    """One a line. A path, which becomes a module's `__file__`, begins with a slash."""
    names = {name for mpy in files.values() for name in _table(mpy)}
    names = {name for name in names if not name.startswith(b"/") and b"\n" not in name}
    for path in files:
        names |= {b"/" + path.encode(), path.removesuffix(".mpy").rpartition("/")[2].encode()}
    return b"".join(name + b"\n" for name in sorted(names))
