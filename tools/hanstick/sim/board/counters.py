"""What the simulated board counts. A test may set a count to 0 to measure from there."""

from micropython import mem_total

counts = {
    "files": 0,  # opened for writing
    "operations": 0,  # flash writes and erases
    "erases": 0,
    "reads": 0,  # calls of the flash's readblocks
    "longest_turn": 0,  # the most reads between two polls of the asyncio loop
    "wakeups": 0,  # times that the loop ran a task
    "sockets": 0,
    "most_sockets": 0,
}
_disowned = 0


def requested() -> int:
    """The bytes that the firmware has asked this interpreter for so far."""
    return mem_total() - _disowned


def disown(since: int) -> None:
    """What has been asked for `since` that value of `requested` was the simulator's."""
    global _disowned
    _disowned += requested() - since
