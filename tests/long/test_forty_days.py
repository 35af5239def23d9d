"""Forty days of the built firmware, with a list from the meter every minute and a half.

They cross two months' ends and the start of summer time.
"""

import random
from collections import defaultdict
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from hanstick.sim.household import Household
from hanstick.sim.meters import MAKES
from rig import START, UNBOOKED

pytestmark = pytest.mark.slow
HOURS, STEP = 40 * 24, 90
OUTAGE = range(30 * 24, 32 * 24)  # of the broker, across the change to summer time
COUNTERS = ("1.8.0", "2.8.0", "3.8.0", "4.8.0")
LIMITS = (2, 5, 10, 15, 20, 25, 50, 75, 100)


def true_tariff(now):
    """The mean and the step, from the household itself and the tz database."""
    home, days = Household(START), defaultdict(float)
    month = datetime.fromtimestamp(now, ZoneInfo("Europe/Oslo")).month
    for start in range(START, now - 3600, 3600):
        before = home.counters[0]
        home.advance(start + 3600)
        local = datetime.fromtimestamp(start, ZoneInfo("Europe/Oslo"))
        if local.month == month:
            days[local.day] = max(days[local.day], home.counters[0] - before)
    highest = sorted(days.values())[-3:]
    mean = sum(highest) / len(highest)
    return mean, 1 + sum(mean >= 1000 * limit for limit in LIMITS)


@pytest.mark.parametrize("make", MAKES)
def test_ledger_broker_and_tariff_agree_with_the_meter(make_rig, broker, proxy, make):
    rig = make_rig(make, start=START - 200, settings={"mqtt_port": proxy.port}).online()
    rig.time = START + 10 - STEP
    chance, previous, happened = random.Random(make), None, defaultdict(int)
    for hour in range(HOURS + 1):
        proxy.mode = "drop" if hour in OUTAGE else "pass"
        fault = chance.choice(["lost", "repeated", "zero", "reboot", *[None] * 36])
        fault = fault if 1 < hour < HOURS - 2 else None
        happened[fault] += 1
        values = rig.meter.read(rig.time + STEP)
        frame = rig.meter.encode(rig.time + STEP, values)
        zero = rig.meter.encode(rig.time + STEP, values | dict.fromkeys(COUNTERS, 0))
        rig.step(STEP, {"lost": b"", "repeated": previous, "zero": zero}.get(fault, frame))
        previous = frame
        if hour == HOURS:
            break
        reboot_at = chance.randrange(1, 40) if fault == "reboot" else None
        for step in range(1, 3600 // STEP):
            if step == reboot_at:
                rig.power_cycle()
            rig.step(STEP)
        if hour in (82, 825, HOURS - 1):  # the last hours of February and March, and the end
            tariff, (mean, step) = broker.last("tariff"), true_tariff(rig.time)
            assert tariff["step"] == step
            assert tariff["mean"] == pytest.approx(mean, rel=0.03)
    assert min(happened.values()) > 10

    last = f"{datetime.fromtimestamp(START + 3600 * (HOURS - 1), UTC):%Y-%m-%dT%H:%M:%SZ}"
    rig.play_until(lambda: broker.last("hour")["start"] == last)
    rows = rig.api("history")["rows"]
    assert len([row for row in rows if row["start"] >= "2027-02-25T11"]) == HOURS
    columns = "start", "energy_import", "energy_export", "estimated"
    delivered = {tuple(hour[key] for key in columns) for hour in broker.all("hour")}
    assert delivered == {tuple(row[key] for key in columns) for row in rows}
    resolution = 10 if make in ("aidon", "kamstrup") else 1
    first, still_open = broker.all("energy")[0], [rig.value(UNBOOKED % n) for n in (0, 1)]
    for side, name in enumerate(("energy_import", "energy_export")):
        meter = int(values[COUNTERS[side]] / resolution) * resolution
        if make == "p1":
            meter = int(rig.meter.home.counters[side])
        assert sum(row[name] for row in rows) + still_open[side] == meter - first[name] > 0
        estimates = [each[name] for each in broker.all("estimate") if name in each]
        assert estimates == sorted(estimates)
        assert estimates[0] >= first[name]
        # Power that is read every 90 seconds can have led it this far ahead.
        assert estimates[-1] == pytest.approx(meter, abs=250)
    assert set(rig.stick.resets) == {1}
    estimated = sum(row["estimated"] for row in rows)
    print(f"{make}: {len(rows)} hours, {estimated} estimated, faults {dict(happened)}")
