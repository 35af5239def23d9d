import json

import pytest

from hanport import Decoder
from hanstick.cli import main
from hanstick.sim.encode import notification, obis, structure, telegram, text, u32
from meter_frames import (
    AIDON,
    APDU,
    AUTH_KEY,
    KEY,
    SAMPLES,
    blocks,
    ciphered,
    hdlc_segments,
    mbus_segments,
    push,
    read_capture,
    swiss,
)

KEYS = "--key", KEY.hex(), "--auth-key", AUTH_KEY.hex()
POWER = "1-0:1.7.0(1.234*kW)"


@pytest.fixture
def share(tmp_path, capsys):
    def run(content, *options, name="out"):
        given, out = tmp_path / "in", tmp_path / name
        given.write_bytes(content)
        status = main(["decode", str(given), "--anonymize", str(out), *options])
        return status, out.read_bytes() if out.exists() else None, capsys.readouterr().err

    return run


@pytest.mark.parametrize("name", SAMPLES)
def test_values_stay_and_ids_go_and_no_key_is_needed(share, name):
    (old,) = Decoder(KEY, AUTH_KEY).feed(SAMPLES[name])
    out = share(SAMPLES[name], *KEYS)[1]
    (new,) = Decoder().feed(out)
    assert (new.values, new.time, new.checked) == (old.values, old.time, old.checked)
    assert new.meter_type == old.meter_type
    assert old.meter_id is None or new.meter_id not in (None, old.meter_id)
    assert b"KAM\x01\x02" not in out


@pytest.mark.parametrize("split", [hdlc_segments, blocks, mbus_segments])
def test_id_that_spans_segments_is_replaced_in_the_same_frames(share, split):
    data = b"".join(split(notification(swiss(2300, 230, [400])), 11))
    out = share(data)[1]
    assert (len(out), Decoder().feed(out)[0].meter_id) == (len(data), "0000000000000001")


def test_every_id_of_a_telegram_goes(share):
    ids = ["1009089532", b"E0044007".hex(), b"G0039001".hex().upper(), "541448", "AB12345678"]
    codes = "0-0:96.1.1", "0-1:96.1.0", "0-1:96.1.2", "0-0:94.1.9"
    out = share(telegram("XMX5LG" + ids[0], [POWER, *map("{}({})".format, codes, ids[1:])]))[1]
    assert [old for old in ids if old.encode() in out] == []
    assert Decoder().feed(out)[0].values["power_import"].digits == 1234


def test_id_that_is_a_number_goes(share):
    data = push(structure(obis("1.1.0.0.1"), u32(12343400), obis("1.1.1.7.0"), u32(5)))
    assert Decoder().feed(share(data)[1])[0].meter_id == "1"


def test_damaged_frames_and_log_text_are_left_out(share):
    log = b"meter 7359990000000001\n" + (AIDON[:90] + AIDON).hex(" ").encode()
    assert share(log)[1] == share(AIDON)[1]


def test_bare_notification_gains_no_checksum(share):
    out = share(APDU)[1]
    assert len(out) == len(APDU)
    assert json.loads(read_capture(out)[0][0])["meter_id"] == "0000000000000001"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (SAMPLES["hdlc-ciphered"], "--key"),
        (AIDON + ciphered(APDU), "--key"),
        (AIDON.replace(b"6525", b"6526"), "does not match its checksum"),
        (telegram("ABC5 K8EG0412", [POWER, "0-0:96.1.0(K8EG0412)"]), "cannot be replaced"),
        (push(structure(obis("1.1.0.0.1"), text("1"))), "unknown list"),
    ],
    ids=["no-key", "partly-ciphered", "edited", "id-in-header", "unknown"],
)
def test_what_cannot_be_done_safely_is_refused_and_nothing_written(share, content, words):
    status, out, err = share(content)
    assert (status, out, words in err) == (1, None, True)


def test_capture_is_not_overwritten(share):
    assert share(AIDON, name="in")[:2] == (2, AIDON)
