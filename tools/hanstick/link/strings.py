"""Keep the short strings of jobs out of the table of names, which never shrinks.

The compiler interns a short string unless it is in a tuple of constants. So each job gets one such
tuple, which leaves the heap with the job, and `"kWh"` becomes an item of it.
"""

import ast
from functools import partial

from . import mpy, rom
from .layout import APP, CORE
from .syntax import Replacement, Trees, rewrite, spelling

TUPLE = "__version__"  # any name will do that is in ROM and that no job uses


def hoist(trees: Trees) -> None:
    interned = {module: mpy.names(mpy.compile_tree(tree, module)) for module, tree in trees.items()}
    lasting = {*rom.everywhere(), *interned[CORE], *interned[APP]}
    for tree in trees.values():
        lasting |= {node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)}
    for module, tree in trees.items():
        if TUPLE in map(spelling, ast.walk(tree)):
            continue
        items: list[str] = []
        rewrite(tree, partial(_item, interned[module] - lasting, items))
        if items:
            tree.body[:0] = ast.parse(f"{TUPLE} = {tuple(items)!r}").body


def _item(wanted: set[str], items: list[str], node: ast.AST) -> Replacement | None:
    match node:
        case ast.Constant(str(text)) if text in wanted:
            if text not in items:
                items.append(text)
            return ast.parse(f"{TUPLE}[{items.index(text)}]", mode="eval").body
        case ast.JoinedStr():
            return node
    return node if _is_constant(node) else None


def _is_constant(node: ast.AST) -> bool:
    match node:
        case ast.Tuple(items):
            return all(map(_is_constant, items))
        case ast.UnaryOp(_, ast.Constant(int())) | ast.Constant():
            return True
    return False
