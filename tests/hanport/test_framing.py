import random
import tracemalloc

import pytest

from hanport import Decoder
from hanport.framing import MAX_SIZE
from hanstick.sim.encode import LLC, hdlc, telegram
from meter_frames import (
    AIDON,
    APDU,
    STAR,
    SWEDISH,
    WITHOUT_CRC,
    aidon_power,
    cut,
    decode,
    only,
    readings,
)


@pytest.mark.parametrize("addresses", ["2b2113", "01020110", "ceff0313", "020406090204060913"])
def test_addresses_of_any_length_are_accepted(addresses):
    assert only(hdlc(LLC + APDU, bytes.fromhex(addresses))).to_json() == only(AIDON).to_json()


@pytest.mark.parametrize("watts", [0x7E, 0x7EA0, 0x7D5D, 0x0A210D0A])
def test_flag_and_escape_bytes_are_plain_data(watts):
    assert readings(only(aidon_power(watts))) == {"power_import": f"{watts} W"}


def test_neighbours_may_share_a_flag():
    assert len(decode(AIDON[:-1] + AIDON)[0]) == 2


def test_frame_swallowed_by_a_cut_one_comes_without_delay():
    messages, errors = decode(AIDON[:30] + aidon_power(5))
    assert ([readings(m) for m in messages], errors) == (
        [{"power_import": "5 W"}],
        {"truncated": 1},
    )


def test_formats_are_told_apart_in_one_stream():
    messages, errors = decode(AIDON + SWEDISH + AIDON + WITHOUT_CRC)
    assert ([m.format for m in messages], errors) == (["dlms", "p1", "dlms", "p1"], {})


def test_leading_tail_is_not_counted_but_an_abandoned_telegram_is():
    assert decode(SWEDISH[300:] + SWEDISH)[1] == {}
    messages, errors = decode(SWEDISH[:300] + SWEDISH)
    assert (len(messages), errors) == (1, {"truncated": 1})


@pytest.mark.parametrize("header", ["KAM5", "NWA-WARMTELINK", "Ene5\\XS210 ESMR 5.0", "AB:5 x/y"])
def test_little_is_asked_of_a_header(header):
    assert only(telegram(header, ["1-0:1.7.0(1*W)"])).meter_type == header


def test_crc_is_compared_as_a_number():
    telegrams = (telegram("ABC5", [f"1-0:1.7.0({watts}*W)"]) for watts in range(999))
    body, crc = next(t for t in telegrams if b"!0" in t and t[-3:-2].isalpha()).split(b"!0")
    assert only(body + b"!" + crc.lower()).checked


def test_telegram_without_crc_is_marked_unchecked():
    assert (only(SWEDISH).checked, only(WITHOUT_CRC).checked) == (True, False)


def test_meter_known_to_send_a_crc_cannot_do_without():
    messages, errors = decode(SWEDISH + SWEDISH[:-6].replace(b"230.1", b"930.1") + b"\r\n")
    assert (len(messages), errors) == (1, {"checksum": 1})


def test_garbled_star_header_is_restored_only_if_the_crc_agrees():
    garbled = bytes.fromhex("b9ea75eacd") + STAR[5:]
    assert only(garbled).to_json() == only(STAR).to_json()
    assert decode(garbled.replace(b"405", b"406")) == ([], {"checksum": 1})


@pytest.mark.parametrize("chunk", [1, 5000])
@pytest.mark.parametrize(("extra", "wanted"), [(0, (2, {})), (1, (1, {"too_long": 1}))])
def test_telegram_size_limit_is_exact(chunk, extra, wanted):
    def build(padding):
        return telegram("ABC5", ["1-0:1.7.0(1*W)", f"0-0:96.13.0({'0' * padding})"])

    data = build(MAX_SIZE + extra - build(0).index(b"!") - 1) + SWEDISH
    decoder = Decoder()
    messages = [message for piece in cut(data, chunk) for message in decoder.feed(piece)]
    assert (len(messages), decoder.errors) == wanted


@pytest.mark.parametrize(
    "unit",
    [b"\x7e\xa7", b"/", b"/ABC5\r\n", AIDON[:9], b"\xdb\x08AAAAAAAA\x82\x0f\x00\x30", None],
    ids=["flags", "slashes", "headers", "frame-starts", "cipher-starts", "noise"],
)
def test_hostile_stream_leaves_memory_flat_and_the_next_frame_readable(unit):
    decoder = Decoder()
    piece = (unit * 1000)[: 1000 // len(unit) * len(unit)] if unit else None
    noise = random.Random(1)
    for _ in range(40):
        assert decoder.feed(piece or noise.randbytes(1000)) == []
    tracemalloc.start()
    for _ in range(12):
        decoder.feed(piece or noise.randbytes(1000))
    kept = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert kept < 2 * MAX_SIZE
    assert len(decoder.feed(AIDON)) == 1


@pytest.mark.parametrize("data", [AIDON, SWEDISH], ids=["list", "telegram"])
def test_caller_may_reuse_its_buffer_between_chunks(data):
    decoder, buffer, messages = Decoder(), bytearray(100), []
    for piece in cut(data, 100):
        buffer[: len(piece)] = piece
        messages += decoder.feed(memoryview(buffer)[: len(piece)])
    assert [message.to_json() for message in messages] == [only(data).to_json()]
