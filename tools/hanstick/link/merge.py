"""Make one module of the core, and a top-level module of each other one.

A global of the core gets its module's name before it, so `iso` of `stick.system.zone` becomes
`stick_system_zone__iso`. Within the core, imports of the core go and that name is used directly.
Elsewhere each import stays where it is, binds the same variable, and only asks for something else:

    from ..system import zone       import core as zone
    from . import ntp               import gap_scan as ntp
    zone.iso(ntp.ask())             zone.stick_system_zone__iso(ntp.ask())
"""

import ast
from functools import partial
from typing import NamedTuple

from hanstick import Problem

from . import layout
from .layout import CORE
from .program import Program, Ref, lineage
from .scopes import Scopes, Variable
from .syntax import Replacement, Trees, at_import, refusal, respell, rewrite, spelling

_OF_ITS_OWN_MODULE = ("__name__", "__file__", "globals")
_SHARED = "imported__"


class Merged(NamedTuple):
    trees: Trees  # by linked name
    modules: dict[str, str]  # the linked name of each source module
    core: dict[str, dict[str, str]]  # for each module of the core, its globals' merged names


def merge(trees: Trees) -> Merged:
    merged = _Merger(Program(trees)).merged()
    _check_that_the_core_waits(merged)
    return merged


class _Merger:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._places = layout.place(program)
        self._core = [module for module, place in self._places.items() if place == CORE]
        self._names: dict[Ref, str] = {}
        for module in self._core:
            self._name_globals(module)

    def _name_globals(self, module: str) -> None:
        outside = _outside_imports(self._program, module)
        for name, variable in self._program.scopes[module].globals.items():
            if variable.bindings and not self._is_core(self._program.imported(variable)):
                # Modules that import the same thing from outside share one global for it.
                sources = {outside.get(node) for node in variable.bindings}
                shared = sources.pop() if len(sources) == 1 else None
                merged = _SHARED + shared if shared else f"{module}__{name}"
                self._names[Ref(module, name)] = merged.replace(".", "_")

    def _is_core(self, ref: Ref | None) -> bool:
        return bool(ref and self._places.get(ref.module) == CORE)

    def merged(self) -> Merged:
        core = {module: self._globals_of(module) for module in self._core}
        body: list[ast.stmt] = []
        for module, statement in list(layout.core_statements(self._program)):
            if statement:
                rewrite(block := ast.Module([statement], []), partial(self._change, module))
                body += block.body
        trees = {CORE: ast.Module(_without_repeated_imports(body), [])}
        for module, place in self._places.items():
            if place != CORE:
                trees[place] = self._program.trees[module]
                rewrite(trees[place], partial(self._change, module))
                _drop_idle_imports_of_the_core(trees[place])
                if module not in layout.ENTRIES:
                    role = layout.ROLES[lineage(module)[0]]
                    trees[place].body[:0] = ast.parse(f"role = {role!r}").body
        return Merged(trees, self._places, core)

    def _globals_of(self, module: str) -> dict[str, str]:
        """With what a package re-exports."""
        is_package = any(other.startswith(module + ".") for other in self._places)
        refs = {
            name: self._program.follow(Ref(module, name)) if is_package else Ref(module, name)
            for name in self._program.scopes[module].globals
        }
        return {name: self._names[ref] for name, ref in refs.items() if ref in self._names}

    def _change(self, module: str, node: ast.AST) -> Replacement | None:
        if isinstance(node, ast.Import | ast.ImportFrom):
            return [new for alias in node.names for new in self._import(module, node, alias)]
        if isinstance(node, ast.Attribute):
            return self._attribute(module, node)
        if isinstance(node, ast.Global):
            node.names = [self._names.get(Ref(module, name), name) for name in node.names]
        elif node in self._program.scopes[module].of:
            self._variable(module, node)
        return None

    def _merged_name(self, module: str, node: ast.AST, ref: Ref) -> str:
        if not ref.name:
            why = f"{ref.module} is merged into the core, so it cannot be used as a value."
            raise refusal(module, node, why)
        if ref not in self._names:
            raise refusal(module, node, f"{ref.module} has no {ref.name}.")
        return self._names[ref]

    def _variable(self, module: str, node: ast.AST) -> None:
        variable = self._program.scopes[module].of[node]
        inside = module in self._core
        ref = self._program.imported(variable)
        if ref and self._is_core(ref):
            if not isinstance(node, ast.alias):
                name = self._merged_name(module, node, ref)
                respell(node, name if inside else variable.name)
        elif variable.is_global and variable.bindings:
            respell(node, self._names.get(Ref(module, variable.name), variable.name))
        elif variable.name == "__import__" or (inside and variable.name in _OF_ITS_OWN_MODULE):
            raise refusal(module, node, f"{variable.name} would mean something else when linked.")

    def _attribute(self, module: str, node: ast.Attribute) -> Replacement | None:
        holder = self._program.meaning(module, node.value)
        ref = self._program.meaning(module, node)
        if not holder or not ref:
            return None
        if not ref.name:
            raise refusal(module, node, f"{ref.module} is reached through another. Import it.")
        if not self._is_core(holder):
            return None
        if not isinstance(node.ctx, ast.Load):
            raise refusal(module, node, f"only {ref.module} itself may assign to {ref.name}.")
        name = self._merged_name(module, node, ref)
        if module in self._core:
            return ast.Name(name, ast.Load())
        return ast.Attribute(node.value, name, ast.Load())

    def _import(
        self, module: str, node: ast.Import | ast.ImportFrom, alias: ast.alias
    ) -> list[ast.stmt]:
        """What takes the place of one name in an import statement."""
        if alias.name == "*" or ("." in alias.name and not alias.asname):
            raise refusal(module, node, f"write `from … import name` in place of {alias.name}.")
        variable = self._program.scopes[module].of[alias]
        self._variable(module, alias)
        if alias not in self._program.asked:
            source = node.module if isinstance(node, ast.ImportFrom) else None
            return [ast.ImportFrom(source, [alias], 0) if source else ast.Import([alias])]
        ref = self._program.follow(self._program.asked[alias])
        name = ref.name
        if self._is_core(ref):
            self._check_import_of_the_core(module, alias, variable, ref)
            name = name and self._merged_name(module, node, ref)
            if module in self._core:
                return []
        place, bound = self._places[ref.module], spelling(alias)
        if name:
            return [ast.ImportFrom(place, [ast.alias(name, bound)], 0)]
        return [ast.Import([ast.alias(place, bound)])]

    def _check_import_of_the_core(
        self, module: str, alias: ast.alias, variable: Variable, ref: Ref
    ) -> None:
        if not self._program.imported(variable) or isinstance(variable.scope, ast.ClassDef):
            raise refusal(module, alias, f"{variable.name} must stand for this import alone.")
        source = self._program.scopes[ref.module].globals.get(ref.name)
        if source and len(source.bindings) > 1:
            once = set(at_import(self._program.trees[ref.module]))
            if any(isinstance(node, ast.Name) and node not in once for node in source.bindings):
                raise refusal(module, alias, f"{ref.module} rebinds {ref.name}. Use a function.")


def _outside_imports(program: Program, module: str) -> dict[ast.AST, str]:
    return {
        alias: f"{node.module}__{alias.name}" if isinstance(node, ast.ImportFrom) else alias.name
        for node in ast.walk(program.trees[module])
        if isinstance(node, ast.Import | ast.ImportFrom)
        for alias in node.names
        if alias not in program.asked
    }


def _without_repeated_imports(body: list[ast.stmt]) -> list[ast.stmt]:
    """Each import of a built-in such as `time` searches the flash first."""
    first: dict[object, ast.stmt] = {}
    for statement in body:
        shared = isinstance(statement, ast.Import | ast.ImportFrom) and (
            spelling(statement.names[0]).startswith(_SHARED)
        )
        first.setdefault(ast.dump(statement) if shared else statement, statement)
    return list(first.values())


def _drop_idle_imports_of_the_core(tree: ast.Module) -> None:
    """Such as that of a class that was only used in annotations."""
    scopes = Scopes(tree)

    def change(node: ast.AST) -> Replacement | None:
        match node:
            case ast.Import([ast.alias(source) as alias]) | ast.ImportFrom(source, [alias]):
                return [] if source == CORE and not scopes.of[alias].reads else None
        return None

    rewrite(tree, change)


def _check_that_the_core_waits(merged: Merged) -> None:
    """The app makes room for TLS before it imports the core."""
    sources = {place: module for module, place in merged.modules.items()}
    loaded = [layout.APP]
    for place in loaded:  # which grows
        for node in at_import(merged.trees[place]):
            match node:
                case ast.Import([ast.alias(name)]) | ast.ImportFrom(str(name)):
                    if name == CORE:
                        raise Problem(
                            f"cannot link: {sources[place]} imports a part of the core at its top, "
                            f"so all of the core would load with {layout.APP}."
                        )
                    if name in merged.trees and name not in loaded:
                        loaded.append(name)
