"""The firmware's bookkeeping on CPython, fed by a simulated meter.

Encoding and decoding cost many times what the books do. So a list goes as a real frame around each
full hour and whenever its shape changes, and otherwise as the latest one with fresh numbers.
"""

import copy
import json
from datetime import datetime, timedelta

from hanport import Decoder, Reading
from hanstick.sim.history import finish
from hanstick.sim.household import Household
from hanstick.sim.meters import Meter
from stick.books import keeper, opening, records
from stick.meter.live import Live
from stick.mqtt.reports import Reports
from stick.system import settings, witnesses
from stick.system.clock import Clock
from stick.system.faults import Faults

_FRESH = (
    ("power_import", "1.7.0", "W", round),
    ("power_export", "2.7.0", "W", round),
    ("energy_import", "1.8.0", "Wh", int),
    ("energy_export", "2.8.0", "Wh", int),
)


def utc(text):
    return int(datetime.fromisoformat(text + "Z").timestamp())


class Books:
    def __init__(self, folder, make="aidon", start="2027-02-10T09:59:00", ntp=True, **changes):
        self.folder, self.ntp = str(folder), ntp
        self.time = utc(start)
        self.settings = settings.defaults() | changes
        self.meter = Meter(make, Household(self.time - 10))
        self.published = []
        self.boot()

    def boot(self, after=0):
        """A power cut of so many seconds, which saves nothing first."""
        self.time += after
        self.faults, self.live = Faults(), Live()
        self.clock = Clock(self.faults)
        self.keeper = keeper.Books(self.folder, self.settings, self.clock, self.live, self.faults)
        opening.restore(self.keeper, self.live, self.clock)
        self.reports = Reports(
            None, None, self.live, self.keeper, None, self.settings, self.clock, self.faults
        )
        self._configure()
        if self.ntp:
            witnesses.offer(self.clock, self.time, "ntp")
        elif self.ntp is not None:  # None leaves it yet to answer
            self.faults.note("clock", "ntp_silent")

    def _configure(self):
        self._found = self.keeper.tally.found
        self.decoder = Decoder(scales=self._found, ratio=self.settings["ratio"])
        self._shape = self._decoded = None

    def run(self, seconds, tamper=None):
        """`tamper(time, values)` gives other values, a whole frame, or None to send nothing."""
        for _ in range(seconds // 10):
            values = self.meter.read(self.time + 10)
            sent = tamper(self.time + 10, values) if tamper else values
            self.step(10, self._messages(self.time + 10, sent))
        return self

    def _messages(self, time, sent):
        if not isinstance(sent, dict):
            return self.decoder.feed(sent or b"")
        meter = self.meter
        shape = len(sent), meter.serial, meter.wires, meter.clock_error, time // 3600
        if shape != self._shape:
            messages = self.decoder.feed(meter.encode(time, sent))
            self._shape, self._decoded = (shape, (time, messages[0])) if messages else (None, None)
            return messages
        then, message = self._decoded[0], copy.copy(self._decoded[1])
        message.values = {
            name: Reading(code, whole(sent[code]) * self.settings["ratio"], 0, unit)
            for name, code, unit, whole in _FRESH
            if code in sent
        }
        if message.time:
            stamp = datetime.fromisoformat(message.time) + timedelta(seconds=time - then)
            message.time = stamp.isoformat()
        return [message]

    def run_to(self, when, tamper=None):
        return self.run(utc(when) - self.time, tamper)

    def step(self, seconds, messages):
        self.time += seconds
        self.clock.advance(1000 * seconds)
        for message in messages:
            if self.keeper.take(message, self.live.take(message)):
                self.published.append(json.loads(self.reports.energy()))
        self.keeper.watch()
        if self.keeper.due:
            self.work()
        if self._found != self.keeper.tally.found:
            self._configure()

    def work(self):
        finish(self.keeper.work())

    def save(self):
        self.keeper.save_soon()
        self.work()

    def fill(self, first, hours):
        """Store these hours, each as Wh in, Wh out and whether it is estimated."""
        for number, hour in enumerate(hours, first):
            records.add(self.keeper.ledger, number, *hour)
        self.save()

    def tariff(self):
        self.keeper.check_month()
        self.work()
        return json.loads(self.reports.tariff())

    def hours(self):
        return list(records.read(self.keeper.ledger, 0))

    def unbooked(self, side=0):
        """What the counter has gained that is in no hour yet."""
        track = self.keeper.tally.tracks[side]
        return track.reading.wh - track.booked

    def counters(self, name="energy_import"):
        return [payload[name] for payload in self.published if name in payload]


def true_hours(start, count):
    """The household's import in each of so many hours from a full hour on."""
    home, result = Household(utc(start)), []
    for _ in range(count):
        before = home.counters[0]
        home.advance(home.time + 3600)
        result.append(home.counters[0] - before)
    return result
