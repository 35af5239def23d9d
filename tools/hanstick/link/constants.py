"""Put whole-number constants in place, so that they take neither a name nor a global.

A constant is a global in capitals that is bound once, to arithmetic on numbers and constants.
"""

import ast
import operator
from collections.abc import Callable
from functools import partial

from .program import Program, Ref
from .syntax import Replacement, Trees, rewrite, texts

_OPERATORS: dict[type, Callable[..., object]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
    ast.Pow: operator.pow,
    ast.LShift: operator.lshift,
    ast.RShift: operator.rshift,
    ast.BitOr: operator.or_,
    ast.BitAnd: operator.and_,
    ast.BitXor: operator.xor,
    ast.USub: operator.neg,
    ast.Invert: operator.invert,
}


def fold(trees: Trees, is_exported: Callable[[Ref], bool]) -> None:
    """An exported global is left alone, since code outside these trees may read or set it."""
    for tree in trees.values():
        tree.body = [single for statement in tree.body for single in _one_by_one(statement)]
    tables = {name for name, tree in trees.items() if tree.body and all(map(_is_plain, tree.body))}
    program = Program(trees)
    folder = _Folder(program, is_exported)
    for module, tree in trees.items():
        rewrite(tree, partial(folder.in_place, module))
    # A module that is passed around may be asked for a constant in a way that cannot be followed.
    wanted = {node.attr for node in _attributes(trees)}.union(*map(texts, trees.values()))
    wanted |= _still_imported(program)
    for module, tree in trees.items():
        rewrite(tree, partial(folder.without_definitions, module, wanted))
    program = Program(trees)
    for module, tree in trees.items():
        rewrite(tree, partial(_without_spent, program, tables, module))


def _is_plain(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Assign) and isinstance(statement.value, ast.Constant)


def _without_spent(
    program: Program, tables: set[str], module: str, node: ast.AST
) -> Replacement | None:
    """A module of nothing but constants need not be loaded once they are all in place."""

    def spent(alias: ast.alias) -> bool:
        variable = program.scopes[module].of[alias]
        ref = program.imported(variable)
        return bool(ref and not ref.name and ref.module in tables and not variable.reads)

    if not isinstance(node, ast.ImportFrom):
        return None
    node.names = [alias for alias in node.names if not spent(alias)]
    return node if node.names else []


def _attributes(trees: Trees) -> list[ast.Attribute]:
    return [n for tree in trees.values() for n in ast.walk(tree) if isinstance(n, ast.Attribute)]


def _still_imported(program: Program) -> set[str]:
    """What is imported under another name, or into a variable that can hold other things too."""
    return {
        program.follow(program.asked[node]).name
        for scopes in program.scopes.values()
        for node, variable in scopes.of.items()
        if isinstance(node, ast.alias) and node in program.asked
        if variable.name != node.name or not program.imported(variable)
    }


def _one_by_one(statement: ast.stmt) -> list[ast.stmt]:
    """`A, B = 1, 2` as two statements."""
    match statement:
        case ast.Assign([ast.Tuple(names)], ast.Tuple(values)) if (
            len(names) == len(values)
            and all(isinstance(name, ast.Name) for name in names)
            and all(isinstance(value, ast.Constant) for value in values)
        ):
            return [ast.Assign([name], value) for name, value in zip(names, values)]
    return [statement]


class _Folder:
    def __init__(self, program: Program, is_exported: Callable[[Ref], bool]) -> None:
        self._program = program
        self._numbers: dict[Ref, int] = {}
        assigned = {n.attr for n in _attributes(program.trees) if not isinstance(n.ctx, ast.Load)}
        formulas = {
            ref: formula
            for ref, formula in self._bound_once().items()
            if ref.name.isupper() and ref.name not in assigned and not is_exported(ref)
        }
        while known := {
            ref: number
            for ref, formula in formulas.items()
            if ref not in self._numbers and (number := self._value(ref.module, formula)) is not None
        }:
            self._numbers |= known

    def _bound_once(self) -> dict[Ref, ast.expr]:
        found = {}
        for module, tree in self._program.trees.items():
            for statement in tree.body:
                match statement:
                    case ast.Assign([ast.Name(name)], formula):
                        if len(self._program.scopes[module].globals[name].bindings) == 1:
                            found[Ref(module, name)] = formula
        return found

    def _value(self, module: str, node: ast.AST) -> int | None:
        match node:
            case ast.Constant(value):
                return value if type(value) is int else None
            case ast.BinOp(left, sign, right):
                return self._result(sign, self._value(module, left), self._value(module, right))
            case ast.UnaryOp(unary, operand):
                return self._result(unary, self._value(module, operand))
        ref = self._program.meaning(module, node)
        return self._numbers.get(ref) if ref else None

    @staticmethod
    def _result(sign: ast.AST, *operands: int | None) -> int | None:
        if None in operands or type(sign) not in _OPERATORS:
            return None
        result = _OPERATORS[type(sign)](*operands)
        return result if isinstance(result, int) else None

    def in_place(self, module: str, node: ast.AST) -> Replacement | None:
        match node:
            case ast.Name(ctx=ast.Load()) | ast.Attribute(ctx=ast.Load()):
                if (number := self._value(module, node)) is not None:
                    size = ast.Constant(abs(number))
                    return ast.UnaryOp(ast.USub(), size) if number < 0 else size
        return None

    def without_definitions(
        self, module: str, wanted: set[str], node: ast.AST
    ) -> Replacement | None:
        def needless(binding: ast.AST) -> bool:
            variable = self._program.scopes[module].of[binding]
            own = Ref(module, variable.name) if variable.is_global else None
            ref = self._program.imported(variable) or own
            return bool(ref and ref in self._numbers and ref.name not in wanted)

        match node:
            case ast.Assign([ast.Name() as target]) if needless(target):
                return []
            case ast.ImportFrom():
                node.names = [alias for alias in node.names if not needless(alias)]
                return node if node.names else []
        return None
