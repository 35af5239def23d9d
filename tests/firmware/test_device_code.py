"""Rules for everything that runs on the board."""

import ast
import graphlib

import pytest

from conftest import ROOT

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


LAYERS = ["app", "web", "mqtt", "net", "books", "meter", "system"]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts[1:]).removesuffix(".__init__"): path
    for path in SOURCES
}


def imports(module, for_types=True):
    """What a module imports, each with whether that is a name from inside another module."""
    path = MODULES[module]
    package = module.split(".")[: None if path.stem == "__init__" else -1]
    tree = ast.parse(path.read_text())
    if not for_types:
        tree.body = [node for node in tree.body if not isinstance(node, ast.If)]
    for node in ast.walk(tree):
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


def test_jobs_import_each_other_as_whole_modules_and_only_at_their_top():
    core = ["stick.app"]
    for module in core:
        for name, _ in imports(module, for_types=False):
            family = [name.rsplit(".", cut)[0] for cut in range(3)]
            core += [each for each in dict.fromkeys(family) if each in MODULES and each not in core]
    jobs = {module for module in MODULES if module.startswith("stick.")} - set(core)
    assert "stick.books.ledger" in jobs and "stick.books.track" in core
    for module in jobs:
        assert [name for name, inside in imports(module, False) if inside and name in jobs] == []
        functions = ast.FunctionDef, ast.AsyncFunctionDef
        for node in ast.walk(ast.parse(MODULES[module].read_text())):
            inner = ast.walk(node) if isinstance(node, functions) else ()
            assert not any(isinstance(n, ast.Import | ast.ImportFrom) for n in inner), module
