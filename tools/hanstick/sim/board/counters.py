"""What the simulated board counts. A test may set a count to 0 to measure from there."""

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
