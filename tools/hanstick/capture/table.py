"""A message as a table for people, or as a line of JSON."""

from hanport import Message, decimal

_MEDIA = {3: "gas", 4: "heat", 6: "warm water", 7: "water", 10: "cooling", 12: "heat"}


def table(message: Message) -> str:
    facts = [
        message.time and message.time.replace("T", " "),
        message.format.upper(),
        message.list_id,
        message.meter_type,
        message.meter_id and f"meter {message.meter_id}",
        None if message.checked else "(unchecked)",
    ]
    rows = [
        (_label(message, name), reading.obis, decimal(reading.digits, reading.exponent))
        for name, reading in message.values.items()
    ]
    widths = [max(map(len, column)) for column in zip(*rows)]
    lines = ["  ".join(filter(None, facts))]
    for (label, obis, value), reading in zip(rows, message.values.values()):
        line = f"  {label:{widths[0]}}  {obis:{widths[1]}}  {value:>{widths[2]}} {reading.unit}"
        lines.append(line.rstrip())
    return "\n".join(lines) + "\n"


def json_line(message: Message) -> str:
    line = message.to_json()
    return line if message.checked else line[:-1] + ',"checked":false}'


def _label(message: Message, name: str) -> str:
    channel, sub_meter, _ = name.partition(":")
    if sub_meter:
        return _MEDIA.get(message.media.get(channel, 0), "sub-meter")
    return "-" if name[0].isdigit() else name
