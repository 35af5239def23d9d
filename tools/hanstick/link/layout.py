"""Which modules make the core, which are left out, and what each is called in the slot."""

import ast
import itertools
import re
from collections.abc import Iterator

from hanstick import Problem

from .program import Program, lineage
from .spares import spares
from .syntax import at_import

ROOT = "stick.core"
APP, SERVICE = ENTRIES = ("stick.app", "stick.service")
CORE = "core"
ROLES = {"stick": "job", "hanport": "part"}  # as jobs.py finds them in a module's global `role`
# These jobs are loaded again and again while a dashboard is open. littlefs searches a folder from
# its first name on, so they get the first names.
OFTEN = (
    "stick.books.rule",
    "stick.books.tariff",
    "stick.meter.telegram",
    "stick.mqtt.health",
    "stick.net.streaming",
    "stick.web.access",
    "stick.web.http",
    "stick.web.portal",
    "stick.web.routes.metrics",
    "stick.web.routes.power",
    "stick.web.routes.status",
)


def core_statements(program: Program) -> Iterator[tuple[str, ast.stmt | None]]:
    """Each module of the core and then its statements, in the order that an import runs them."""
    seen = set()

    def run(modules: list[str]) -> Iterator[tuple[str, ast.stmt | None]]:
        for module in modules:
            if module not in seen:
                seen.add(module)
                yield module, None
                for statement in program.trees[module].body:
                    for node in at_import(statement):
                        yield from run(program.loads(node))
                    yield module, statement

    return run(lineage(ROOT))


def place(program: Program) -> dict[str, str]:
    """The linked name of every module that is used."""
    if missing := [module for module in (ROOT, *ENTRIES) if module not in program.trees]:
        raise Problem(f"cannot link without {' and '.join(missing)}.")
    places = {module: CORE for module, _ in core_statements(program)}
    if entries := [entry for entry in ENTRIES if entry in places]:
        raise Problem(f"cannot link: the core imports {entries[0]}, which must stay a file.")
    places |= {entry: entry for entry in ENTRIES}
    others = sorted(_reachable(program, list(places)) - set(places))
    # A bundle's paths are in lower case, and no module in an image has such a name.
    fit = (name for name in spares(set()) if re.fullmatch(r"[a-z]+(_[a-z]+)+|_\d+", name))
    others.sort(key=lambda module: module not in OFTEN)
    places |= dict(zip(others, sorted(itertools.islice(fit, len(others)))))
    for module in others:
        for package in lineage(module)[:-1]:
            if places.get(package) != CORE and program.trees[package].body:
                raise Problem(
                    f"cannot link {module}: the code in its package {package} would not be run. "
                    "Move that code to a module, or import the package from the core."
                )
    return places


def _reachable(program: Program, modules: list[str]) -> set[str]:
    for module in modules:  # which grows
        for node in program.scopes[module].of:
            if isinstance(node, ast.alias) and node in program.asked:
                target = program.follow(program.asked[node]).module
                if target not in modules:
                    modules.append(target)
    return set(modules)
