"""Join messages that span frames: HDLC segments, M-Bus segments and general block transfer.

A missing or repeated part voids its message, which is then counted once as incomplete.
"""

from .framing import CIPHERED, HDLC, MAX_SIZE, length
from .message import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .framing import Bytes

_BLOCK = 0xE0


def join(
    partial: "dict[str, tuple[int, bytes]]",
    frame: "Bytes",
    payload: "Bytes",
    gap: bool,
    count: "Callable[[str], None]",
) -> "Bytes":
    """The message that this frame completes, or nothing.

    `partial` holds, for each layer, the number that its next part must have and the bytes so far.
    """

    def add(layer: str, number: int, last: int, part: "Bytes") -> bytes:
        wanted, data = partial.pop(layer, (0, b""))
        if number != wanted:
            if wanted >= 0:
                count("incomplete")
            if number:
                if not last:
                    partial[layer] = -1, b""  # the rest of a message that is already void
                return b""
            data = b""
        if len(data) + len(part) > MAX_SIZE:
            partial[layer] = -1, b""
            raise Fault("too_long")
        if last:
            return data + part
        partial[layer] = number + 1, data + part
        return b""

    if gap:
        # Two messages look alike, so parts on either side of lost bytes must not be joined.
        for layer in partial:
            if partial[layer][0] > 0:
                count("incomplete")
            partial[layer] = -1, b""
    if frame[0] == HDLC:
        # These segments have no numbers, but only the first opens with the LLC bytes.
        number = max(partial.get("link", (0, b""))[0], 0)
        if payload[:3] in (b"\xe6\xe7\x00", b"\xe6\xe6\x00"):
            number, payload = 0, payload[3:]
        elif not number and payload[0] not in (_BLOCK, CIPHERED):
            number = 1
        payload = add("link", number, not frame[1] & 8, payload)
    else:
        payload = add("link", frame[6] & 15, frame[6] & 16, payload)
    if payload and payload[0] == _BLOCK:
        size, at = length(payload, 6)
        if at + size != len(payload):
            raise Fault("malformed")
        return add("block", (payload[2] << 8 | payload[3]) - 1, payload[1] & 128, payload[at:])
    return payload
