"""Rules for everything that runs on the board."""

import ast
import graphlib
import itertools

import pytest

from conftest import ROOT
from hanstick import bundle, link

SOURCES = sorted([*ROOT.glob("lib/**/*.py"), *ROOT.glob("firmware/**/*.py")])


def floats(source):
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Constant(float() | complex()) | ast.Div() | ast.Name("float"):
                yield node
            case ast.alias("math" | "cmath" | "random") | ast.ImportFrom("math"):
                yield node


@pytest.mark.parametrize("source", ["x = 0.5", "x /= 2", "float(x)", "import math"])
def test_float_check_sees_floats(source):
    assert list(floats(source))


def test_has_no_floats():
    assert len(SOURCES) > 40
    assert [path.name for path in SOURCES if list(floats(path.read_text()))] == []


LAYERS = ["app", "core", "web", "mqtt", "net", "books", "meter", "system"]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts[1:]).removesuffix(".__init__"): path
    for path in SOURCES
}


def imports(module, tree=None):
    """What a module imports, each with whether that is a name from inside another module."""
    path = MODULES[module]
    package = module.split(".")[: None if path.stem == "__init__" else -1]
    for node in ast.walk(tree or ast.parse(path.read_text())):
        match node:
            case ast.Import(names):
                yield from ((alias.name, False) for alias in names)
            case ast.ImportFrom(source, names, level):
                parents = package[: len(package) - level + 1] if level else []
                source = ".".join([*parents, *filter(None, [source])])
                for alias in names:
                    whole = f"{source}.{alias.name}" in MODULES
                    yield (f"{source}.{alias.name}", False) if whole else (source, True)


def test_imports_point_one_way():
    for module in MODULES:
        forbidden = {"hanstick", "board", "stick.app"} - {module == "main" and "stick.app"}
        if module.startswith("hanport"):
            forbidden |= {"stick", "machine", "time", "os", "socket"}
        elif (layer := [*module.split("."), ""][1]) in LAYERS:
            forbidden |= {f"stick.{above}" for above in LAYERS[: LAYERS.index(layer)]}
            if layer == "books":
                forbidden |= {"machine", "network", "socket", "esp32"}
        for name, _ in imports(module):
            assert not {name.split(".")[0], ".".join(name.split(".")[:2])} & forbidden, module


def test_no_files_import_each_other_in_a_circle():
    graph = {module: {name for name, _ in imports(module) if name in MODULES} for module in MODULES}
    assert sum(map(len, graph.values())) > 100
    graphlib.TopologicalSorter(graph).prepare()


def at_top(module):
    tree = ast.parse(MODULES[module].read_text())
    tree.body = [node for node in tree.body if isinstance(node, ast.Import | ast.ImportFrom)]
    return imports(module, tree)


def test_jobs_are_imported_as_whole_modules():
    linked = link.Names.of(link.link(bundle.sources())).modules
    jobs = {name for name in linked if name.startswith("stick.") and linked[name] != "core"}
    assert "stick.books.records" in jobs and "stick.books.track" not in jobs
    for module in MODULES:
        assert {name for name, inside in at_top(module) if inside} & jobs == set(), module


def imports_as(statement, name):
    aliases = statement.names if isinstance(statement, ast.ImportFrom) else []
    return name in [alias.asname or alias.name for alias in aliases]


def late_uses(function):
    """What a function imports, and uses after the next statement, when it may have been let go."""
    for node in ast.walk(function):
        for block in (getattr(node, part, None) for part in ("body", "orelse")):
            for statement, following in itertools.pairwise(block if type(block) is list else []):
                if isinstance(statement, ast.ImportFrom):
                    for alias in statement.names:
                        name = alias.asname or alias.name
                        later = block[block.index(following) + 1 :]
                        later = itertools.takewhile(lambda s: not imports_as(s, name), later)  # noqa: B023
                        if any(getattr(n, "id", "") == name for s in later for n in ast.walk(s)):
                            yield name


def test_job_that_a_function_imports_itself_is_used_in_the_next_statement():
    assert list(late_uses(ast.parse("from . import ntp\nwait()\nntp.ask()"))) == ["ntp"]
    for module in MODULES.keys() - {"stick.app"}:  # which builds before any job runs
        if module.startswith("stick."):
            for node in ast.walk(ast.parse(MODULES[module].read_text())):
                if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
                    assert list(late_uses(node)) == [], module
