"""Open a ciphered message, DLMS or telegram, and tell a wrong key from damage."""

from . import gcm
from .framing import TELEGRAM, Framer, length
from .message import Fault, Message

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .framing import Bytes


def read(
    apdu: "Bytes",
    key: bytes,
    auth_key: bytes,
    header: "bytes | None",
    read_clear: "Callable[[bytes, bool], Message]",
) -> Message:
    """`header` is None if a frame check covered `apdu`, else the latest telegram header."""
    size, at = length(apdu, 10)
    security = apdu[at]
    if apdu[1] != 8 or at + size != len(apdu) or size < 18:
        raise Fault("malformed")
    nonce = bytes(apdu[2:10]) + apdu[at + 1 : at + 5]
    sealed = apdu[at + 5 : -12] if security & 0x10 else apdu[at + 5 :]
    if not key:
        if header is None and sealed[0] == 15:  # a log can have it deciphered where it stood
            try:
                return read_clear(bytes(sealed), True)
            except (Fault, IndexError):
                pass
        raise Fault("no_key")
    text = gcm.crypt(key, nonce, sealed) if security & 0x20 else bytes(sealed)
    verified = None
    if auth_key and security & 0x10:
        associated = bytes((security,)) + auth_key
        if not security & 0x20:
            associated, sealed = associated + sealed, b""
        verified = gcm.tag(key, nonce, associated, sealed)[:12] == apdu[-12:]
    unguarded = header is not None and not verified  # a flipped bit would go unseen
    legible = text.count(b")\r\n") > 2
    try:
        if text[0] == 15:
            message = read_clear(text, True)
        else:
            text, crc = _telegram(text, header)  # so that only one copy is kept
            message = read_clear(text, bool(crc) or not unguarded)
    except (Fault, IndexError) as error:
        if verified or error.args == ("unknown_list",):
            raise
        raise Fault("checksum" if legible else "wrong_key")
    if verified is False:
        raise Fault("wrong_auth_key")
    if unguarded and message.format == "dlms":
        raise Fault("no_auth_key")
    return message


def _telegram(text: bytes, header: "bytes | None") -> "tuple[bytes, bytes]":
    """The intact telegram in a deciphered text, and its CRC. Raises IndexError if there is none."""
    found: "list[tuple[bytes, bytes]]" = []

    def deliver(kind: int, crc: "Any", telegram: "Any") -> bool:
        if kind == TELEGRAM:
            found.append((telegram, crc))
        return True

    framer = Framer(deliver, lambda cause: None)
    if header and text[0] != TELEGRAM:  # Polish meters send the header in clear
        text = b"".join((header, b"\r\n\r\n", text.lstrip(), b"\r\n!"))  # it may lack the end mark
    framer.feed(text)
    if not found:
        framer.feed(b"\r\n")  # the last line may have no end
    return found[0]
