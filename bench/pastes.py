"""Whether `hanstick decode` takes linear time on a long log, with and without frames in it."""

import time

from report import Row

from hanport import Decoder
from hanstick.capture.forms import Capture
from hanstick.sim.encode import LLC, array, hdlc, notification, u32

_PIECE = 32 * 1024
_FRAME = hdlc(LLC + notification(array(u32(1234))))
_CHATTER = "[14:00:00][D][sensor:%d]: 'Hall' sends state 21.5 with 1 decimals of accuracy\n"
# Without a frame no reading wins, so several run to the end.
_LINES = {"frames": _CHATTER + f"[14:00:00][D][uart:12]: {_FRAME.hex(' ')}\n", "no frame": _CHATTER}


def _seconds(line: str, size: int) -> float:
    log = "".join(line % number for number in range(size // len(line))).encode()
    start = time.process_time()
    pieces = (log[at : at + _PIECE] for at in range(0, len(log), _PIECE))
    count = sum(map(len, Capture(Decoder).read(pieces)))
    if count != log.count(b"uart"):
        raise RuntimeError(f"{count} messages were read from the log, which is not all")
    return time.process_time() - start


def rows() -> list[Row]:
    result = []
    for name, line in _LINES.items():
        short, long = _seconds(line, 1_000_000), _seconds(line, 10_000_000)
        result.append(Row(f"Decode, a 10 MB log with {name}", long, "s"))
        result.append(Row(f"Decode, 10 MB against 1 MB with {name}", long / short, "x", at_most=15))
    return result
