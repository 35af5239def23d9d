"""The memory of the simulated chips, in the bytes of a 32-bit chip."""

from dataclasses import dataclass

# What an object takes on the chip, in hundredths of what it takes in the 64-bit interpreter.
PERCENT = 68
# The simulated board's own objects, and room for the Python heap's fatal growth.
_SIMULATOR = 290_000


@dataclass(frozen=True)
class Memory:
    first_area: int  # of the Python heap, which then doubles
    python_heap: int  # as far as it can double without harm
    system_heap: int  # free when main.py starts
    wifi: int  # the driver, from its first use
    joined: int = 5700
    access_point: int = 4000
    thread: int = 400  # besides its stack
    uart: int = 800  # besides its ring
    socket: int = 600
    closed_socket: int = 200  # for two minutes
    segment: int = 1600  # a sent one until it is acknowledged, however little it carries
    packet: int = 250  # in the driver, besides its data
    tls: int = 28_000
    tls_handshake: int = 34_000
    deaf_below: int = 1900  # with less free, nothing is received
    raises_below: int = 200  # and with less than this, poll and WLAN calls raise
    acknowledge_ms: int = 20
    percent: int = PERCENT

    @property
    def interpreter_heap(self) -> int:
        return _SIMULATOR + self.python_heap * 100 // self.percent


MEMORIES = {
    "esp32": Memory(first_area=56_000, python_heap=112_000, system_heap=139_000, wifi=42_000),
    "esp32c3": Memory(first_area=64_000, python_heap=128_000, system_heap=151_000, wifi=42_000),
    "psram": Memory(first_area=64_000, python_heap=256_000, system_heap=4_200_000, wifi=42_000),
}
