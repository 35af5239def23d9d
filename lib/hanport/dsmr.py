"""What DSMR and its relatives add to the Swedish list: ids, sub-meters and stamped values.

A line is MEDIUM:CODE(PART)(PART)..., and the medium of a sub-meter is 0-CHANNEL.
"""

from .message import printable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .message import Message

# The codes whose text is used: four for the clock, and then the ids in order of preference.
_TEXTS = ["1.0.0", "1.1.0", "0.9.1", "0.9.2", "96.1.0", "42.0.0", "96.1.1", "0.0.0"]


def read(
    message: "Message",
    lines: "list[str]",
    add: "Callable[[Message, str, str, bytes, int, int], bool]",
    set_clock: "Callable[[Message, str], None]",
) -> int:
    """Add what these lines hold, with p1.py's readers. The result is how many made no sense."""
    texts = {}
    odd = 0
    while lines:
        line = lines.pop(0)
        while lines and lines[0][0] == "(" and ":24.3.0(" in line:
            line = line.rstrip() + lines.pop(0)  # before DSMR 4, gas continues on a line of its own
        line = line.strip("\0 ")
        bracket = line.find("(")
        colon = line.rfind(":", 0, bracket)
        code = line[colon + 1 : bracket]
        if code.endswith("*255") or code.endswith(".255"):
            code = code[:-4]
        channel = ""
        if line.startswith("0-") and not line.startswith("0-0:") and line[2:colon].isdigit():
            channel = line[2 : colon + 1]
        sound = (
            bracket > 0
            and line[-1] == ")"
            and (colon < 1 or line.startswith("0-") or line.startswith("1-"))
            and "0" <= code < ":"  # it begins with a digit
        )
        if sound and code == "24.3.0" and line.count(")(", bracket) == 6:
            parts = line[:-1].split(")(")  # gas before DSMR 4: the unit, then the number
            line = "%s(%s*%s)" % (line[:bracket], parts[-1], parts[-2])
        is_log = code.startswith("98.") or code.startswith("99.")
        if sound and not is_log and line.count(")(", bracket) < 2:
            last = len(line) - 1
            end = line.find(")(", bracket)  # of the first part
            if end < 0:
                end = last
            if line.find("*", bracket) > 0:
                # A stamp may stand before or after the value.
                text = line.encode()
                if add(message, channel, code, text, bracket + 1, end) or (
                    end < last and add(message, channel, code, text, end + 2, last)
                ):
                    continue
                sound = line.endswith("*s)") or line.endswith("Ah)")  # units that are not listed
            if not channel and code in _TEXTS:
                texts[code] = line[bracket + 1 : end]
            elif channel and code == "24.1.0" and (device := line[bracket + 1 : end]).isdigit():
                message.media[channel[:-1]] = int(device[-3:])
        if not sound or ".8." in code:
            message.unread.append(line.split("(")[0])
        odd += not sound
    stamp = texts.get("1.0.0") or texts.get("1.1.0")
    if "0.9.1" in texts and "0.9.2" in texts and not stamp:
        date, time = texts["0.9.2"], texts["0.9.1"]  # a seventh digit in front tells the season
        stamp = date[len(date) == 7 :] + time[len(time) == 7 :]
    if stamp and not message.time:
        set_clock(message, _digits(stamp.upper()))
        if not message.time:
            message.unread.append("0-0:1.0.0")
    for code in _TEXTS[4:]:
        if texts.get(code) and not message.meter_id:
            message.meter_id = _identifier(texts[code])
    return odd


def _unhex(text: str) -> bytes:
    """The bytes that the text spells in hexadecimal, or else none."""
    try:
        return bytes.fromhex(text)
    except ValueError:
        return b""


def _digits(stamp: str) -> str:
    """A DLMS date-time in hexadecimal, or a stamp with separators, as nothing but digits."""
    raw = _unhex(stamp)
    if len(raw) == 12:
        return "%04d%02d%02d%02d%02d%02d" % ((raw[0] << 8 | raw[1],) + tuple(raw[2:4] + raw[5:8]))
    if stamp[:4].isdigit():  # the year comes first, whereas 11.01.24 could be either way round
        stamp = stamp[:10].replace(".", "").replace("/", "") + stamp[10:].split(".")[0]
    for separator in "-: TZ":
        stamp = stamp.replace(separator, "")
    return stamp.split("+")[0]


def _identifier(text: str) -> "str | None":
    """Ids are plain, or ASCII written as hex: the latter if that gives capitals and digits."""
    raw = _unhex(text)
    spelled = 2 * len(raw) == len(text) and min(raw) > 31 and max(raw) < 91
    return printable(raw.strip() if spelled else text.encode())
