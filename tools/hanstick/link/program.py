"""What the modules of a program mean when they name each other."""

import ast
from collections.abc import Iterator
from typing import NamedTuple

from .scopes import Scopes, Variable
from .syntax import Trees, refusal


class Ref(NamedTuple):
    """One of the program's own modules, or a global of it."""

    module: str
    name: str = ""


def lineage(module: str) -> list[str]:
    """A module after the packages above it, which is the order that they are imported in."""
    parts = module.split(".")
    return [".".join(parts[: n + 1]) for n in range(len(parts))]


class Program:
    """It describes the trees as they were when it was made."""

    def __init__(self, trees: Trees) -> None:
        self.trees = trees
        self.scopes = {module: Scopes(tree) for module, tree in trees.items()}
        self._packages = {package for module in trees for package in lineage(module)[:-1]}
        # What each import of an own module asks for, as it is written.
        self.asked = {alias: ref for module in trees for alias, ref in self._imports(module)}

    def _imports(self, module: str) -> Iterator[tuple[ast.alias, Ref]]:
        for node in ast.walk(self.trees[module]):
            if isinstance(node, ast.Import | ast.ImportFrom):
                for alias in node.names:
                    ref = self._asks_for(module, node, alias)
                    if ref.module in self.trees:
                        yield alias, ref
                    elif lineage(ref.module)[0] in self._packages:
                        raise refusal(module, node, f"there is no module {ref.module}.")

    def _asks_for(self, module: str, node: ast.Import | ast.ImportFrom, alias: ast.alias) -> Ref:
        if isinstance(node, ast.Import):
            return Ref(alias.name)
        above = module.split(".") + [""] * (module in self._packages)
        parts = above[: -node.level] if node.level else []
        return Ref(".".join(filter(None, [*parts, node.module])), alias.name)

    def follow(self, ref: Ref) -> Ref:
        """Where something is defined, which may be in a module that it was imported from."""
        variable = self.scopes[ref.module].globals.get(ref.name)
        inside = f"{ref.module}.{ref.name}"
        if not variable or not variable.bindings or self._asked(variable.bindings[0]) == ref:
            return Ref(inside) if inside in self.trees else ref
        return self.imported(variable) or ref

    def _asked(self, node: ast.AST) -> Ref | None:
        return self.asked.get(node) if isinstance(node, ast.alias) else None

    def imported(self, variable: Variable) -> Ref | None:
        """What a variable stands for, if all that binds it is an import of that one thing."""
        refs = {ref and self.follow(ref) for ref in map(self._asked, variable.bindings)}
        return refs.pop() if len(refs) == 1 else None

    def meaning(self, module: str, node: ast.AST) -> Ref | None:
        """The module or global that an expression such as `LIMIT` or `zone.iso` stands for."""
        match node:
            case ast.Name(name) if variable := self.scopes[module].of.get(node):
                own = variable.is_global and variable.bindings
                return self.imported(variable) or (Ref(module, name) if own else None)
            case ast.Attribute(value, name):
                holder = self.meaning(module, value)
                if holder and not holder.name:
                    return self.follow(Ref(holder.module, name))
        return None

    def loads(self, node: ast.AST) -> list[str]:
        """The own modules that one name in an import statement loads, in order."""
        if not (ref := self._asked(node)):
            return []
        inside = f"{ref.module}.{ref.name}"
        return lineage(inside if inside in self.trees else ref.module)
