"""Name what went wrong on the network, in the words that `health` and the portal use."""

import errno

_CERTIFICATE = (
    ("future", "tls_clock"),
    ("trusted CA", "tls_wrong_ca"),
    ("expired", "tls_expired"),
    ("Common Name", "tls_wrong_name"),
)
_NUMBERS = {
    -2: "dns",
    -202: "dns",
    errno.ENOMEM: "out_of_memory",
    errno.ETIMEDOUT: "no_answer",
}


def cause(error: Exception, stage: str = "connect") -> str:
    """`stage` is how far the broker connection had come."""
    number = error.args[0] if error.args else None
    if type(error).__name__ == "MQTTException":
        return "login_refused" if number in (4, 5) else "rejected"
    if isinstance(error, MemoryError):
        return "out_of_memory"
    known = _NUMBERS.get(number) if isinstance(number, int) else None
    if stage == "connect":
        return "unreachable" if known in (None, "no_answer") else str(known)
    if known and known != "dns":
        return known
    if stage == "tls":
        for words, name in _CERTIFICATE:
            if words in str(error):
                return name
        return "tls_failed"
    return "not_mqtt" if stage == "login" else "connection_lost"
