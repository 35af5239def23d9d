"""Give the program's own identifiers names that are in ROM already.

MicroPython keeps every other name in the heap for good. One old name gets one new name in the whole
program, so it need not be known which object an attribute belongs to.
"""

import ast
import itertools
import re
from collections.abc import Iterator

from . import rom
from .layout import ENTRIES
from .scopes import Scopes
from .spares import spares
from .syntax import FUNCTIONS, Trees, at_import, refusal, respell, spelling, texts

_BY_STRING = ("getattr", "setattr", "hasattr", "delattr")
_MOST_PARAMETERS = 12  # any more in one function keep their names


def check(module: str, tree: ast.Module) -> None:
    """Refuse the ways to an attribute that do not spell its name."""
    harmless = set()
    for node in ast.walk(tree):
        match node:
            case ast.Attribute(ast.Attribute(_, "__dict__") as table, "values" | "clear"):
                harmless.add(table)
            case ast.Attribute(_, "__dict__") if node not in harmless:
                raise refusal(module, node, "the keys of __dict__ are renamed. Name them instead.")
            case ast.Call(ast.Name(name), [_, ast.BinOp() | ast.JoinedStr(), *_]) if (
                name in _BY_STRING
            ):
                raise refusal(module, node, "an attribute's name is put together. Write it whole.")


def looked_up(tree: ast.Module) -> set[str]:
    """The strings that may be attributes' names: all in a module that reaches those by string."""
    return texts(tree) if any(spelling(node) in _BY_STRING for node in ast.walk(tree)) else set()


def rename(trees: Trees, looked_up: set[str]) -> dict[str, str]:
    """Gives the new name for each old one."""
    nodes = [node for tree in trees.values() for node in ast.walk(tree)]
    scopes = {module: Scopes(tree) for module, tree in trees.items()}
    strings = set().union(*map(texts, trees.values()))
    kept = {*rom.anywhere(), *looked_up, *_fixed(trees, nodes)}
    kept |= {name for entry in ENTRIES for name in scopes[entry].globals if name[0] != "_"}
    for each in scopes.values():
        kept |= {name for name, variable in each.globals.items() if not variable.bindings}
    own = [name for name in _own(nodes, scopes) if name not in kept and not name.startswith("__")]
    words = {word for string in strings for word in re.findall(r"\w+", string)}
    free = spares({*map(spelling, nodes), *_fixed(trees, nodes), *words})
    table = dict(zip(own, free))
    shared = list(itertools.islice(free, _MOST_PARAMETERS))
    for node in nodes:
        _respell(node, table, trees)
    for tree in trees.values():
        _share_parameters(tree, shared, {*kept, *table.values()})
    return table


def _share_parameters(tree: ast.Module, shared: list[str], kept: set[str]) -> None:
    """A parameter that is never passed by keyword needs a name only within its function."""
    scopes = Scopes(tree)
    holders = [node for node in at_import(tree) if isinstance(node, ast.Module | ast.ClassDef)]
    for function in (node for holder in holders for node in holder.body):
        if isinstance(function, FUNCTIONS):
            nodes = list(ast.walk(function))
            own = sorted({node.arg for node in nodes if isinstance(node, ast.arg)} - kept)
            table = dict(zip(own, shared))
            for node in nodes:
                variable = scopes.of.get(node)
                local = variable and not isinstance(variable.scope, ast.Module | ast.ClassDef)
                if local or isinstance(node, ast.Nonlocal):
                    _respell(node, table, {})


def _fixed(trees: Trees, nodes: list[ast.AST]) -> Iterator[str]:
    """Names that mean something outside the program, or that turn into strings."""
    for node in nodes:
        match node:
            case ast.keyword(str(name)):
                yield name
            case ast.ImportFrom(source, aliases) if source not in trees:
                yield from (alias.name for alias in aliases)
            case ast.Call(_, [ast.Constant(), ast.Constant() | ast.Tuple() | ast.List() as fields]):
                yield from re.findall(r"\w+", " ".join(texts(fields)))  # as namedtuple's
            case ast.Constant(str(text)):  # as in "{0.watts}".format(peak)
                yield from re.findall(r"\{\w*\.(\w+)", text)


def _own(nodes: list[ast.AST], scopes: dict[str, Scopes]) -> list[str]:
    """The names that the program defines and bytecode holds, those that errors show most first.

    Bytecode knows a function's local variables by number alone.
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
