"""Give the firmware the stand-in modules, at the cost in flash reads that the real ones have.

A file may replace an extensible built-in, so the board searches its flash for one at every
`import`. The unix port does the same, unless the name is in sys.modules.
"""

import builtins
import sys

from . import heap, names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_EXTENSIBLE = ("errno", "machine", "os", "select", "socket", "time")
_real_import = builtins.__import__
_searched: "dict[str, Any]" = {}


def _import(
    name: str, scope: "Any" = None, local: "Any" = None, wanted: "Any" = None, level: int = 0
) -> "Any":
    module = _real_import(name, scope, local, wanted, level)
    names.charge()
    heap.look()
    return module if level else _searched.get(name, module)


def install(modules: "dict[str, Any]") -> None:
    for name, module in modules.items():
        module.__name__ = name
        (_searched if name in _EXTENSIBLE else sys.modules)[name] = module
    builtins.__import__ = _import
