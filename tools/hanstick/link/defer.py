"""Import a job where it is used, so that it is loaded only then, and can be let go afterwards.

A module is a job to one that uses it only as in `jobs.call(ntp.ask, …)` or `jobs.run(ntp.ask, …)`.
Its import moves from the top of the file to just before each such statement. The name is
deleted after it, since a module that has been let go keeps its texts while it is pointed to.
"""

import ast

from .program import Program, Ref
from .syntax import Trees, refusal, spelling

_CALLERS = (Ref("stick.system.jobs", "call"), Ref("stick.system.jobs", "run"))


def defer(trees: Trees) -> None:
    program = Program(trees)
    for module, tree in trees.items():
        called = _called(program, module)
        for statement in [each for each in tree.body if isinstance(each, ast.ImportFrom)]:
            for alias in list(statement.names):
                reads = program.scopes[module].of[alias].reads
                if reads and all(read in called for read in reads):
                    statement.names.remove(alias)
                    for read in reads:
                        again = ast.alias(alias.name, alias.asname)
                        moved = ast.ImportFrom(statement.module, [again], statement.level)
                        _put_before(module, tree, read, moved)
            if not statement.names:
                tree.body.remove(statement)


def _called(program: Program, module: str) -> set[ast.AST]:
    """The names that stand for a module whose function is handed to `call` or `run`."""
    found: set[ast.AST] = set()
    for node in ast.walk(program.trees[module]):
        match node:
            case ast.Call(caller, [ast.Attribute(ast.Name() as job), *_]):
                if program.meaning(module, caller) in _CALLERS:
                    found.add(job)
    return found


def _put_before(module: str, tree: ast.Module, read: ast.AST, moved: ast.stmt) -> None:
    parents = {child: node for node in ast.walk(tree) for child in ast.iter_child_nodes(node)}
    node = read
    while not isinstance(node, ast.stmt):
        node = parents[node]
        if isinstance(node, ast.While | ast.Lambda | ast.GeneratorExp | ast.ListComp):
            why = (
                f"{spelling(read)} may be let go between two uses. Give it a statement of its own."
            )
            raise refusal(module, read, why)
    for _, block in ast.iter_fields(parents[node]):
        if isinstance(block, list) and node in block:
            at = block.index(node)
            if at and ast.dump(block[at - 1]) == ast.dump(moved):
                return  # the statement uses it twice
            block.insert(at, moved)
            if isinstance(node, ast.Expr | ast.Assign):
                name = ast.Name(str(spelling(read)), ast.Del())
                block.insert(at + 2, ast.Delete([name]))
