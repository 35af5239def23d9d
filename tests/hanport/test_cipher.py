import pytest

from hanport import Decoder
from hanstick.sim.encode import LLC, hdlc
from meter_frames import (
    AIDON,
    APDU,
    AUTH_KEY,
    KEY,
    SWEDISH,
    SWEDISH_LINES,
    blocks,
    ciphered,
    cut,
    decode,
    mbus_segments,
    only,
    polish,
    readings,
)

BOTH = {"key": KEY, "auth_key": AUTH_KEY}
OTHER = bytes(16)
FRAMED = hdlc(LLC + ciphered(APDU))
STYRIAN = ciphered(SWEDISH)
UNTAGGED = b"".join(mbus_segments(ciphered(APDU, 0x20)))


@pytest.mark.parametrize("keys", [BOTH, {"key": KEY.hex()}], ids=["both-keys", "one-key"])
@pytest.mark.parametrize(
    ("data", "clear"),
    [
        (FRAMED, AIDON),
        (UNTAGGED, AIDON),
        (hdlc(LLC + ciphered(APDU, 0x10)), AIDON),
        (b"".join(blocks(ciphered(APDU))), AIDON),
        (STYRIAN, SWEDISH),
    ],
    ids=["hdlc", "untagged", "tag-only", "blocks", "styria"],
)
def test_ciphered_message_reads_like_the_clear_one(data, clear, keys):
    assert only(data, **keys).to_json() == only(clear).to_json()


@pytest.mark.parametrize("with_crc", [True, False])
def test_polish_header_in_clear_belongs_to_the_ciphered_rest(with_crc):
    header, gap, rest = SWEDISH.partition(b"\r\n\r\n")
    data = header + gap + ciphered(rest if with_crc else rest[: rest.index(b"!")])
    assert only(data, **BOTH).to_json() == only(SWEDISH).to_json()
    assert only(data, **BOTH).checked
    assert only(data, key=KEY).checked == with_crc


@pytest.mark.parametrize("data", [FRAMED, UNTAGGED, STYRIAN], ids=["hdlc", "untagged", "styria"])
def test_missing_key_and_wrong_key_are_told_apart(data):
    assert decode(data) == ([], {"no_key": 1})
    assert decode(data, key=OTHER) == ([], {"wrong_key": 1})
    assert decode(data, key=AUTH_KEY, auth_key=KEY) == ([], {"wrong_key": 1})


@pytest.mark.parametrize("data", [FRAMED, STYRIAN], ids=["hdlc", "styria"])
def test_wrong_authentication_key_withholds_the_message(data):
    assert decode(data, key=KEY, auth_key=OTHER) == ([], {"wrong_auth_key": 1})


def test_damaged_telegram_is_not_blamed_on_the_key():
    damaged = STYRIAN[:200] + bytes((STYRIAN[200] ^ 1,)) + STYRIAN[201:]
    assert decode(damaged, **BOTH) == ([], {"checksum": 1})


def test_list_without_any_checksum_needs_its_tag_verified():
    assert decode(ciphered(APDU), key=KEY) == ([], {"no_auth_key": 1})
    assert readings(only(ciphered(APDU), **BOTH)) == readings(only(AIDON))


def test_verified_nonsense_is_malformed_and_not_a_wrong_key():
    assert decode(hdlc(LLC + ciphered(b"nonsense")), **BOTH) == ([], {"malformed": 1})


@pytest.mark.parametrize("size", [1, 7, 4096])
def test_polish_frame_without_a_system_title_is_opened_and_verified(size):
    decoder = Decoder(**BOTH)
    data = polish(SWEDISH_LINES) * 2
    messages = [message for piece in cut(data, size) for message in decoder.feed(piece)]
    assert [readings(message) for message in messages] == [readings(only(SWEDISH))] * 2
    assert (decoder.errors, messages[0].checked) == ({}, True)


def test_polish_frame_names_a_missing_or_wrong_key_and_withholds_damage():
    data = polish(SWEDISH_LINES)
    assert decode(data) == ([], {"no_key": 1})
    assert decode(data, key=OTHER) == ([], {"wrong_key": 1})
    assert not only(data, key=KEY).checked
    for at in range(17, len(data) - 7, 5):
        assert decode(data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :], **BOTH)[0] == []


def test_message_that_a_log_has_deciphered_in_place_needs_no_key():
    sealed = ciphered(APDU)
    opened = sealed[: -12 - len(APDU)] + APDU + sealed[-12:]
    assert readings(only(hdlc(LLC + opened))) == readings(only(AIDON))
    assert decode(opened) == ([], {"no_key": 1})  # nothing would guard it
