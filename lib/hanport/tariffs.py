"""The total of the tariff registers, for meters that send none."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .message import Message


def add_total(message: "Message", name: str) -> None:
    """Add `name` as the sum of name_t1, name_t2 and so on, if no tariff can be missing."""
    first = message.values[name + "_t1"]
    group = first.obis[:-1]
    sent = total = 0
    exponent = first.exponent
    for code in message.unread:
        # Without a checksum, any line that made no sense may have been a tariff.
        if group in code or not message.checked:
            return
    for part in message.values.values():
        if part.obis.startswith(group):
            sent += 1
            exponent = min(exponent, part.exponent)
    for tariff in range(1, sent + 1):
        register = message.values.get("%s_t%d" % (name, tariff))
        if not register:
            return
        total += register.digits * 10 ** (register.exponent - exponent)
    if sent > 1:
        message.add(group + "0", total, exponent, first.unit)
