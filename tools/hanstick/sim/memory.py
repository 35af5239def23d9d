"""The memory of the simulated chips, in the bytes of a 32-bit chip.

The figures are those of stock MicroPython 1.28 in a chip emulator. PSRAM's are merely ample.
"""

from dataclasses import dataclass

# The simulated board's own objects, and room for the Python heap's fatal growth.
_SIMULATOR = 290_000


@dataclass(frozen=True)
class Memory:
    first_area: int  # of the Python heap, which then doubles
    python_heap: int  # as far as it can double without harm
    system_heap: int  # free when main.py starts
    python_at_start: int = 3300  # the interpreter's own, the mount and umqtt's classes
    wifi: int = 38_750  # the driver, from its first use
    joined: int = 6100
    access_point: int = 3600
    area: int = 2050  # besides what a further area of the Python heap takes itself
    thread: int = 360  # besides its stack
    uart: int = 1930  # besides its ring
    socket: int = 400
    closed_socket: int = 210  # for two minutes
    segment: int = 1600  # a sent one until it is acknowledged, however little it carries
    outgoing: int = 180  # a packet in the driver, besides its data
    incoming: int = 1760  # a packet until it is read, however little it carries
    hears_again: int = 5000  # free, after a packet has found no room: what is left is in fragments
    raises_below: int = 200  # with less free, poll and WLAN calls raise
    tls: int = 28_000
    tls_handshake: int = 34_000
    acknowledge_ms: int = 20
    # Sizes on the chip against those in the 64-bit interpreter, for what cannot be weighed.
    percent: int = 68  # of the usual mix of objects and buffers, which will fill the free room
    garbage_percent: int = 60  # of what is allocated for a telegram

    @property
    def interpreter_heap(self) -> int:
        return _SIMULATOR + self.python_heap * 100 // self.percent


MEMORIES = {
    "esp32": Memory(first_area=56_000, python_heap=112_000, system_heap=139_300),
    # With 4 kB less of Python heap, to show a margin.
    "esp32-tight": Memory(first_area=54_000, python_heap=108_000, system_heap=137_250),
    "esp32c3": Memory(
        first_area=64_000, python_heap=128_000, system_heap=157_300, wifi=40_850, area=0
    ),
    "psram": Memory(first_area=64_000, python_heap=256_000, system_heap=4_200_000),
}
