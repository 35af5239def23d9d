import io
import os
import subprocess
import sys

import pytest

from hanstick import boards, bundle, link
from hanstick.cli import main


@pytest.fixture(scope="module")
def files():
    return bundle.slot_files(boards.load("esp32-devkitc"))


def test_build_is_reproducible_and_prints_sizes(tmp_path):
    bundles = []
    for run in "12":
        command = [sys.executable, "-m", "hanstick", "build", "--board", "esp32-devkitc"]
        fresh = os.environ | {"XDG_CACHE_HOME": str(tmp_path / run), "PYTHONHASHSEED": run}
        printed = subprocess.check_output([*command, "-o", tmp_path / run], env=fresh, text=True)
        assert "Portal files" in printed and f" of {link.MOST_NAMES}" in printed
        bundles.append((tmp_path / run / "hanstick-esp32-devkitc.bundle").read_bytes())
    assert bundles[0] == bundles[1]
    assert str(tmp_path).encode() not in bundles[0]


def test_names_fit_the_table_before_it_doubles(files):
    assert len(link.interned(files)) <= link.MOST_NAMES


def test_linked_slot_is_one_that_released_sticks_take(files):
    assert "stick/app.mpy" in files and list(files)[-1] == "about.json"
    assert [path for path in files if path != path.lower() or path.count("/") > 3] == []
    assert len(bundle.pack(files)) < 500_000
    assert bundle.unpack(bundle.pack(files)) == files


def test_board_with_psram_is_not_linked():
    files = bundle.slot_files(boards.load("esp32-wrover"))
    assert {"stick/core.mpy", "hanport/__init__.mpy"} <= set(files)
    assert "names.json" not in files


def test_explain_takes_a_text_or_standard_input_and_a_bundle(files, tmp_path, capsys, monkeypatch):
    fault = link.Names.of(files).identifier("Fault", "hanport.message") + "('in the frame',)"
    (tmp_path / "bundle").write_bytes(bundle.pack(files))
    monkeypatch.setattr(sys, "stdin", io.StringIO(fault + "\n"))
    for arguments in [fault], ["--bundle", str(tmp_path / "bundle")]:
        assert main(["explain", *arguments]) == 0
        assert capsys.readouterr().out == "Fault('in the frame',)\n"


@pytest.mark.parametrize("size", [0, 30, 5000, -1])
def test_explain_refuses_a_bundle_that_is_cut_short(files, tmp_path, capsys, size):
    (tmp_path / "bundle").write_bytes(bundle.pack(files)[:size])
    assert main(["explain", "text", "--bundle", str(tmp_path / "bundle")]) == 2
    assert "not a whole hanstick bundle" in capsys.readouterr().err
