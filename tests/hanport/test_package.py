import ast
import graphlib
import importlib
import json

import pytest

from conftest import ROOT
from hanport import jsonline
from meter_frames import SWEDISH, only

# The public functions and classes of version 0.1.0, by module.
RELEASED = {
    "axdr": "length flatten",
    "cipher": "read",
    "crc": "crc16",
    "decoder": "Decoder",
    "dlms": "read code_of",
    "dsmr": "read",
    "framing": "Framer",
    "gcm": "crypt tag",
    "guess": "complete",
    "jsonline": "dumps",
    "lists": "described positional",
    "message": "Reading Fault decimal printable Message",
    "names": "describe",
    "p1": "read add set_clock",
    "rare": "read",
    "segments": "join",
    "tariffs": "add_total",
}


def test_mip_package_lists_every_file_of_the_decoder_and_no_other():
    urls = json.loads((ROOT / "package.json").read_text())["urls"]
    names = sorted(path.name for path in (ROOT / "lib" / "hanport").glob("*.py"))
    assert urls == [[f"hanport/{name}", f"lib/hanport/{name}"] for name in names]


def test_no_files_import_each_other_in_a_circle():
    imports = {}
    for path in (ROOT / "lib" / "hanport").glob("*.py"):
        imports[path.stem] = set()
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                imports[path.stem] |= {node.module or alias.name for alias in node.names}
    assert "dsmr" in imports["p1"]  # an import inside a function is seen
    graphlib.TopologicalSorter(imports).prepare()  # raises CycleError


@pytest.mark.parametrize(("module", "names"), RELEASED.items())
def test_released_functions_are_still_found_where_they_were(module, names):
    assert set(names.split()) <= set(dir(importlib.import_module(f"hanport.{module}")))


def test_released_dumps_still_takes_only_the_message():
    assert json.loads(jsonline.dumps(only(SWEDISH)))["meter_type"] == "ADN9 6534"
