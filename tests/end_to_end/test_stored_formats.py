"""What a released version stored must open whole in every later one. Never regenerate the files."""

import json

import pytest

import released
from books import true_hours
from conftest import ROOT
from hanstick import bundle
from hanstick.sim import image
from hanstick.sim.household import Household
from hanstick.sim.meters import Meter
from rig import PASSWORD, START, WIFI, Rig, slot_files, wait_for

FORMAT_1 = ROOT / "tests/data/format-1"
BACKUP = json.loads((FORMAT_1 / "backup.json").read_bytes())


@pytest.fixture
def rig(tmp_path):
    stored = [path for path in FORMAT_1.glob("data/**/*") if path.is_file()]
    files = {path.relative_to(FORMAT_1).as_posix(): path.read_bytes() for path in stored}
    image.install(tmp_path / "flash.bin", bundle.flash_files(slot_files()) | files)
    with Rig(tmp_path, None, "aidon", start=START + 5 * 3600 - 110) as running:
        running.meter.home = Household(START)
        yield running


def test_settings_password_and_ledger_of_format_1_open_and_go_on(rig):
    def get(name):
        return json.loads(rig.request("GET", f"/api/{name}", password="owner chose this")[2])

    rig.play(130, 10)
    assert get("backup?secrets=1")["settings"].items() >= BACKUP["settings"].items()
    hours = [(row["energy_import"], row["estimated"]) for row in get("history")["rows"]]
    assert hours[:4] == [(970, False), (845, True), (825, True), (1290, False)]
    assert [estimated for _, estimated in hours[4:]] == [False]
    assert get("peaks") == {"discarded": ["2027-02-25T14:00:00Z"]}


def test_backup_of_format_1_restores(make_rig):
    rig = make_rig()
    rig.api("backup", BACKUP, "POST")
    assert rig.api("backup?secrets=1")["settings"].items() >= BACKUP["settings"].items()


def test_estimate_goes_on_from_the_counters_of_format_1(rig):
    rig.play(20, 10)
    status = json.loads(rig.request("GET", "/api/status", password="owner chose this")[2])
    for name in "energy_import", "energy_export":
        assert status["estimate"][name] == pytest.approx(status["energy"][name], abs=2000)


@pytest.mark.parametrize("make", ["aidon", "p1"])
@pytest.mark.parametrize("commit", released.COMMITS)
def test_released_version_goes_on_after_a_rollback_and_hands_the_books_back(tmp_path, make, commit):
    files = released.flash_files(commit) | {
        f"b/{path}": data for path, data in slot_files().items()
    }
    settings = WIFI | {"stick_password": PASSWORD, "line": Meter(make, None).line}
    image.install(tmp_path / "flash.bin", files | {"boot.json": b'{"slot": "b"}'}, settings)

    def hours():
        """The released versions do not say how much of an hour is guessed."""
        return [row | {"guessed": None} for row in rig.api("history")["rows"]]

    def play_to(seconds):
        while rig.time < START + seconds:
            rig.step(10 if (rig.time + 60) % 3600 < 120 else 60)
        return hours()

    def start_slot(slot):
        rig.stick.run(
            f"f = open('/boot.json', 'w'); f.write('{json.dumps({'slot': slot})}'); f.close()"
        )
        rig.power_cycle()
        wait_for(lambda: rig.stick.uart)
        assert (rig.health()["version"] == bundle.version_of(slot_files())) == (slot == "b")

    with Rig(tmp_path, None, make, start=START - 60, memory="psram") as rig:
        rig.meter.padding = 0
        wait_for(lambda: rig.api("status")["time"])
        play_to(3000)
        rig.play(1200, 60, b"")  # which makes two hours estimated, with a share that is a guess
        by_new = play_to(2 * 3600 + 1500)
        estimate = rig.api("status")["estimate"]["energy_import"]
        start_slot("a")
        assert hours() == by_new
        by_old = play_to(4 * 3600 + 2400)
        assert len(by_old) == len(by_new) + 2
        start_slot("b")
        assert play_to(4 * 3600 + 2520) == by_old
        while "energy_import" not in (resumed := rig.api("status")["estimate"]):
            assert len(play_to(rig.time - START + 60)) == len(by_old)  # within that hour
        assert resumed["energy_import"] > estimate
        rows = play_to(6 * 3600 + 60)[-6:]
        status = rig.api("status")

    assert [row["start"][11:13] for row in rows] == ["11", "12", "13", "14", "15", "16"]
    drawn, true = [row["energy_import"] for row in rows], true_hours("2027-02-25T11:00:00", 6)
    in_doubt = 3 if commit == released.FIRST else 2  # which does not know the open hour's start
    assert [row["estimated"] for row in rows] == [hour < in_doubt for hour in range(6)]
    assert drawn[2:] == pytest.approx(true[2:], abs=11)
    assert sum(drawn) == pytest.approx(sum(true), abs=11)
    counter = rig.meter.home.counters[0]
    assert status["estimate"]["energy_import"] == pytest.approx(counter, abs=30)
