"""`esp32`."""

from . import heap, lwip, system_heap

HEAP_DATA = 4


def free() -> int:
    heap.mem_alloc()
    lwip.serve()
    return system_heap.free()


def idf_heap_info(capabilities: int) -> "list[tuple[int, int, int, int]]":
    """For each region: its size, what is free, the largest block, and the least ever free."""
    left = free()
    return [(system_heap.figures["system_heap"], left, left, system_heap.least())]
