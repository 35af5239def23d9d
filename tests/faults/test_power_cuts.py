"""The power cut at every flash write in turn, each followed by a real start of the firmware.

The writes of one undisturbed run are recorded. The flash after a cut is those before it, plus
none or half of the one under way.
"""

import pytest

from hanstick import bundle
from rig import START, UNBOOKED, Rig, slot_files
from versions import version

pytestmark = pytest.mark.slow
SHARES = 4


@pytest.fixture
def rig(make_rig, tmp_path):
    running = make_rig(start=START - 300, settings={"fuse": 25}, journal=str(tmp_path / "journal"))
    running.online().play(3960, 60)
    return running


def sticks_after_each_cut(rig, folder, action, share=0, shares=1):
    flash = bytearray(rig.flash.read_bytes())
    rig.stick.change(journalling=True)
    action()
    rig.stick.power_off()
    journal, at, count = (folder / "journal").read_bytes(), 0, 0
    (folder / "cut").mkdir()
    while True:
        address, size = (
            int.from_bytes(journal[at : at + 4]),
            int.from_bytes(journal[at + 4 : at + 6]),
        )
        data = journal[at + 6 : at + 6 + size] or b"\xff" * 4096
        last = at >= len(journal)
        for done in (b"",) if last else (b"", data[: len(data) // 2]):
            if last or count % shares == share:
                (folder / "cut/flash.bin").write_bytes(
                    flash[:address] + done + flash[address + len(done) :]
                )
                with Rig(folder / "cut", None, start=rig.time, router=False) as after:
                    after.meter.home.counters = list(rig.meter.home.counters)
                    after.meter.home.time = rig.meter.home.time
                    yield after
        if last:
            break
        flash[address : address + len(data)] = data
        at, count = at + 6 + size, count + 1
    assert flash == rig.flash.read_bytes()  # so the journal missed no write
    print(f"{count} flash writes")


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
def test_firmware_update(rig, tmp_path, share):
    def update():
        rig.api("update", bundle.pack(version("2.0")), "POST")
        rig.play_until(lambda: len(rig.stick.resets) == 2)
        rig.play_until(lambda: not rig.api("status")["update_on_trial"], every=5)

    settings, history = rig.api("backup?secrets=1"), rig.api("history")
    versions = set()
    for after in sticks_after_each_cut(rig, tmp_path, update, share, SHARES):
        versions.add(after.health()["version"])
        assert (after.api("backup?secrets=1"), after.api("history")) == (settings, history)
        assert after.stick.resets == [1]
    assert versions == {bundle.version_of(slot_files()), "2.0"}
