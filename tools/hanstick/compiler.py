"""Python source to plain .mpy bytecode, one file for each module and with the source's names."""

from pathlib import Path

from hanstick.link import mpy, stripped
from hanstick.link.cache import cached
from hanstick.link.strip import without_typing


def compile_text(text: str, name: str, readable: bool = False) -> bytes:
    """`name` is what tracebacks show. Only `readable` code has line numbers, which take heap."""

    def make() -> bytes:
        bare = without_typing(text) if readable else stripped(text, name)
        return mpy.compile_text(bare, name, readable)

    return cached([text, name, readable], make)


def compile_file(source: Path, name: str, readable: bool = False) -> bytes:
    return compile_text(source.read_text(encoding="utf-8"), name, readable)


def modules_of(folder: Path) -> dict[str, Path]:
    """The source files of a package, by their module's full name."""
    modules = {}
    for source in sorted(folder.rglob("*.py")):
        parts = source.relative_to(folder.parent).with_suffix("").parts
        modules[".".join(parts).removesuffix(".__init__")] = source
    return modules


def compile_package(folder: Path, readable: bool = False) -> dict[str, bytes]:
    """The .mpy files of a package, by their path below the folder that is to hold it."""
    files = {}
    for module, source in modules_of(folder).items():
        path = source.relative_to(folder.parent).with_suffix(".mpy").as_posix()
        files[path] = compile_file(source, module, readable)
    return files
