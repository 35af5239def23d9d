from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from books import utc
from stick.system import zone

NOW = utc("2027-05-01T12:00:00")


@pytest.mark.parametrize(
    ("name", "city"),
    [("CET", "Europe/Oslo"), ("EET", "Europe/Helsinki"), ("WET", "Europe/Lisbon"), ("UTC", "UTC")],
)
def test_local_time_agrees_with_the_tz_database_and_converts_back(name, city):
    for time in range(utc("2026-01-01T00:30:00"), utc("2033-01-01T00:00:00"), 3600):
        local = datetime.fromtimestamp(time, ZoneInfo(city))
        assert zone.local(time, name) == tuple(local.timetuple())[:7]
        if local.month in (2, 3, 10) and local.day > 24:
            assert zone.from_meter(local.isoformat()[:19], None, name, time + 20) == time


def test_a_telegrams_letter_decides_on_summer_time():
    assert zone.from_meter("2027-05-01T13:00:00", False, "CET", 0) == NOW
    assert zone.from_meter("2027-05-01T14:00:00", True, "CET", 0) == NOW
