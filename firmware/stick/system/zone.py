"""Local time in Europe. Everything else in the firmware counts UTC seconds since 1970."""

import time

EPOCH = 946684800 if time.gmtime(0)[0] == 2000 else 0  # the board counts from 2000
OFFSETS = {"UTC": 0, "WET": 0, "CET": 3600, "EET": 7200}


def fields(seconds: int) -> tuple[int, ...]:
    """Year, month, day, hour, minute, second, and the weekday from Monday as 0."""
    return tuple(time.gmtime(seconds - EPOCH))[:7]


def iso(utc: int) -> str:
    return "%04d-%02d-%02dT%02d:%02d:%02dZ" % fields(utc)[:6]


def midnight(year: int, month: int, day: int) -> int:
    if month < 3:
        year, month = year - 1, month + 12
    leap_days = year // 4 - year // 100 + year // 400
    return (365 * year + leap_days + (153 * month - 457) // 5 + day - 719469) * 86400


def offset(utc: int, zone: str) -> int:
    """Summer time runs from 01:00 UTC on the last Sunday of March to that of October."""
    _, month, day, _, _, _, weekday = fields(utc - 3600)
    past_last_sunday = day - (weekday + 1) % 7 >= 25
    summer = 3 < month < 10 or month == (3 if past_last_sunday else 10)
    return OFFSETS[zone] + (3600 if summer and zone != "UTC" else 0)


def local(utc: int, zone: str) -> tuple[int, ...]:
    return fields(utc + offset(utc, zone))


def from_meter(stamp: str, summer: bool | None, zone: str, near: int) -> int:
    """UTC for a meter's clock. Of autumn's two 02:30s, it is the one closer to `near`."""
    year, month, day = [int(part) for part in stamp[:10].split("-")]
    hour, minute, second = [int(part) for part in stamp[11:].split(":")]
    utc = midnight(year, month, day) + (hour * 60 + minute) * 60 + second - OFFSETS[zone]
    if summer is None:
        summer = offset(utc - 3600, zone) > OFFSETS[zone]
        if summer and offset(utc, zone) == OFFSETS[zone]:
            summer = near < utc - 1800
    return utc - 3600 if summer else utc
