"""Take out what only readers, type checkers and computers need."""

import ast

from .syntax import FUNCTIONS, Replacement, rewrite

_FOR_TYPES = ("typing", "collections.abc")  # MicroPython has neither
_NEVER_ON_A_BOARD = ("TYPE_CHECKING", "sys.implementation.name == 'cpython'")


def without_typing(text: str) -> str:
    """The least that MicroPython needs taken out. Every line keeps its number."""
    lines = text.split("\n")
    for node in ast.parse(text).body:
        if isinstance(node, ast.ImportFrom) and node.module in _FOR_TYPES:
            first, last = node.lineno, node.end_lineno or node.lineno
            lines[first - 1 : last] = ["TYPE_CHECKING = False"] + [""] * (last - first)
    return "\n".join(lines)


def strip(tree: ast.Module) -> None:
    rewrite(tree, _bare)
    if not any(getattr(node, "id", "") == "sys" for node in ast.walk(tree)):
        tree.body = [node for node in tree.body if ast.unparse(node) != "import sys"]


def _bare(node: ast.AST) -> Replacement | None:
    match node:
        case ast.Expr(ast.Constant()) | ast.Assign([ast.Name("TYPE_CHECKING")]):
            return []
        case ast.ImportFrom(source) if source in _FOR_TYPES:
            return []
        case ast.If(test, _, otherwise) if ast.unparse(test) in _NEVER_ON_A_BOARD:
            strip(block := ast.Module(otherwise, []))
            return block.body
        case ast.Name("TYPE_CHECKING"):
            return ast.Constant(False)
        case ast.AnnAssign(target, _, value):
            return ast.copy_location(ast.Assign([target], value), node) if value else []
        case ast.arg():
            node.annotation = None
    if isinstance(node, FUNCTIONS):
        node.returns = None
    return None
