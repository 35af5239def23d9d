"""ESP-IDF's heap, as one region that never fragments. Only the sums are kept."""

from . import world

figures: "dict[str, int]" = world.facts["memory"]
_used = 0
_deaf = False
_least = figures["system_heap"]


def free() -> int:
    global _least
    left = max(0, figures["system_heap"] - _used - world.facts["leak"])
    _least = min(_least, left)
    return left


def least() -> int:
    free()
    return _least


def take(size: int) -> bool:
    global _used
    if size > free():
        return False
    _used += size
    free()
    return True


def give(size: int) -> None:
    global _used
    _used -= size


def borrow(size: int) -> None:
    """Take as much of it as there is, for a moment."""
    size = min(size, free())
    take(size)
    give(size)


def for_packets() -> int:
    """The last crumbs are too small for those."""
    return max(0, free() - figures["raises_below"])


def deaf() -> bool:
    """Whether the driver lacks room for a packet, even for an acknowledgement that frees more."""
    global _deaf
    _deaf = for_packets() < figures["hears_again" if _deaf else "incoming"]
    return _deaf


def exhausted() -> bool:
    return free() < figures["raises_below"]


class Share:
    """What one part holds."""

    def __init__(self) -> None:
        self._size = 0

    def resize(self, size: int) -> bool:
        """If there is no room for more, it stays as it was."""
        if not take(size - self._size):
            return False
        self._size = size
        return True
