"""Which variable each name in a module stands for."""

import ast
from collections.abc import Iterable
from dataclasses import dataclass, field

from .syntax import spelling

_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


@dataclass(eq=False)
class Variable:
    """A built-in shows as a global that nothing binds."""

    name: str
    scope: ast.AST
    bindings: list[ast.AST] = field(default_factory=list)
    reads: list[ast.AST] = field(default_factory=list)

    @property
    def is_global(self) -> bool:
        return isinstance(self.scope, ast.Module)


@dataclass(eq=False)
class _Scope:
    node: ast.AST
    outer: "_Scope | None" = None
    bound: set[str] = field(default_factory=set)
    globals: set[str] = field(default_factory=set)
    nonlocals: set[str] = field(default_factory=set)

    def owner(self, name: str, nested: bool = False) -> "_Scope":
        if not self.outer:
            return self
        if not (nested and isinstance(self.node, ast.ClassDef)):
            if name in self.globals:
                return self.module()
            if name in self.bound - self.nonlocals:
                return self
        return self.outer.owner(name, nested=True)

    def module(self) -> "_Scope":
        return self.outer.module() if self.outer else self


class Scopes:
    def __init__(self, tree: ast.Module) -> None:
        self._places: list[tuple[ast.AST, _Scope, bool]] = []
        self._visit(tree.body, _Scope(tree))
        found: dict[tuple[_Scope, str], Variable] = {}
        self.of: dict[ast.AST, Variable] = {}  # for each node that names a variable
        for node, scope, binds in self._places:
            name = spelling(node)
            owner = scope.owner(name)
            variable = self.of[node] = found.setdefault((owner, name), Variable(name, owner.node))
            (variable.bindings if binds else variable.reads).append(node)
        self.variables = list(found.values())
        self.globals = {each.name: each for each in self.variables if each.is_global}

    def _bind(self, node: ast.AST, scope: _Scope) -> None:
        scope.bound.add(spelling(node))
        self._places.append((node, scope, True))

    def _read(self, node: ast.Name, scope: _Scope) -> None:
        """Until a class has bound a name, its body reads that name from outside."""
        if isinstance(scope.node, ast.ClassDef) and node.id not in scope.bound:
            scope = _Scope(node, scope)
        self._places.append((node, scope, False))

    def _function(
        self, node: ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda, scope: _Scope
    ) -> None:
        takes, inner = node.args, _Scope(node, scope)
        self._visit([*takes.defaults, *takes.kw_defaults], scope)
        self._visit([*takes.posonlyargs, *takes.args, *takes.kwonlyargs], inner)
        self._visit([takes.vararg, takes.kwarg], inner)
        self._visit(node.body if isinstance(node.body, list) else [node.body], inner)

    def _visit(self, nodes: Iterable[ast.AST | None], scope: _Scope) -> None:
        for node in filter(None, nodes):
            match node:
                case ast.Name(ctx=ast.Load()):
                    self._read(node, scope)
                case ast.Name() | ast.arg() | ast.alias():
                    self._bind(node, scope)
                case ast.Global(names):
                    scope.globals.update(names)
                case ast.Nonlocal(names):
                    scope.nonlocals.update(names)
                case ast.Assign(targets, value):
                    self._visit([value, *targets], scope)
                case ast.NamedExpr(target, value):
                    self._visit([value], scope)
                    holder = scope
                    while holder.outer and isinstance(holder.node, _COMPREHENSIONS):
                        holder = holder.outer
                    self._bind(target, holder)
                case ast.Lambda():
                    self._function(node, scope)
                case ast.FunctionDef() | ast.AsyncFunctionDef():
                    self._visit(node.decorator_list, scope)
                    self._function(node, scope)
                    self._bind(node, scope)
                case ast.ClassDef():
                    self._visit([*node.decorator_list, *node.bases, *node.keywords], scope)
                    self._visit(node.body, _Scope(node, scope))
                    self._bind(node, scope)
                case ast.ListComp() | ast.SetComp() | ast.DictComp() | ast.GeneratorExp():
                    first = node.generators[0]
                    rest = [child for child in ast.iter_child_nodes(node) if child is not first]
                    self._visit([first.iter], scope)
                    self._visit([first.target, *first.ifs, *rest], _Scope(node, scope))
                case _:
                    if isinstance(node, ast.ExceptHandler) and node.name:
                        self._bind(node, scope)
                    self._visit(ast.iter_child_nodes(node), scope)
