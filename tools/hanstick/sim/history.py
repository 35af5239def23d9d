"""A past for the demo: thirteen months of hours, kept by the firmware's own code."""

import tempfile
from collections.abc import Coroutine
from pathlib import Path
from typing import Any

from hanport import Decoder
from hanstick.bundle import Files
from hanstick.sim.household import Household
from hanstick.sim.meters import Meter
from stick.books import records
from stick.books.keeper import Books
from stick.meter.live import Live
from stick.system import settings, witnesses
from stick.system.clock import Clock
from stick.system.faults import Faults

_DAYS = 395
_ESTIMATED = (7, 8, 200, 201)  # hours ago; so that the charts show what those look like


def finish(coroutine: Coroutine[Any, Any, Any]) -> Any:
    """The result of a job of the firmware's that waits for nothing but its turn."""
    try:
        while True:
            coroutine.send(None)
    except StopIteration as stop:
        return stop.value


def live_through(make: str, now: float) -> tuple[Household, Files]:
    """The household as it is `now`, and the ledger files of a stick that has watched it."""
    recent = int(now // 3600 - 2) * 3600
    home = Household(recent - _DAYS * 86400)
    faults, live = Faults(), Live()
    clock = Clock(faults)
    with tempfile.TemporaryDirectory() as folder:
        books = Books(folder, settings.defaults(), clock, live, faults)
        for hour in range(int(home.time) // 3600, recent // 3600):
            before = [int(wh) for wh in home.counters]
            home.advance(hour * 3600 + 3600, stride=600)
            drawn, fed = (int(home.counters[side]) - before[side] for side in (0, 1))
            records.add(books.ledger, hour, drawn, fed, recent // 3600 - hour in _ESTIMATED)
        books.save_soon()
        finish(books.work())
        # The last hours go through the meter, which leaves the open hour and the chart as well.
        meter, decoder = Meter(make, home), Decoder()
        witnesses.offer(clock, recent - 10, "ntp")
        for time in range(recent, int(now), 10):
            clock.advance(10_000)
            for message in decoder.feed(meter.frame(time)):
                books.take(message, live.take(message))
                live.plot(time, books.tally.net_watts() or 0)
            finish(books.work())
        books.outbox.acknowledge(books.ledger.count - 1)
        finish(books.work())
        return home, {f"data/ledger/{f.name}": f.read_bytes() for f in Path(folder).iterdir()}
