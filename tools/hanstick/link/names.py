"""The map between a linked build's names and the source's, and translation in both directions."""

import ast
import json
import re
from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass, field

from hanstick import Problem

from .layout import CORE
from .spares import stands_out
from .syntax import Replacement, rewrite, spelling, unparse

FILE = "names.json"
_FRAME = re.compile(r'(File \\*")([^"\\]+)(\\*"(?:, line \d+)?(?:, in )?)(\w*)')
# Where MicroPython's messages hold an identifier: "has no attribute 'x'", "can't import name x".
_BEFORE_A_NAME = re.compile(r"((attribute|name|argument) \\*'|import name )$")


@dataclass(frozen=True)
class Names:
    """Each table goes from source to linked. Empty tables stand for a build that is not linked."""

    modules: dict[str, str] = field(default_factory=dict)
    core: dict[str, dict[str, str]] = field(default_factory=dict)  # its modules' globals
    identifiers: dict[str, str] = field(default_factory=dict)  # all others that were renamed

    @classmethod
    def of(cls, files: Mapping[str, bytes]) -> "Names":
        """From the files of a slot."""
        try:
            return cls(**json.loads(files.get(FILE, b"{}")))
        except (ValueError, TypeError):
            raise Problem(f"{FILE} is damaged.") from None

    def to_json(self) -> bytes:
        return json.dumps(asdict(self), sort_keys=True, separators=(",", ":")).encode()

    def module(self, name: str) -> str:
        """The key in `sys.modules` of a module such as "stick.net.ntp"."""
        return self.modules.get(name, name)

    def identifier(self, name: str, module: str = "") -> str:
        """The linked name of an attribute, or of a global of this module."""
        if module not in self.core:
            return self.identifiers.get(name, name)
        if name not in self.core[module]:
            raise Problem(f"{module} has no {name} when it is linked. Constants are put in place.")
        return self.core[module][name]

    def translate(self, code: str, foreign: Collection[str] = ()) -> str:
        """Code that is written with the source's names, as it must be to run beside this build.

        Attributes stay as they are on the `foreign` variables and on other modules that it imports.
        """
        if not self.modules:
            return code
        tree = ast.parse(code)
        rewrite(tree, _Probe(self, foreign).change)
        return unparse(tree)

    def explain(self, text: str) -> str:
        """A traceback or an error's text, with the source's names."""
        modules = {linked: name for name, linked in self.modules.items() if linked != CORE}
        sources = {linked: name for name, linked in self.identifiers.items()}
        homes: dict[str, str] = {}
        for module, table in sorted(self.core.items()):  # a package before the module it exports
            sources |= {linked: name for name, linked in table.items()}
            homes |= dict.fromkeys(table.values(), module)

        def frame(found: re.Match[str]) -> str:
            before, file, between, function = found.groups()
            if file != CORE and file not in modules:
                return found[0]
            home = homes.get(function, CORE) if file == CORE else modules[file]
            return before + home + between + sources.get(function, function)

        def word(found: re.Match[str]) -> str:
            if stands_out(found[0]) or _BEFORE_A_NAME.search(found.string[: found.start()][-20:]):
                return sources.get(found[0], found[0])
            return found[0]

        def piece(found: re.Match[str]) -> str:
            return frame(found) if found[1] else word(found)

        return re.sub(_FRAME.pattern + r"|\w+", piece, text)


class _Probe:
    def __init__(self, names: Names, foreign: Collection[str]) -> None:
        self._names = names
        self._foreign = set(foreign)
        self._modules: dict[str, str] = {}  # by the variable that holds each

    def change(self, node: ast.AST) -> Replacement | None:
        match node:
            case ast.Import(aliases):
                return [self._import("", alias) for alias in aliases]
            case ast.ImportFrom(str(source), aliases):
                return [self._import(source, alias) for alias in aliases]
            case ast.Attribute(holder, name) if self._is_ours(holder):
                module = self._modules.get(holder.id, "") if isinstance(holder, ast.Name) else ""
                node.attr = self._names.identifier(name, module)
        return None

    def _is_ours(self, node: ast.expr) -> bool:
        while isinstance(node, ast.Attribute):
            node = node.value
        return spelling(node) not in self._foreign

    def _import(self, source: str, alias: ast.alias) -> ast.stmt:
        names, bound = self._names, spelling(alias)
        whole = f"{source}.{alias.name}".lstrip(".")
        if whole in names.modules:
            if not source and "." in whole and not alias.asname:
                raise Problem(f"write `from … import …` in place of `import {whole}`.")
            self._modules[bound] = whole
            return ast.Import([ast.alias(names.module(whole), bound)])
        if source in names.modules:
            linked = ast.alias(names.identifier(alias.name, source), bound)
            return ast.ImportFrom(names.module(source), [linked], 0)
        self._foreign.add(bound)
        return ast.ImportFrom(source, [alias], 0) if source else ast.Import([alias])
