"""Give the program's own identifiers names that are in ROM already.

MicroPython keeps every other name in the heap for good. One old name gets one new name in the whole
program, so it need not be known which object an attribute belongs to.
"""

import ast
import re
from collections.abc import Iterator

from . import rom
from .layout import ENTRIES
from .scopes import Scopes
from .spares import spares
from .syntax import FUNCTIONS, Trees, refusal, respell, spelling, texts


def check(module: str, tree: ast.Module) -> None:
    """Refuse the ways to an attribute that do not spell its name."""
    harmless = set()
    for node in ast.walk(tree):
        match node:
            case ast.Attribute(ast.Attribute(_, "__dict__") as table, "values" | "clear"):
                harmless.add(table)
            case ast.Attribute(_, "__dict__") if node not in harmless:
                raise refusal(module, node, "the keys of __dict__ are renamed. Name them instead.")
            case ast.Call(
                ast.Name("getattr" | "setattr" | "hasattr" | "delattr"),
                [_, ast.BinOp() | ast.JoinedStr(), *_],
            ):
                raise refusal(module, node, "an attribute's name is put together. Write it whole.")


def rename(trees: Trees) -> dict[str, str]:
    """Gives the new name for each old one."""
    nodes = [node for tree in trees.values() for node in ast.walk(tree)]
    scopes = {module: Scopes(tree) for module, tree in trees.items()}
    strings = set().union(*map(texts, trees.values()))
    kept = {*rom.anywhere(), *strings, *_fixed(trees, nodes)}
    kept |= {name for entry in ENTRIES for name in scopes[entry].globals if name[0] != "_"}
    for each in scopes.values():
        kept |= {name for name, variable in each.globals.items() if not variable.bindings}
    own = [name for name in _own(nodes, scopes) if name not in kept and not name.startswith("__")]
    words = {word for string in strings for word in re.findall(r"\w+", string)}
    table = dict(zip(own, spares({*map(spelling, nodes), *_fixed(trees, nodes), *words})))
    for node in nodes:
        _respell(node, table, trees)
    return table


def _fixed(trees: Trees, nodes: list[ast.AST]) -> Iterator[str]:
    """Names that mean something outside the program, or that turn into strings."""
    for node in nodes:
        match node:
            case ast.keyword(str(name)):
                yield name
            case ast.ImportFrom(source, aliases) if source not in trees:
                yield from (alias.name for alias in aliases)
            case ast.Call(_, [ast.Constant(), ast.Constant(str(fields))]):  # as namedtuple's
                yield from fields.replace(",", " ").split()
            case ast.Constant(str(text)):  # as in "{0.watts}".format(peak)
                yield from re.findall(r"\{\w*\.(\w+)", text)


def _own(nodes: list[ast.AST], scopes: dict[str, Scopes]) -> list[str]:
    """The names that the program defines and bytecode holds, those that errors show most first.

    Bytecode knows a function's other local variables by number alone.
    """
    groups = [
        {node.name for node in nodes if isinstance(node, ast.ClassDef)},
        {node.name for node in nodes if isinstance(node, FUNCTIONS)},
        {n.attr for n in nodes if isinstance(n, ast.Attribute) and isinstance(n.ctx, ast.Store)},
        {
            variable.name
            for each in scopes.values()
            for variable in each.variables
            if isinstance(variable.scope, ast.Module | ast.ClassDef)
        },
        {node.arg for node in nodes if isinstance(node, ast.arg)},
    ]
    return list(dict.fromkeys(name for group in groups for name in sorted(group)))


def _respell(node: ast.AST, table: dict[str, str], trees: Trees) -> None:
    if isinstance(node, ast.Global | ast.Nonlocal):
        node.names = [table.get(name, name) for name in node.names]
    elif isinstance(node, ast.ImportFrom) and node.module in trees:
        for alias in node.names:
            alias.name, alias.asname = table.get(alias.name, alias.name), spelling(alias)
    elif spelling(node) in table:
        respell(node, table[spelling(node)])
