"""`make release`: everything that is handed out, the same for the same source.

Usage: python tools/release.py FOLDER
"""

import hashlib
import io
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import installer
from hanstick import boards, bundle
from hanstick.sim import umqtt

ROOT = Path(__file__).resolve().parents[1]


def packages() -> bundle.Files:
    """The source archive, and the wheel that is built from it, with the pinned build tools."""
    umqtt.downloaded()  # without it the wheel would be built all the same, but differently
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, str(ROOT)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def carrier() -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path in sorted((ROOT / "hardware/fab").glob("*.*")):
            if path.is_file() and path.suffix != ".kicad_prl":  # which KiCad leaves when it is used
                entry = zipfile.ZipInfo(path.name)  # with no time of its own
                entry.external_attr = 0o644 << 16
                archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def main(folder: Path) -> None:
    builds = {name: bundle.slot_files(boards.load(name)) for name in boards.names()}
    files = {f"hanstick-{name}.bundle": bundle.pack(build) for name, build in builds.items()}
    files |= {"hanstick-installer.html": installer.page(builds), "hanstick-carrier.zip": carrier()}
    files |= packages()
    sums = [f"{hashlib.sha256(files[name]).hexdigest()}  {name}\n" for name in sorted(files)]
    for earlier in folder.glob("hanstick-*"):
        earlier.unlink()
    bundle.write_tree(folder, files | {"SHA256SUMS": "".join(sums).encode()})
    print(f"Wrote {len(files)} files and SHA256SUMS to {folder}.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
