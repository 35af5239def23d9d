"""`hanstick build`: the bundle that the portal takes as an update."""

import argparse
import hashlib
from pathlib import Path

from hanstick import boards, bundle, link, options

_PARTS = {"Code": ".mpy", "Map of names": "names.json", "Portal files, gzipped": ".gz"}  # by ending


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--board", required=True, metavar="NAME", help=", ".join(boards.names()))
    parser.add_argument(
        "-o", "--output", type=Path, default=Path("dist"), metavar="DIR", help="default: dist"
    )


def run(args: argparse.Namespace) -> int:
    board = boards.load(args.board)
    options.folder(args.output, "--output")
    files = bundle.slot_files(board)
    print(f"hanstick {bundle.version_of(files)} for {args.board}")
    for title, ending in _PARTS.items():
        if size := sum(len(data) for path, data in files.items() if path.endswith(ending)):
            print(f"  {title:28}{size / 1000:6.1f} kB")
    if not board.get("psram"):
        print(f"  {'Names in the heap':28}{len(link.interned(files)):6} of {link.MOST_NAMES}")
    packed = bundle.pack(files)
    path = args.output / f"hanstick-{args.board}.bundle"
    path.write_bytes(packed)
    print(f"{path}: {len(packed) / 1000:.1f} kB, sha256 {hashlib.sha256(packed).hexdigest()}")
    return 0
