"""Small tools for syntax trees, which the passes share."""

import ast
from collections.abc import Callable, Iterator

from hanstick import Problem

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
Trees = dict[str, ast.Module]  # by the module's full name
Replacement = ast.AST | list[ast.stmt]

_SPELLED_IN = {
    ast.Name: "id",
    ast.Attribute: "attr",
    ast.FunctionDef: "name",
    ast.AsyncFunctionDef: "name",
    ast.ClassDef: "name",
    ast.ExceptHandler: "name",
    ast.arg: "arg",
    ast.keyword: "arg",
}


def parse(module: str, text: str) -> ast.Module:
    try:
        return ast.parse(text)
    except SyntaxError as error:
        raise Problem(f"{module}, line {error.lineno}: {error.msg}.") from None


def unparse(tree: ast.Module) -> str:
    return ast.unparse(ast.fix_missing_locations(tree))


def refusal(module: str, node: ast.AST, why: str) -> Problem:
    return Problem(f"cannot link {module}, line {getattr(node, 'lineno', '?')}: {why}")


def spelling(node: ast.AST) -> str:
    """The identifier that a node holds, or "". Of an import, it is the one that gets bound."""
    if isinstance(node, ast.alias):
        return node.asname or node.name.partition(".")[0]
    return getattr(node, _SPELLED_IN.get(type(node), ""), None) or ""


def respell(node: ast.AST, name: str) -> None:
    if name != spelling(node):
        setattr(node, "asname" if isinstance(node, ast.alias) else _SPELLED_IN[type(node)], name)


def texts(tree: ast.AST) -> set[str]:
    constants = (node.value for node in ast.walk(tree) if isinstance(node, ast.Constant))
    return {value for value in constants if isinstance(value, str)}


def at_import(node: ast.AST) -> Iterator[ast.AST]:
    """A node and what is inside it, in order, but for functions."""
    if not isinstance(node, FUNCTIONS):
        yield node
        for child in ast.iter_child_nodes(node):
            yield from at_import(child)


def rewrite(node: ast.AST, change: Callable[[ast.AST], Replacement | None]) -> None:
    """Replace each node below this by what `change` gives. With None, look inside it instead."""

    def changed(child: object) -> object:
        if not isinstance(child, ast.AST):
            return child
        if (new := change(child)) is not None:
            return new
        rewrite(child, change)
        return child

    for field, old in ast.iter_fields(node):
        if not isinstance(old, list):
            setattr(node, field, changed(old))
        elif old:
            parts = map(changed, old)
            old[:] = [new for part in parts for new in (part if isinstance(part, list) else [part])]
            if not old and not isinstance(node, ast.Module):
                old.append(ast.Pass())
