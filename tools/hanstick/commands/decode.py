"""`hanstick decode`: show the readings in a capture, or from a USB meter cable."""

import argparse
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from hanport import Decoder, Message, named
from hanstick import Problem, WrongCall, options
from hanstick.capture import port
from hanstick.capture.anonymize import anonymize
from hanstick.capture.attempt import KEY_CAUSES, Attempt
from hanstick.capture.diagnosis import diagnose, losses
from hanstick.capture.files import Source
from hanstick.capture.forms import Capture
from hanstick.capture.table import json_line, table

_OPTIONS = {"V": "--scale V=…", "A": "--scale A=…", "W": "--ratio", "Hz": "the meter's display"}
_SCALED_UNITS = {"v": "V", "a": "A", "w": "W", "wh": "Wh"}


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("source", metavar="FILE|PORT|-", help="a capture, a serial port, or - for standard input")
    add("--json", action="store_true", help="print one line of JSON for each message")
    add("--key", type=_key, metavar="HEX", help="the encryption key, from the grid company")
    add("--auth-key", type=_key, metavar="HEX", help="the authentication key, if there is one")
    add(
        "--ratio",
        type=_ratio,
        default=1,
        metavar="N",
        help="multiply current, power and energy by this current transformer ratio, such as 200/5",
    )
    add(
        "--scale",
        type=_scale,
        action="append",
        default=[],
        metavar="UNIT=EXPONENT",
        help="the power of ten of V, A, W or Wh where frames state none, such as A=-3; repeatable",
    )
    add(
        "--list-codes",
        type=_list_codes,
        action="append",
        default=[],
        metavar="CODES",
        help="name a list that has no codes, as in --list-codes=-,1.7.0,32.7.0:-1; repeatable",
    )
    add("--line", type=_line, help="a port's settings, such as 2400-8E1 (default: search)")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--ignore-checksum", action="store_true", help="read an edited capture, marked unchecked")
    add("--anonymize", type=Path, metavar="OUT", help="write the capture with other ids, to share")


def run(args: argparse.Namespace) -> int:
    def new_decoder() -> Decoder:
        return Decoder(args.key, args.auth_key, dict(args.scale), args.ratio, args.list_codes)

    if len({text.count(",") for text in args.list_codes}) < len(args.list_codes):
        raise WrongCall("two --list-codes have as many values, so they cannot be told apart.")
    show = json_line if args.json else table
    if port.is_port(args.source):
        if args.ignore_checksum or args.anonymize:
            raise WrongCall("--ignore-checksum and --anonymize need a capture, not a port.")
        attempt = Attempt(new_decoder())
        batches = port.listen(args.source, attempt, args.line, _say)
        shown = _print(batches, show, lambda text: print(text, flush=True))
        if not attempt.size:
            raise Problem(f"no readings. {port.SILENT}")
        if not shown:
            raise Problem(f"no readings. {diagnose(attempt)}")
    elif args.line:
        raise WrongCall(f"--line sets a serial port, and {args.source} is not one.")
    else:
        source, capture = Source(args.source), Capture(new_decoder, args.ignore_checksum)
        if args.anonymize:
            batches = Capture(new_decoder).read([_share(args, capture, source, new_decoder)])
        else:
            batches = capture.read(source)
        shown = _print(batches, show, source.write)
        attempt = capture.attempt
        if not shown:
            raise Problem(f"no readings. {capture.diagnosis()}")
    if note := losses(attempt):
        _say(note)
    return 0


def _share(
    args: argparse.Namespace, capture: Capture, source: Source, new_decoder: Callable[[], Decoder]
) -> bytes:
    """Write the anonymized capture, and return it."""
    out, given = args.anonymize, Path(args.source)
    if str(out) == "-" or out.exists() and given.exists() and out.samefile(given):
        raise WrongCall("--anonymize needs the name of a file other than the capture.")
    messages, stream = [], bytearray()
    for batch in capture.read(source):
        messages += batch
        stream += capture.form.stream if capture.attempt.proofs or messages else b""
    try:
        if not messages or capture.attempt.decoder.errors.keys() & KEY_CAUSES:
            raise Problem(capture.diagnosis())
        data = b"".join(anonymize(bytes(stream), messages, new_decoder, args.key))
    except Problem as cause:
        raise Problem(f"cannot anonymize, so nothing was written: {cause}") from None
    try:
        out.write_bytes(data)
    except OSError as error:
        raise WrongCall(f"cannot write {out}: {error.strerror}.") from None
    _say(f"Wrote {out} with other ids and no encryption. Readings and times are unchanged.")
    return data


def _print(
    batches: Iterable[list[Message]], show: Callable[[Message], str], write: Callable[[str], None]
) -> int:
    """Print messages as they come, and count them."""
    count, warned = 0, set[str]()
    try:
        for messages in filter(None, batches):
            count += len(messages)
            write("\n".join(map(show, messages)))
            for remark in sorted({one for m in messages for one in _remarks(m)} - warned):
                warned.add(remark)
                _say(remark)
    except KeyboardInterrupt:  # the usual way to end a live source
        pass
    return count


def _remarks(message: Message) -> Iterator[str]:
    for unit in message.implausible():
        yield f"no mains connection has such values. Check {_OPTIONS[unit]}."
    for unit, exponent in (message.scales or {}).items():
        if unit and unit in message.corrected:
            yield f"this model's usual scale for {unit} does not fit. {unit}={exponent} is used."
    if message.excess:
        yield (
            f"the power is {10**message.excess} times what the currents as sent can carry. If the "
            f"meter's display shows less power, give --scale W={-message.excess}."
        )


def _say(text: str) -> None:
    print(f"hanstick decode: {text}", file=sys.stderr, flush=True)


def _key(text: str) -> bytes:
    digits = re.sub(r"0[xX]|[\s:,-]", "", text)
    if not re.fullmatch("[0-9A-Fa-f]*", digits):
        raise argparse.ArgumentTypeError("a key has only the digits 0-9 and the letters A-F")
    if len(digits) != 32:
        raise argparse.ArgumentTypeError(f"a key has 32 hexadecimal digits, not {len(digits)}")
    return bytes.fromhex(digits)


def _ratio(text: str) -> int:
    if re.fullmatch("[1-9][0-9]{0,5}", text):  # may be larger than a stick takes
        return int(text)
    try:
        return int(options.settings(ratio=text)["ratio"])
    except WrongCall:
        raise argparse.ArgumentTypeError(
            "give a whole number, or a ratio that comes to one, such as 40 or 200/5"
        ) from None


def _scale(text: str) -> tuple[str, int]:
    unit, _, exponent = text.replace(" ", "").lower().partition("=")
    if unit not in _SCALED_UNITS or not re.fullmatch("[-+]?[0-6]", exponent):
        raise argparse.ArgumentTypeError(
            "give V, A, W or Wh and a power of ten from -6 to 6, such as A=-3 for milliamperes"
        )
    return _SCALED_UNITS[unit], int(exponent)


def _list_codes(text: str) -> str:
    text = "".join(text.split())
    for entry in text.split(","):
        try:
            named.codes(entry)
        except ValueError:
            raise argparse.ArgumentTypeError(
                f"{entry!r} is neither -, a code such as 1.7.0, nor one with a power of ten from "
                "-6 to 6, such as 32.7.0:-1"
            ) from None
    return text


def _line(text: str) -> str:
    line = "-".join(text.upper().split())
    if line.endswith("INVERTED"):
        raise argparse.ArgumentTypeError("a computer cannot invert the signal; the cable must")
    if not port.LINE.fullmatch(line):
        raise argparse.ArgumentTypeError("give baud rate and frame, such as 2400-8E1 or 115200-8N1")
    return line
