"""Take out what only readers and type checkers need."""

import ast

from .syntax import FUNCTIONS, Replacement, rewrite


def strip(tree: ast.Module) -> None:
    rewrite(tree, _bare)


def _bare(node: ast.AST) -> Replacement | None:
    match node:
        case ast.Expr(ast.Constant()) | ast.Assign([ast.Name("TYPE_CHECKING")]):
            return []
        case ast.If(ast.Name("TYPE_CHECKING"), _, otherwise):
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
