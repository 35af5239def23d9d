"""What `make release` has written, and the package installed with plain pip away from the checkout.

The git URL installs the latest commit.
"""

import hashlib
import os
import re
import subprocess
import sys
import tarfile
import zipfile
from importlib.metadata import version

import pytest

from conftest import ROOT
from hanstick import boards, bundle

pytestmark = pytest.mark.slow

DIST, VERSION = ROOT / "dist", version("hanstick")
WHEEL, SOURCE = f"hanstick-{VERSION}-py3-none-any.whl", f"hanstick-{VERSION}.tar.gz"


def test_release_has_every_file_with_its_checksum_and_its_changes():
    listed = dict(line.split()[::-1] for line in (DIST / "SHA256SUMS").read_text().splitlines())
    bundles = {f"hanstick-{name}.bundle" for name in boards.names()}
    assert set(listed) == {
        "hanstick-installer.html",
        "hanstick-carrier.zip",
        WHEEL,
        SOURCE,
        *bundles,
    }
    for name, sha256 in listed.items():
        assert hashlib.sha256((DIST / name).read_bytes()).hexdigest() == sha256
    for name in bundles:
        assert bundle.version_of(bundle.unpack((DIST / name).read_bytes())).startswith(
            VERSION + "+"
        )
    carrier = zipfile.ZipFile(DIST / "hanstick-carrier.zip").namelist()
    assert {"carrier-gerbers.zip", "parts.csv", "enclosure-tray.stl"} <= set(carrier)
    assert re.search(r"(?m)^## (.*)", (ROOT / "CHANGELOG.md").read_text("utf-8"))[1] == VERSION


def test_source_archive_gives_the_same_release_elsewhere(tmp_path):
    with tarfile.open(DIST / SOURCE) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(tmp_path)
    source = tmp_path / f"hanstick-{VERSION}"
    assert any((source / "blueprints").rglob("*.yaml"))
    (source / "tools/installer/node_modules").symlink_to(ROOT / "tools/installer/node_modules")
    elsewhere = {
        "PYTHONPATH": os.pathsep.join(str(source / name) for name in ("tools", "lib", "firmware")),
        "XDG_CACHE_HOME": str(tmp_path / "cache"),
        "TZ": "Asia/Tokyo",
    }
    command = [sys.executable, "tools/release.py", "dist"]
    subprocess.run(command, cwd=source, env=os.environ | elsewhere, check=True, umask=0o077)
    assert (source / "dist/SHA256SUMS").read_text() == (DIST / "SHA256SUMS").read_text()


def test_wheel_has_only_its_own_names_and_pins_only_the_compiler():
    wheel, about = zipfile.ZipFile(DIST / WHEEL), f"hanstick-{VERSION}.dist-info"
    assert {name.split("/")[0] for name in wheel.namelist()} == {"hanport", "hanstick", about}
    pins = re.findall(
        r"(?m)^Requires-Dist: ([\w-]+)==(?!.*extra ==)", wheel.read(f"{about}/METADATA").decode()
    )
    assert pins == ["mpy-cross"]


@pytest.mark.parametrize("source", [DIST / WHEEL, f"git+{ROOT.as_uri()}"], ids=["wheel", "git"])
def test_decode_demo_and_build_work_when_installed_and_offline(tmp_path, source):
    def run(*command, **settings):
        environment = os.environ | settings
        options = {"cwd": tmp_path, "env": environment, "capture_output": True, "text": True}
        done = subprocess.run(command, timeout=900, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def hanstick(*arguments):
        """With an empty cache, and an index that has nothing."""
        offline = {"XDG_CACHE_HOME": str(tmp_path / "cache"), "PIP_INDEX_URL": tmp_path.as_uri()}
        return run(tmp_path / "venv/bin/hanstick", *arguments, **offline)

    run(sys.executable, "-m", "venv", "venv")
    run(tmp_path / "venv/bin/pip", "install", "--no-compile", source)
    (packages,) = tmp_path.glob("venv/lib/*/site-packages")
    (packages / "stick.py").write_text("raise SystemExit('this is another project')")
    assert "332" in hanstick("decode", ROOT / "tests/data/no-aidon-list1-restored.bin")
    hanstick("build", "--board", "esp32-devkitc")
    assert b"www/index.html.gz" in (tmp_path / "dist/hanstick-esp32-devkitc.bundle").read_bytes()
    assert '"power_import"' in hanstick("demo", "--duration", "15", "--speed", "5")
    assert not list(tmp_path.glob("cache/hanstick/umqtt*"))
