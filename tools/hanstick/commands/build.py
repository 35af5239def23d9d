"""`hanstick build`: the bundle that the portal takes as an update."""

import argparse
import hashlib
from pathlib import Path

from hanstick import Problem, boards, bundle, options

# Which files, and the design's budget for them in bytes.
_PARTS = (
    ("Decoder, with every optional part", "hanport/", 16_000),
    ("Portal files, gzipped", "www/", 60_000),
    ("App", "stick/", None),
)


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
    over = []
    for title, prefix, budget in _PARTS:
        if board.get("psram") and prefix == "hanport/":
            budget = None  # it has line numbers, and the room for them
        size = sum(len(data) for path, data in files.items() if path.startswith(prefix))
        print(f"  {title:36}{size / 1000:6.1f} kB" + (f" of {budget // 1000}" if budget else ""))
        if budget and size > budget:
            over.append(title)
    packed = bundle.pack(files)
    path = args.output / f"hanstick-{args.board}.bundle"
    path.write_bytes(packed)
    print(f"{path}: {len(packed) / 1000:.1f} kB, sha256 {hashlib.sha256(packed).hexdigest()}")
    if over:
        raise Problem(f"over budget: {'; '.join(over)}.")
    return 0
