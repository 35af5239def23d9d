"""The chip's Python heap, in the chip's bytes.

What is in use is weighed by `census`. Ballast leaves as much of the interpreter's heap free as the
chip would have, so an allocation fails here where the chip would grow its heap once too often. The
growths before that are only booked against the system heap, when the use is seen to have passed
the areas so far.
"""

import gc

from . import counters, system_heap, world
from .counters import counts
from .system_heap import figures

_PERCENT = figures["percent"]
_GARBAGE_PERCENT = figures["garbage_percent"]
_PER_MILLE = 1024  # an area's size with its tables, against what it holds
_LEAST_AREA = 2048
_WEIGHT = 256  # bytes of this interpreter: a tuple of 30
_SLACK = 3 * _WEIGHT  # by which the ballast may be off before it is trimmed
_ballast: "list[object]" = [None] * 800  # places for weights, so that the list never moves
_weights = 0
_own = 0  # the simulator's share of the census, ballast included
_per_weight = _per_socket = 0
_room = figures["first_area"]  # in all areas
_limit = figures["python_heap"]
_peak: "int | None" = None
_next_look = 1 << 60  # not before the start

try:
    from census import chip_bytes  # type: ignore[import-not-found]
except SyntaxError:  # MicroPython makes no machine code for this processor

    def chip_bytes() -> int:
        return gc.mem_alloc() * _PERCENT // 100


def weigh() -> int:
    """All that is live, the simulator's objects too."""
    gc.collect()
    return chip_bytes()


def start(firmware: int, per_socket: int) -> None:
    """All that is live is the simulator's, but for `firmware` bytes."""
    global _own, _per_weight, _per_socket, _next_look
    _per_socket = per_socket
    firmware += figures["python_at_start"]
    before = weigh()
    _ballast[-1] = (None,) * 30
    _per_weight = weigh() - before
    _own = weigh() - firmware
    _trim(firmware)
    if not _weights:
        raise RuntimeError("the simulator has outgrown its share of the heap; see sim/memory.py")
    _own = weigh() - firmware
    counters.disown(0)
    _next_look = 0


def _trim(used: int) -> None:
    """Call after a collection. What is free is scaled, since it is not known what will fill it."""
    global _weights, _own
    excess = gc.mem_free() - max(0, _limit - used) * 100 // _PERCENT
    if abs(excess) < _SLACK:
        return
    since = counters.requested()
    try:
        while excess >= _WEIGHT:
            _ballast[_weights] = (None,) * 30
            _weights += 1
            _own, excess = _own + _per_weight, excess - _WEIGHT
    except MemoryError:
        pass  # what is free is in smaller pieces
    while excess < 0 and _weights:
        _weights -= 1
        _ballast[_weights] = None
        _own, excess = _own - _per_weight, excess + _WEIGHT
    gc.collect()
    counters.disown(since)


def _used() -> int:
    return chip_bytes() - _own - _per_socket * counts["sockets"]


def _grow(needed: int) -> bool:
    """As gc_try_add_heap: double the heap, or take the largest block if that is smaller."""
    global _room, _limit
    doubling = _room * _PER_MILLE // 1000
    size = min(doubling, system_heap.free())
    if size < needed + _LEAST_AREA:
        return False
    system_heap.take(min(size + figures["area"], system_heap.free()))
    overflow = _room >= _limit
    _room += _room if size == doubling else size * 1000 // _PER_MILLE
    if overflow or size < doubling:
        _limit = _room
        gc.collect()
        _trim(_used())
    if overflow:
        print("simulator: the Python heap overflowed, and took", size, "bytes of system heap")
        world.tell(overflow=True)
    return True


def live() -> int:
    """Collect, and grow as the chip would have had to by now."""
    global _peak
    gc.collect()
    used = _used()
    if _peak is not None:
        _peak = max(_peak, used)
    while used > min(_room, _limit) and _grow(0):
        pass
    _trim(used)
    return used


def mem_alloc() -> int:
    used = _used()
    return live() if used > min(_room, _limit) and gc.isenabled() else used


def look() -> None:
    """For where the firmware may be deep in a job. It is cheap until a mark may be passed."""
    global _next_look
    if counters.requested() < _next_look:
        return
    used = mem_alloc()
    if _peak is not None and used > _peak:
        used = live()
    _next_look = counters.requested() + max(min(_room, _limit, _peak or _limit) - used, 256)


def ran_out(error: MemoryError) -> None:
    """Grow as the chip would have instead, unless the error was raised by hand."""
    message = error.args[0] if error.args else None
    if not (isinstance(message, str) and message.startswith("memory allocation failed")):
        return
    needed = 0
    try:
        needed = int(message.split()[-2])
    except (MemoryError, ValueError):
        pass  # there is not even room to read the size
    while _room < _limit and _grow(needed):
        pass
    _grow(needed)


def watch_peak() -> None:
    """Start from now. It takes extra collections, which make the heap fragment less."""
    global _peak, _next_look
    _peak, _next_look = live(), 0


def peak() -> int:
    if _peak is None:
        raise ValueError("call watch_peak() first")
    return _peak


def allocated() -> int:
    return counters.requested() * _GARBAGE_PERCENT // 100


def largest_block() -> int:
    live()
    since, low, high = counters.requested(), 0, gc.mem_free()
    while high - low > 256:
        middle = (low + high) // 2
        try:
            ([None] * (middle // 8)).clear()  # which frees it, whatever still points there
            low = middle
        except MemoryError:
            high = middle
    counters.disown(since)
    return low * _PERCENT // 100


def collect() -> None:
    live()


def mem_free() -> int:
    used = mem_alloc()
    return max(0, _room - used) + system_heap.free()


def threshold(amount: "int | None" = None) -> "int | None":
    if amount is None:
        return max(-1, gc.threshold() * _GARBAGE_PERCENT // 100)
    gc.threshold(amount * 100 // _GARBAGE_PERCENT)
    return None
