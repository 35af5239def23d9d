import pytest

from books import utc
from hanport import Message
from stick.books.meter_clock import MeterClock
from stick.system import witnesses
from stick.system.clock import Clock
from stick.system.faults import Faults

NOW = utc("2027-05-01T12:00:00")


def running(source):
    clock = Clock(Faults())
    witnesses.offer(clock, NOW - 900, source)
    clock.advance(900_000)
    return clock


def test_ntp_overrules_the_meter_at_once():
    clock = running("meter")
    assert witnesses.offer(clock, NOW + 3600, "ntp")
    assert not witnesses.offer(clock, NOW, "meter")
    assert (clock.now(), clock.uptime) == (NOW + 3600, 900)


@pytest.mark.parametrize("source", ["ntp", "meter"])
def test_single_wild_answer_moves_nothing(source):
    clock = running(source)
    for wild in 10**7, -(10**7), 0, 10**7:
        witnesses.offer(clock, NOW + wild, source)
    assert clock.now() == NOW


def test_ntp_jump_loses_to_a_meter_that_agrees_with_the_running_clock():
    clock = running("ntp")
    message = Message("dlms")
    message.time = "2027-05-01T14:00:03"
    MeterClock(clock).read(message, "CET")
    for _ in range(20):
        assert not witnesses.offer(clock, clock.now() + 10**7, "ntp")
        clock.advance(3_600_000)


def test_meter_takes_over_when_ntp_has_been_silent_for_a_day():
    clock = running("ntp")
    clock.advance(86_401_500)
    assert witnesses.offer(clock, NOW + 86_431, "meter")
    assert clock.source == "meter"
