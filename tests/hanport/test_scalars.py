import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hanport import decimal
from hanport.axdr import flatten
from hanstick.sim.encode import clock, obis, structure, u32
from meter_frames import WHEN, only, push, readings


@pytest.mark.parametrize(("tag", "letter", "width"), [(23, "f", 32), (24, "d", 64)])
@given(data=st.data())
def test_float_becomes_a_decimal_that_maps_back_to_it(tag, letter, width, data):
    value = data.draw(st.floats(2**-30, 2**40, width=width)) * data.draw(st.sampled_from((1, -1)))
    (leaf,) = flatten(struct.pack(">B" + letter, tag, value), 0)
    assert struct.pack(letter, float(decimal(*leaf))) == struct.pack(letter, value)


@pytest.mark.parametrize(
    ("value", "shown"), [(230.1, "230.1 V"), (0.0, "0 V"), (float("nan"), None), (1e38, None)]
)
def test_float_is_short_and_nonsense_is_absent(value, shown):
    voltage = obis("1.0.32.7.0"), b"\x17" + struct.pack(">f", value)
    message = only(push(structure(*voltage, obis("1.0.1.7.0"), u32(5))))
    assert readings(message).get("voltage_l1") == shown


def test_bcd_bit_string_date_and_time_keep_the_rest_aligned():
    data = structure(b"\x0d\x42", b"\x04\x09\xff\x80", b"\x1a12345", b"\x1b1234", u32(7))
    assert flatten(data, 0) == [None, 42, None, b"12345", b"1234", 7]


def test_clock_may_come_as_a_date_time():
    body = structure(obis("0.0.1.0.0"), b"\x19" + clock(WHEN), obis("1.0.1.7.0"), u32(5))
    assert only(push(body)).time == "2026-01-05T14:00:10"
