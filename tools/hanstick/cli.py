"""The `hanstick` command. Each subcommand is a module with `configure(parser)` and `run(args)`."""

import argparse
import importlib
import os
import sys

from hanstick import Problem

COMMANDS = {
    "decode": "show the readings in a capture, or from a USB meter cable",
    "demo": "run the firmware on a simulated board with a simulated meter",
    "build": "make the bundle for a board",
    "flash": "install the firmware on a board over USB",
    "doctor": "examine a real stick over USB",
    "explain": "put the names of the source into an error from a stick",
}


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print("hanstick", version("hanstick"))
        parser.exit()


def main(argv: list[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    parser = argparse.ArgumentParser(prog="hanstick", description="Read HAN and P1 meters.")
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary.capitalize() + ".")
        if argv[:1] == [name]:  # the others are slow to import
            if name == "demo" and sys.platform == "win32":
                parser.error("the demo needs Linux or macOS.")
            module = importlib.import_module(f"hanstick.commands.{name}")
            module.configure(command)
            command.set_defaults(run=module.run)
    args = parser.parse_args(argv)
    try:
        return int(args.run(args))
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (Problem, OSError) as problem:
        print(f"hanstick {args.command}: {problem}", file=sys.stderr)
        return getattr(problem, "status", 1)
    except KeyboardInterrupt:
        return 130
