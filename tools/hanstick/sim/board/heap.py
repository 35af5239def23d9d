"""The chip's Python heap, in the chip's bytes.

Ballast leaves the firmware as much of the interpreter's heap as the chip can have without harm, so
an allocation fails here where the chip would grow its heap once too often. The growths before that
are only booked against the system heap, when the use is seen to have passed the areas so far.
"""

import gc

from . import counters, system_heap, world
from .counters import counts
from .system_heap import figures

_PERCENT = figures["percent"]
_PER_MILLE = 1024  # an area's size with its tables, against what it holds
_LEAST_AREA = 2048
_WEIGHT = 1024
_ballast: "list[bytearray]" = []
_own = 0  # the simulator's bytes, ballast included
_per_weight = _per_socket = 0
_room = figures["first_area"]  # in all areas
_limit = figures["python_heap"]
_peak: "int | None" = None
_next_look = 1 << 60  # not before the start


def start(firmware: int, per_socket: int) -> None:
    """All that is live is the simulator's, but for `firmware` bytes."""
    global _own, _per_weight, _per_socket, _next_look
    _per_socket = per_socket
    firmware += figures["python_at_start"] * 100 // _PERCENT
    _ballast.append(bytearray(_WEIGHT))
    gc.collect()
    before = gc.mem_alloc()
    _ballast.append(bytearray(_WEIGHT))
    _per_weight = gc.mem_alloc() - before
    _own = gc.mem_alloc() - firmware
    _trim()
    if not _ballast:
        raise RuntimeError("the simulator has outgrown its share of the heap; see sim/memory.py")
    gc.collect()
    _own = gc.mem_alloc() - firmware
    counters.disown(0)
    _next_look = 0


def _trim() -> None:
    global _own
    wanted = gc.mem_alloc() + gc.mem_free() - _limit * 100 // _PERCENT
    while _own < wanted:
        _ballast.append(bytearray(_WEIGHT))
        _own += _per_weight
    while _own - _per_weight >= wanted and _ballast:
        _ballast.pop()
        _own -= _per_weight


def _used() -> int:
    return (gc.mem_alloc() - _own - _per_socket * counts["sockets"]) * _PERCENT // 100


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
        _trim()
        gc.collect()
    if overflow:
        print("simulator: the Python heap overflowed, and took", size, "bytes of system heap")
        world.tell(overflow=True)
    return True


def catch_up() -> None:
    """Collect and grow as the chip would have had to by now."""
    if _room < _limit and _used() > _room:
        if gc.isenabled():
            gc.collect()
        while _room < _limit and _used() > _room and _grow(0):
            pass


def look() -> None:
    """For where the firmware may be deep in a job. It is cheap until a mark may be passed."""
    global _peak, _next_look
    if counters.requested() < _next_look:
        return
    catch_up()
    margin = _room - _used() if _room < _limit else _limit
    if _peak is not None:
        now = live()
        _peak = max(_peak, now)
        margin = min(margin, _peak - now)
    # Rounding to blocks can double what is asked for.
    _next_look = counters.requested() + max(margin * 50 // _PERCENT, 256)


def ran_out(error: MemoryError) -> None:
    """Grow as the chip would have instead, unless the error was raised by hand."""
    message = error.args[0] if error.args else None
    if not (isinstance(message, str) and message.startswith("memory allocation failed")):
        return
    needed = 0
    try:
        needed = int(message.split()[-2]) * _PERCENT // 100
    except (MemoryError, ValueError):
        pass  # there is not even room to read the size
    while _room < _limit and _grow(needed):
        pass
    _grow(needed)


def live() -> int:
    gc.collect()
    return _used()


def watch_peak() -> None:
    """Start from now. It takes extra collections, which make the heap fragment less."""
    global _peak, _next_look
    _peak, _next_look = live(), 0


def peak() -> int:
    if _peak is None:
        raise ValueError("call watch_peak() first")
    return _peak


def allocated() -> int:
    return counters.requested() * _PERCENT // 100


def largest_block() -> int:
    gc.collect()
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
    catch_up()
    gc.collect()


def mem_alloc() -> int:
    catch_up()
    return _used()


def mem_free() -> int:
    catch_up()
    return max(0, _room - _used()) + system_heap.free()


def threshold(amount: "int | None" = None) -> "int | None":
    if amount is None:
        return max(-1, gc.threshold() * _PERCENT // 100)
    gc.threshold(amount * 100 // _PERCENT)
    return None
