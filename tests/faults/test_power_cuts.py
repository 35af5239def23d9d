"""The power cut at every flash write in turn, each followed by a real start of the firmware.

The writes of one undisturbed run are recorded. The flash after a cut is those before it, plus
none or half of the one under way. Of an update's writes a sample is cut, unless `--whole` is given.
"""

import random
import struct

import pytest

from hanstick import bundle
from rig import START, UNBOOKED, Rig, slot_files
from versions import version

pytestmark = pytest.mark.slow
SHARES = 4
STRETCH, LAST = 8, 32  # writes


@pytest.fixture
def rig(make_rig, tmp_path):
    running = make_rig(start=START - 300, settings={"fuse": 25}, journal=str(tmp_path / "journal"))
    running.online().play(3960, 60)
    return running


def writes_in(journal):
    """The address and the data of each. An erase is a write of a blank block."""
    at = 0
    while at < len(journal):
        address, size = struct.unpack_from(">IH", journal, at)
        yield address, journal[at + 6 : at + 6 + size] or b"\xff" * 4096
        at += 6 + size


def sample(count):
    """One write in each stretch, and all of the last ones, which switch slots and end the trial."""
    chance, body = random.Random(0), range(count - LAST)
    stretches = (body[at : at + STRETCH] for at in body[::STRETCH])
    return [*map(chance.choice, stretches), *range(len(body), count)]


def sticks_after_each_cut(rig, folder, action, choose=range):
    """`choose(count)` gives the numbers of the writes to cut. The last stick has had them all."""

    def started(image):
        (folder / "cut/flash.bin").unlink(missing_ok=True)  # overwriting waits for the disk
        (folder / "cut/flash.bin").write_bytes(image)
        with Rig(folder / "cut", None, start=rig.time, router=False) as after:
            after.meter.home.counters = list(rig.meter.home.counters)
            after.meter.home.time = rig.meter.home.time
            yield after

    flash = bytearray(rig.flash.read_bytes())
    rig.stick.change(journalling=True)
    action()
    rig.stick.power_off()
    writes = list(writes_in((folder / "journal").read_bytes()))
    chosen = set(choose(len(writes)))
    (folder / "cut").mkdir()
    for number, (address, data) in enumerate(writes):
        if number in chosen:
            for done in b"", data[: len(data) // 2]:
                yield from started(flash[:address] + done + flash[address + len(done) :])
        flash[address : address + len(data)] = data
    yield from started(flash)
    assert flash == rig.flash.read_bytes()  # so the journal missed no write
    print(f"{len(chosen)} of {len(writes)} flash writes")


def test_settings_change(rig, tmp_path):
    old, history = rig.api("backup?secrets=1")["settings"], rig.api("history")
    changes = {"fuse": 35, "time_zone": "CET", "tariff_peaks": 5}
    outcomes = []
    for after in sticks_after_each_cut(rig, tmp_path, lambda: rig.api("settings", changes)):
        settings = after.api("backup?secrets=1")["settings"]
        assert settings in (old, old | changes)
        assert after.api("history") == history
        outcomes.append(settings != old)
    assert outcomes == sorted(outcomes)
    assert set(outcomes) == {False, True}


def test_import(rig, tmp_path):
    def day(date, wh):
        starts = [f"2027-02-{date}T{hour:02}:00:00Z" for hour in range(0, 24, 2)]
        return {"rows": [{"start": one, "energy_import": wh, "estimated": True} for one in starts]}

    rig.api("history", day(21, 500), "POST")
    old, outcomes = rig.api("history")["rows"], []
    rows = {"rows": day(20, 700)["rows"] + day(21, 600)["rows"][:3]}  # all on one page
    for after in sticks_after_each_cut(rig, tmp_path, lambda: rig.api("history", rows, "POST")):
        found = after.api("history")["rows"]
        assert "storage_fault" not in after.health()
        outcomes.append(found != old)
        assert found == old or (len(found), found[15:]) == (len(old) + 12, old[3:])
        again = after.api("history", rows, "POST")
        assert again["kept"] == (15 if outcomes[-1] else 0)
    assert outcomes == sorted(outcomes) and set(outcomes) == {False, True}


def test_ledger_update(rig, tmp_path, broker):
    rig.play(3360, 60)
    stored, first = rig.api("history")["rows"], broker.all("energy")[0]["energy_import"]
    outcomes = set()
    for after in sticks_after_each_cut(rig, tmp_path, lambda: rig.play(240, 60)):
        outcomes.add(len(after.api("history")["rows"]) - len(stored))
        after.play(150, 10)
        rows = after.api("history")["rows"]
        assert rows[:-1] == stored
        booked = sum(row["energy_import"] for row in rows) + after.value(UNBOOKED % 0)
        assert booked == int(after.meter.home.counters[0]) - first
    assert outcomes == {0, 1}


@pytest.mark.parametrize("share", range(SHARES))
def test_firmware_update(rig, tmp_path, share, whole):
    def choose(count):
        return (range if whole else sample)(count)[share::SHARES]

    def update():
        rig.api("update", bundle.pack(version("2.0")), "POST")
        rig.play_until(lambda: len(rig.stick.resets) == 2)
        rig.play_until(lambda: not rig.api("status")["update_on_trial"], every=5)

    settings, history = rig.api("backup?secrets=1"), rig.api("history")
    versions = set()
    for after in sticks_after_each_cut(rig, tmp_path, update, choose):
        versions.add(after.health()["version"])
        assert (after.api("backup?secrets=1"), after.api("history")) == (settings, history)
        assert after.stick.resets == [1]
    assert versions == {bundle.version_of(slot_files()), "2.0"}
