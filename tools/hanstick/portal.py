"""Join the portal's modules into one script for each folder, and its styles into one sheet.

Each request costs the stick time and memory, and each file a block of flash. `start.js` also takes
in the folders that it imports at its top. Any other folder is fetched when it is first needed, and
then those that it imports, one at a time. A fetch that fails can be tried again, which a browser
does not allow for a module's own imports.

A module may use `import {...} from`, `import * as`, `import("...")`, and `export` before a `const`,
a `function` or a `class`. Neither modules nor folders may import each other in a circle.
"""

import posixpath
import re
from collections.abc import Mapping
from graphlib import TopologicalSorter
from pathlib import Path

from rcssmin import cssmin
from rjsmin import jsmin

_START = "start.js"
_IMPORT = re.compile(r'^import (?:(\{[^}]*\})|\* as (\w+)) from "(\.[^"]+)";$', re.M)
_LATER = re.compile(r'\bimport\("(\.[^"]+)"\)')
_EXPORT = re.compile(r"^export (?=(?:const|(?:async )?function|class) (\w+))", re.M)
# rjsmin takes a regular expression straight after an arrow for a division, and spoils it.
_UNKNOWN = re.compile(r"^(import|export)\b.*|=>\s*/[^*/].*", re.M)
_LOADER = """
const $modules = {}, $scripts = {};
let $failures = 0;
const $need = (name) => $scripts[name] ??= import(`./${name}` + ($failures ? "?" + $failures : ""))
  .then((script) => script.default($modules, $need))
  .catch((failure) => { delete $scripts[name]; $failures += 1; throw failure; });
"""


def files(folder: Path) -> dict[str, bytes]:
    """What the stick serves, by name."""

    def read(pattern: str) -> dict[str, str]:
        found = {path.relative_to(folder).as_posix(): path for path in folder.rglob(pattern)}
        # A folder's styles come after those of the folder above it.
        order = sorted(found, key=lambda name: (posixpath.dirname(name), name))
        return {name: found[name].read_text("utf-8") for name in order}

    page = "\n".join(filter(None, read("index.html")["index.html"].splitlines()))
    texts = {"index.html": page, "style.css": cssmin("".join(read("[!.]*.css").values()))}
    # rjsmin cannot take a template inside a template.
    texts |= {name: jsmin(text) for name, text in scripts(read("[!.]*.js")).items()}
    return {name: text.encode() for name, text in texts.items()}


def scripts(modules: Mapping[str, str]) -> dict[str, str]:
    """From each module's text by its path, each script by its name."""
    imports = {
        path: [_resolve(path, found[3], modules) for found in _IMPORT.finditer(text)]
        for path, text in modules.items()
    }
    home = _homes(imports)
    order = list(TopologicalSorter(imports).static_order())
    needs = {
        script: sorted(
            {home[other] for path in order if home[path] == script for other in imports[path]}
            - {script, _START}
        )
        for script in sorted(set(home.values()))
    }
    TopologicalSorter(needs).prepare()
    joined = {}
    for script, needed in needs.items():
        body = "".join(f'await $need("{other}");\n' for other in needed)
        body += "".join(_wrapped(path, modules, home) for path in order if home[path] == script)
        later = f"export default async ($modules, $need) => {{\n{body}}};"
        joined[script] = _LOADER + body if script == _START else later
    return joined


def _resolve(importer: str, target: str, modules: Mapping[str, str]) -> str:
    path = posixpath.normpath(posixpath.join(posixpath.dirname(importer), target))
    if path not in modules:
        raise ValueError(f"{importer} imports {target}, which does not exist.")
    return path


def _homes(imports: Mapping[str, list[str]]) -> dict[str, str]:
    """The script that each module goes into."""
    first, folder = {""}, posixpath.dirname
    while more := {folder(o) for p in imports if folder(p) in first for o in imports[p]} - first:
        first |= more
    return {
        path: _START if folder(path) in first else folder(path).replace("/", "-") + ".js"
        for path in imports
    }


def _wrapped(path: str, modules: Mapping[str, str], home: Mapping[str, str]) -> str:
    """A module as a function that is called at once, and gives its exports."""

    def exports(module: str) -> str:
        return f"$modules[{list(modules).index(module)}]"

    def at_the_top(found: re.Match[str]) -> str:
        names = found[2] or found[1].replace(" as ", ": ")
        return f"const {names} = {exports(_resolve(path, found[3], modules))};"

    def later(found: re.Match[str]) -> str:
        module = _resolve(path, found[1], modules)
        if home[module] == _START:
            raise ValueError(f"{path} can import {found[1]} at its top, since it is always there.")
        return f'$need("{home[module]}").then(() => {exports(module)})'

    text = _LATER.sub(later, _IMPORT.sub(at_the_top, modules[path]))
    names, text = ", ".join(_EXPORT.findall(text)), _EXPORT.sub("", text)
    if odd := _UNKNOWN.search(text):
        raise ValueError(f"{path} has a form that the build does not know: {odd[0]}")
    return f"{exports(path)} = (() => {{\n{text}\nreturn {{ {names} }};\n}})();\n"
