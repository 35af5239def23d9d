"""`_thread`, under the simulator's GIL."""

import _thread

from . import heap, system_heap, world

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

get_ident = _thread.get_ident
main_thread = get_ident()
_stack = [5 * 1024]


class Lock:
    def __init__(self) -> None:
        self._real = _thread.allocate_lock()
        self._awaited = False
        self.locked = self._real.locked

    def acquire(self, blocking: int = 1) -> bool:
        if self._real.acquire(0):
            return True
        if blocking:
            self._awaited, world.busy_until, world.stirred = True, 0, True
            world.unlocked(self._real.acquire, 1)
            self._awaited = False
        return bool(blocking)

    def release(self) -> None:
        if self._awaited:
            world.busy_until, world.stirred = world.real_ms() + world.HOLD_MS, True
        self._real.release()

    def __enter__(self) -> None:
        self.acquire()

    def __exit__(self, *_: object) -> None:
        self.release()


allocate_lock = Lock


def stack_size(size: int = 0) -> int:
    before, _stack[0] = _stack[0], max(size or 5 * 1024, 4 * 1024)
    return before


def start_new_thread(function: "Callable[..., object]", arguments: "tuple[object, ...]") -> None:
    heap.mem_alloc()
    step = 4096 if _stack[0] >= 65536 else 1  # to which the chip's allocator rounds up
    size = -(-_stack[0] // step) * step + system_heap.figures["thread"]
    if not system_heap.take(size):
        raise OSError("can't create thread")

    def run() -> None:
        with world.gil:
            try:
                function(*arguments)
            finally:
                system_heap.give(size)
                world.busy_until, world.stirred = 0, True

    # Frames are twice as large here; the rest is for the stand-ins and the port's own margin.
    _thread.stack_size(2 * _stack[0] + 8192 + 16384)
    world.busy_until, world.stirred = world.real_ms() + world.HOLD_MS, True
    _thread.start_new_thread(run, ())
