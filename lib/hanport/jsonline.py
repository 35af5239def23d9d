"""A message as one line of JSON, with every number exact."""

import json

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Mapping
    from typing import Protocol

    class _Message(Protocol):
        @property
        def values(self) -> Mapping[str, tuple[str, int, int, str]]: ...

        def to_json(self) -> str: ...


def dumps(message: "_Message") -> str:
    return message.to_json()


def compose(message: "_Message", decimal: "Callable[[int, int], str]") -> str:
    """The work of `Message.to_json`, kept here so that a board need not load it."""
    head = ""
    for field in ["format", "list_id", "meter_id", "meter_type", "time"]:
        head += '"%s":%s,' % (field, json.dumps(getattr(message, field)))
    values = []
    for name, (obis, digits, exponent, unit) in message.values.items():
        value = decimal(digits, exponent)
        values.append('"%s":{"obis":"%s","value":%s,"unit":"%s"}' % (name, obis, value, unit))
    return '{%s"values":{%s}}' % (head, ",".join(values))
