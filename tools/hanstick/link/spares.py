"""Names that cost no heap because they are in ROM, and that are safe to give another meaning."""

import builtins
import errno
import itertools
import keyword
import re
from collections.abc import Iterator

from . import rom

# What MicroPython or a frozen module gives a meaning to, on objects that we make or subclass.
_RESERVED = {
    "the compiler": "const micropython native viper bytecode execfile self _",
    "streams": "read readinto readline readlines write flush close ioctl seek tell fileno",
    "sockets": "send sendall recv connect setblocking settimeout wrap_socket",
    "block devices": "readblocks writeblocks mount umount",
    "generators and exceptions": "throw pend_throw args value errno",
    "tuples": "count index",
    "asyncio": """
        coro data state ph_key done cancel waiting push peek pop remove wait set clear is_set
        acquire release locked s e out_buf drain wait_closed aclose awrite awritestr readexactly
        get_extra_info task asend
    """,
    "umqtt": """
        client_id sock server port ssl ssl_params pid cb user pswd keepalive lw_topic lw_msg lw_qos
        lw_retain _send_str _recv_len set_callback set_last_will disconnect ping publish subscribe
        wait_msg check_msg
    """,
    "error messages": "bound_method dict_view NoneType",
}


def stands_out(name: str) -> bool:
    """Whether a name cannot be taken for a word of a message."""
    return bool(re.search(r"[_\d]", name))


def _is_safe(name: str) -> bool:
    return (
        name.isidentifier()
        and not keyword.iskeyword(name)
        and not name.startswith("__")
        and not name.endswith(("Error", "Exception"))
        and not hasattr(builtins, name)
        and not hasattr(errno, name)
    )


def spares(taken: set[str]) -> Iterator[str]:
    """The best first. When the ROM has no more, they are made up."""
    taken = taken.union(*map(str.split, _RESERVED.values()), ("exit", "help"))
    free = sorted(filter(_is_safe, rom.everywhere() - taken), key=lambda n: (not stands_out(n), n))
    made_up = (f"_{number}" for number in itertools.count())
    return itertools.chain(free, (name for name in made_up if name not in taken))
