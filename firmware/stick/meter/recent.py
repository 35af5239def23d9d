"""The latest raw bytes from the meter."""

from .port import Port


def pieces(port: Port) -> list[bytes]:
    """Oldest first."""
    laps, oldest = divmod(port.received, len(port.recent))
    ring = memoryview(port.recent)
    parts = ring[oldest:] if laps else b"", ring[:oldest]
    return [bytes(part[at : at + 512]) for part in parts for at in range(0, len(part), 512)]
