"""Say why bytes gave no readings, and what to do about it. Nothing here yields a reading."""

import json
import re

from hanport import Decoder
from hanport.axdr import MAX_DEPTH
from hanport.framing import MAX_SIZE
from hanstick.capture.attempt import KEY_CAUSES, Attempt
from hanstick.capture.misframing import is_misframed
from hanstick.capture.unicode import is_text
from hanstick.capture.wire import NOTIFICATION

_SETTINGS = "HAN ports use 2400 baud 8E1 (Kamstrup 8N1), P1 ports 115200 8N1 or 9600 7E1"
_REPORT = "Please report it with the capture and the meter's model."

# Causes that the decoder names itself, the most telling first.
_ADVICE = {
    "no_key": "The meter encrypts its data. Ask the grid company for the key and give it in --key.",
    "wrong_auth_key": "The authentication key is wrong: --key opens the data, but --auth-key does "
    "not confirm it. Check --auth-key, or leave it out.",
    "wrong_key": "The key is wrong: the data does not decrypt with it. Check --key, and that it is "
    "not swapped with the authentication key.",
    "no_auth_key": "The key fits, but these frames have no checksum, so only the authentication "
    "key can prove them intact. Ask the grid company for it and give it in --auth-key.",
    "unknown_list": "The meter sends an unknown list, or one with no readings.",
    "too_deep": f"The message is nested too deep: more than {MAX_DEPTH} levels. {_REPORT}",
    "incomplete": "Each message comes in segments, and some are missing or out of order. "
    "Capture for longer, and check the cable.",
    "malformed": f"The frames are intact, but hold no well-formed meter message. {_REPORT}",
}
_NAMING = (
    "Name its values in order with --list-codes, or on the stick with the setting list_codes: "
    "as in --list-codes=-,1.7.0,32.7.0:-1, where - skips a value and :-1 means tenths. "
    "docs/meters.md has the codes, and some known lists."
)
_TEXT_MODE = (
    "The capture was made in text mode: a 0D was put before each 0A, as for line ends, which "
    "ruins binary frames. Capture in binary (raw) mode, or let hanstick read the port itself."
)
_EDITED = (
    "The capture was edited: a message does not match its checksum, and has a part crossed out or "
    "changed by a forum. Give --ignore-checksum to read it unchecked."
)
_MISMATCH = (
    "A message is whole but does not match its checksum. That can be damage on the line, so check "
    "the cable and capture again. If you changed an id in it, give --ignore-checksum."
)
_UNREADABLE = (
    "A message fails its checksum, and cannot be read even unchecked: it is damaged. "
    "Check the cable, and capture again."
)
_DAMAGED = (
    "Message after message fails its checksum, so the bytes were damaged on the line. Try a "
    "shorter cable or another power supply. If you have changed it, give --ignore-checksum."
)
_FORMS = "Give the bytes from the meter's port: raw, or as hex, decimal, a string or base64."
_OTHER_FILES = {
    "a picture or a clip": rb"\x89PNG|\xff\xd8\xff|GIF8|RIFF|II\*\0|MM\0\*|BM....\0{4}|....ftyp",
    "a document or a database": rb"%PDF|\xd0\xcf\x11\xe0|SQLite format",
    "an archive": rb"PK\x03\x04|\x1f\x8b\x08|7z\xbc\xaf|\xfd7zXZ|BZh\d|Rar!|\x28\xb5\x2f\xfd",
    "a program": rb"\x7fELF|MZ.\0|\xcf\xfa\xed\xfe",
}
_DROPPED = {
    "checksum": "with a bad checksum",
    "truncated": "cut off",
    "too_long": f"longer than {MAX_SIZE} bytes",
    "too_deep": "nested too deeply",
    "incomplete": "with parts missing",
    "malformed": "malformed",
    "unknown_list": "with an unknown list",
    "no_key": "encrypted (give --key)",
    "wrong_key": "that the key does not open",
    "wrong_auth_key": "that the authentication key does not confirm",
    "no_auth_key": "that need --auth-key",
}
# What people write over an id, and a unit whose asterisk a forum has taken for italics.
_BY_HAND = re.compile(
    rb"(?i)[x*?#]{3}|[\x0c-\x1f]0{12}|123456789|redact|removed|\(\d+\.\d+[a-z]+3?\)"
)
_DATA_LINE = re.compile(rb"\d-\d:\d+\.\d+\.\d+\(")
_DLMS = re.compile(rb"\xe6\xe7\x00|\x09\x06[\x00\x01]....\xff", re.S)
_CODE = re.compile(rb"(?:\x09\x06|\x02\x02\x00.)[\x00\x01]....\xff", re.S)
_SEVEN_BITS = bytes(byte & 127 for byte in range(256))
_INVERTED = bytes(byte ^ 255 for byte in range(256))


def losses(attempt: Attempt) -> str | None:
    """What was dropped beside the messages that were decoded."""
    errors = attempt.decoder.errors
    notes = []
    if parts := [f"{errors[cause]} {text}" for cause, text in _DROPPED.items() if cause in errors]:
        notes.append(f"Messages: {attempt.messages} decoded; dropped {', '.join(parts)}.")
        if _is_text_mode(attempt.sample):
            notes.append(_TEXT_MODE)
    if unknown := _unknown_lists(attempt):
        notes.append(unknown)
    if "odd_line" in errors:
        notes.append(f"Telegram lines skipped as unreadable: {errors['odd_line']}.")
    return " ".join(notes) or None


def diagnose(
    attempt: Attempt, edited: bool = False, bad_line: int | None = None, raw: bool = False
) -> str:
    """`edited` says that a message was whole, but did not match its checksum. `raw` bytes were not
    picked out of a dump. A run of messages in that form has come straight from a port.
    """
    errors, sample = attempt.decoder.errors, attempt.sample
    several, by_hand = errors.get("checksum", 0) > 1, _BY_HAND.search(sample)
    mismatch = _EDITED if by_hand and not (raw and several) else _DAMAGED if several else _MISMATCH
    for kind, magic in _OTHER_FILES.items():
        if re.match(magic, sample, re.S):
            return f"This is {kind}, not a capture. {_FORMS}"
    if bad_line:
        return (
            f"Line {bad_line} looks like hexadecimal, but has an odd number of digits or a stray "
            "character. Correct it, or copy the capture again."
        )
    if edited and not attempt.proofs:
        return _distortion(sample) or mismatch
    for cause, advice in _ADVICE.items():
        if cause in errors:
            if cause == "unknown_list":
                advice += f" {_unknown_lists(attempt) or _REPORT}"
            if not edited or cause in KEY_CAUSES:
                return advice
            return f"{_UNREADABLE} {_unknown_lists(attempt)}".strip()
    if attempt.proofs:  # and no error: the last segment never came
        return _ADVICE["incomplete"]
    if not sample.removeprefix(b"\xef\xbb\xbf").strip():
        return (
            "The capture is empty. Check the cable, and that the grid company has opened the "
            "meter's port."
        )
    return _distortion(sample) or _damage(sample, errors, mismatch) or _no_meter(sample)


def _unknown_lists(attempt: Attempt) -> str:
    lists = [
        f"A list without codes has {count} values: {json.dumps(values)[1:-1]}."
        for count, values in attempt.decoder.unknown.items()
    ]
    return " ".join([*lists, _NAMING]) if lists else ""


def _distortion(sample: bytes) -> str | None:
    """A fault that changed all the bytes in the same way."""
    if _is_text_mode(sample):
        return _TEXT_MODE
    if not _DATA_LINE.search(sample) and _DATA_LINE.search(sample.translate(_SEVEN_BITS)):
        return (
            "This is a telegram sent as 7E1 but read as 8N1, so each byte still has its parity "
            "bit. Set the port to 7 data bits and even parity."
        )
    kinds = set(sample)
    if len(kinds) > 9 and len(sample) > 15 and len({byte.bit_count() % 2 for byte in kinds}) == 1:
        return (
            "The port's parity setting is wrong: every byte that failed its parity check was "
            f"lost. {_SETTINGS}. Capture again, or let hanstick read the port itself."
        )
    if sample.count(b"\x66\x67\x00\x0f"):  # the LLC bytes without their top bits
        return f"The port was set to 7 data bits, but the meter sends 8. {_SETTINGS}."
    if b"\xc3\xa6\xc3\xa7\x00" in sample or b"\xef\xbf\xbd\x00\x0f" in sample:
        return "Binary frames were saved as UTF-8 text. Capture them raw or as hexadecimal."
    if _has_frame(sample):
        return None
    if is_misframed(sample):
        return (
            "The port's parity setting is wrong: it waits for a parity bit that the meter does not "
            f"send. Set it to 8N1. {_SETTINGS}."
        )
    for size in 2, 4:
        if _has_frame(b"".join(sample[at : at + size][::-1] for at in range(0, len(sample), size))):
            return (
                "The bytes are swapped, as in a dump of little-endian words. "
                "Dump the capture with xxd or hexdump -C instead."
            )
    if _has_frame(sample.translate(_INVERTED)):
        return "Every bit is inverted. Invert the signal before the serial port, and capture again."
    return None


def _damage(sample: bytes, errors: dict[str, int], mismatch: str) -> str | None:
    """Meter data that is recognisable, but never whole."""
    telegram = _DATA_LINE.search(sample)
    if "too_long" in errors and (telegram or _DLMS.search(sample)):
        return f"A message has no end within the limit of {MAX_SIZE} bytes. {_REPORT}"
    if "checksum" in errors and telegram:
        return mismatch
    if "checksum" in errors:
        return (
            "Frames begin well but fail their checksum, so bytes were lost or added. Unless the "
            "capture was edited, check the cable, and that no other program reads the port. "
            f"{_SETTINGS}."
        )
    if re.search(NOTIFICATION + rb"..[\x00-\x16]", sample, re.S) and _is_bare(sample):
        return (
            "These are bare DLMS notifications, without frame or checksum, as Czech meters send. "
            "They are read from a file or a pipe if they are whole. "
            f"{_REPORT}"
        )
    if telegram and re.search(rb"/.*[\r\n][ \t]*!", sample, re.S):
        return (
            "The telegram's lines were changed, and no checksum confirms a repair. "
            "Save it as the meter sent it, with ! at the start of its last line."
        )
    if telegram or _DLMS.search(sample) or not is_text(sample) and _has_start(sample):
        return (
            "The capture is cut off: it holds no message from start to end. "
            "Capture for at least 20 seconds, and edit nothing out."
        )
    return None


def _no_meter(sample: bytes) -> str:
    if is_text(sample):
        return f"This is text, but neither a telegram nor the bytes of a frame. {_FORMS}"
    return (
        "This is not meter data. If it is noise from a port, the baud rate is probably wrong, or "
        f"the signal is inverted (a P1 port needs a cable that inverts it). {_SETTINGS}."
    )


def _is_bare(sample: bytes) -> bool:
    """Noise can spell one header by chance, but hardly at the very start or beside a code."""
    return b"\xe6\xe7\x00" not in sample and bool(sample[0] == 15 or _CODE.search(sample))


def _is_text_mode(sample: bytes) -> bool:
    # A line break after the last frame says nothing about how the frames were saved.
    inner = sample.rstrip(b"\r\n").replace(b"~\r\n", b"~")
    return bool(_DLMS.search(inner)) and 0 < inner.count(b"\n") == inner.count(b"\r\n")


def _has_frame(data: bytes) -> bool:
    attempt = Attempt(Decoder())
    return bool(attempt.feed(data) or attempt.proofs)


def _has_start(data: bytes) -> bool:
    """Whether a frame is under way at the end: padding then makes it fail."""
    decoder = Decoder()
    decoder.feed(data + bytes(MAX_SIZE))
    return "checksum" in decoder.errors or "no_key" in decoder.errors
