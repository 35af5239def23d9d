"""The files of one app slot, and the single file that carries them to the portal."""

import gzip
import hashlib
import io
import json
from collections.abc import Mapping
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

from hanstick import paths, portal
from hanstick.boards import Board
from hanstick.compiler import compile_text, modules_of
from hanstick.link import link

OLDEST_MICROPYTHON = (1, 25)
MPY_VERSION = 6
Files = dict[str, bytes]
_OPENING = b"hanstick-bundle 1\n"


def _package(name: str) -> Path:
    spec = find_spec(name)
    assert spec and spec.origin
    return Path(spec.origin).parent


def _modules() -> dict[str, Path]:
    service = {"stick.service": Path(__file__).with_name("service.py")}
    return modules_of(_package("hanport")) | modules_of(_package("stick")) | service


def sources() -> dict[str, str]:
    """The text of each module that runs on the board, by its full name."""
    return {module: path.read_text(encoding="utf-8") for module, path in _modules().items()}


def _readable(texts: Mapping[str, str]) -> Files:
    """A file for each module, with line numbers."""
    packages = {module for module, path in _modules().items() if path.stem == "__init__"}
    files = {}
    for module, text in texts.items():
        path = module.replace(".", "/") + ("/__init__.mpy" if module in packages else ".mpy")
        files[path] = compile_text(text, module, readable=True)
    return files


def _json(data: object) -> bytes:
    return json.dumps(data, sort_keys=True, separators=(",", ":")).encode()


def _gzip(data: bytes) -> bytes:
    packed = bytearray(gzip.compress(data, 9, mtime=0))
    packed[9] = 255  # the header's operating system, which would make builds differ
    return bytes(packed)


def slot_files(board: Board, replaced: Mapping[str, str] | None = None) -> Files:
    """By path in the slot. about.json comes last, because it marks a slot as whole.

    `replaced` has other texts for some modules.
    """
    texts = {**sources(), **(replaced or {})}
    files = _readable(texts) if board.get("psram") else link(texts)
    pages = portal.files(paths.WWW)
    build = hashlib.sha256(b"".join([*files.values(), *pages.values()])).hexdigest()[:7]
    pages["index.html"] = pages["index.html"].replace(b'"BUILD/', f'"{build}/'.encode())
    files |= {f"www/{name}.gz": _gzip(page) for name, page in pages.items()}
    files["about.json"] = _json({"version": f"{version('hanstick')}+{build}", "board": board})
    return files


def version_of(files: Files) -> str:
    return str(json.loads(files["about.json"])["version"])


def _entry(path: str, data: bytes) -> bytes:
    named = path.encode() + data
    return (
        f"{len(path.encode()):02d} {len(data):06d} {hashlib.sha256(named).hexdigest()}\n".encode()
        + named
    )


def pack(files: Files, **overrides: object) -> bytes:
    entries = b"".join(_entry(path, data) for path, data in files.items())
    manifest = {
        "version": version_of(files),
        "board": json.loads(files["about.json"])["board"]["name"],
        "micropython": OLDEST_MICROPYTHON,
        "mpy": MPY_VERSION,
        "size": len(entries),
    }
    return _OPENING + _entry("manifest", _json(manifest | overrides)) + entries


def unpack(packed: bytes) -> Files:
    """The files of a bundle. Raises ValueError if it is none, or is damaged."""
    stream, files = io.BytesIO(packed), {}
    if stream.readline() != _OPENING:
        raise ValueError("not a bundle")
    while heading := stream.readline():
        path_size, size, _ = heading.split()
        path, data = stream.read(int(path_size)).decode(), stream.read(int(size))
        if not _entry(path, data).startswith(heading):
            raise ValueError(f"{path} is damaged")
        files[path] = data
    if "about.json" not in files:
        raise ValueError("cut short")
    files.pop("manifest", None)
    return files


def flash_files(files: Files, slot: str = "a") -> Files:
    """All that a board needs in order to run `files`, in the order that is safe to write."""
    placed = {f"{slot}/{path}": data for path, data in files.items()}
    return placed | {"boot.json": _json({"slot": slot}), "main.py": paths.LOADER.read_bytes()}


def write_tree(folder: Path, files: Files) -> None:
    for path, data in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(data)
