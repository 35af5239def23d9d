"""`hanstick explain`: an error from a stick without PSRAM, with the names that the source has."""

import argparse
import sys
from pathlib import Path

from hanstick import WrongCall, bundle
from hanstick.link import Names, link


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("text", nargs="?", metavar="TEXT", help="a traceback or a fault; default: standard input")
    add(
        "--bundle",
        type=Path,
        metavar="FILE",
        help="the bundle of the version that failed; default: this source's own build",
    )


def run(args: argparse.Namespace) -> int:
    names = Names.of(_unpacked(args.bundle) if args.bundle else link(bundle.sources()))
    text = sys.stdin.read() if args.text is None else args.text
    print(names.explain(text).rstrip("\n"))
    return 0


def _unpacked(path: Path) -> bundle.Files:
    try:
        return bundle.unpack(path.read_bytes())
    except OSError as error:
        raise WrongCall(f"cannot read {path}: {error.strerror}.") from None
    except ValueError:
        raise WrongCall(f"{path} is not a whole hanstick bundle.") from None
