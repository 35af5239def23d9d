import socket

import pytest

import released
from hanstick import boards, bundle
from hanstick.sim import image
from hanstick.sim.ports import free_port
from rig import PASSWORD, WIFI, slot_files, wait_for
from versions import version

INTERRUPTED = "it was interrupted"


def update(rig, files):
    rig.api("update", bundle.pack(files), "POST")
    rig.play_until(lambda: len(rig.stick.resets) > 1)


def test_update_takes_over_and_is_kept_once_it_has_proved_itself(make_rig):
    rig = make_rig(settings={"fuse": 25}).online()
    update(rig, version("2.0"))
    assert rig.api("status")["update_on_trial"]
    rig.api("update", bundle.pack(version("3.0")), "POST", 409)
    rig.play_until(lambda: not rig.api("status")["update_on_trial"], every=5)
    rig.play(400, 20)
    rig.power_cycle()
    assert (rig.health()["version"], rig.api("settings")["fuse"]) == ("2.0", 25)
    assert rig.stick.resets == [1, 2, 1]


def on_release(make_rig, broker, tmp_path, commit):
    chosen = {"mqtt_host": "broker.test", "mqtt_port": broker.port, "stick_password": PASSWORD}
    image.install(
        tmp_path / "flash.bin", released.flash_files(commit), WIFI | chosen | {"fuse": 25}
    )
    # With less than PSRAM, the first release dies of any upload.
    rig = make_rig(memory="psram" if commit == released.FIRST else "esp32").online()
    rig.play(2 * 3600, 60)
    return rig


@pytest.mark.parametrize("commit", released.COMMITS)
def test_released_stick_takes_this_bundle_and_keeps_settings_and_history(
    make_rig, broker, tmp_path, commit
):
    rig = on_release(make_rig, broker, tmp_path, commit)
    settings, history = rig.api("backup?secrets=1")["settings"], rig.api("history")["rows"]
    assert len(history) == 2
    update(rig, slot_files())
    rig.play_until(lambda: not rig.api("status")["update_on_trial"], every=5)
    assert rig.health()["version"] == bundle.version_of(slot_files())
    assert rig.health()["reset_cause"] == "restart"
    assert rig.api("backup?secrets=1")["settings"].items() >= settings.items()
    rig.play(3600, 60)
    rows = rig.api("history")["rows"]
    assert (rows[:2], len(rows), rows[2]["estimated"]) == (history, 3, False)


@pytest.mark.parametrize("commit", released.COMMITS)
def test_released_stick_comes_back_whole_when_the_trial_is_cut(make_rig, broker, tmp_path, commit):
    rig = on_release(make_rig, broker, tmp_path, commit)
    before = rig.health()["version"], rig.api("history")
    update(rig, slot_files())
    rig.api("settings", {"fuse": 32})
    rig.power_cycle()
    assert (rig.health()["version"], rig.api("history")) == before
    assert (rig.api("status")["rolled_back"], rig.api("settings")["fuse"]) == (INTERRUPTED, 32)


def press_the_button(rig):
    rig.stick.change(grounded=[0])
    rig.play(7)
    rig.stick.change(grounded=[])


@pytest.mark.parametrize(
    "owner",
    [
        lambda rig: rig.api("settings", {"mqtt_host": ""}),
        lambda rig: rig.api("settings", {"mqtt_port": free_port()}),
        lambda rig: rig.api("restart", method="POST"),
        press_the_button,
    ],
    ids=["no broker", "wrong broker", "restart", "button"],
)
def test_good_update_stays_whatever_the_owner_does_during_its_trial(make_rig, owner):
    rig = make_rig().online()
    update(rig, version("2.0"))
    rig.play(5)
    owner(rig)
    rig.play(10)
    rig.play(400, 10)
    status = rig.api("status")
    assert (status["health"]["version"], status["update_on_trial"]) == ("2.0", False)


@pytest.mark.parametrize("damage", ["", "[]", '{"slot": "c"}'])
def test_damaged_boot_file_is_reported_and_mended(make_rig, damage):
    rig = make_rig().online()
    assert "storage_fault" not in rig.health()
    rig.stick.run(f"with open('/boot.json', 'w') as f: f.write({damage!r})")
    rig.power_cycle()
    assert rig.health()["storage_fault"] == "boot_restored"
    rig.power_cycle()
    assert "storage_fault" not in rig.health()


def flipped(data, at):
    return data[:at] + bytes((data[at] ^ 1,)) + data[at + 1 :]


def test_truncated_altered_and_foreign_bundles_are_refused_with_a_cause(make_rig):
    rig, files = make_rig(), version("2.0")
    good = bundle.pack(files)
    refused = [
        (b"", "not a hanstick bundle"),
        (b"PK\x03\x04" + bytes(5000), "not a hanstick bundle"),
        *[(good[:size], "truncated") for size in (40, 500, len(good) // 2, len(good) - 1)],
        *[
            (flipped(good, at), "altered")
            for at in (20, 25, 50, 120, 300, len(good) // 2, len(good) - 1)
        ],
        (good + b"\n", "altered"),
        (bundle.pack(bundle.slot_files(boards.load("pow"))), "for pow"),
        (bundle.pack(files, micropython=[9, 0]), "MicroPython"),
        (bundle.pack(files, mpy=7), "MicroPython"),
        (bundle.pack(files, micropython=7), "manifest"),
        (bundle.pack({"about.json": files["about.json"]}), "no app"),
        *[
            (bundle.pack({path: b"x"} | files), "path")
            for path in ("../data/settings.json", "/main.py", "a/../../b", "a\\b", "a b")
        ],
    ]
    for data, cause in refused:
        assert cause in rig.api("update", data, "POST", 400)["error"]
    with socket.create_connection(("127.0.0.1", rig.stick.port)) as broken:
        head = f"POST /api/update HTTP/1.1\r\nAuthorization: Bearer {PASSWORD}\r\n"
        broken.sendall(f"{head}Content-Length: {len(good)}\r\n\r\n".encode() + good[:30_000])
        broken.shutdown(socket.SHUT_WR)
        assert b"truncated" in broken.makefile("rb").read()
    assert "b" not in rig.stick.run("import os\nresult = os.listdir('/')")
    rig.power_cycle()
    assert rig.health()["version"] == bundle.version_of(slot_files())


OFFLINE = """
from ..net.worker import Failed
async def connect(*_): raise Failed(OSError(104))
"""


@pytest.mark.parametrize(
    ("modules", "why"),
    [
        ({"app": "raise ValueError('broken release')"}, "broken release"),
        ({"net/ntp": "async def ask(*_): raise KeyError('in a task')"}, "in a task"),
        ({"app": "while True: pass"}, "hung"),
        ({"mqtt/connecting": OFFLINE}, "did not rejoin the network"),
    ],
)
def test_bad_version_is_rolled_back_and_the_portal_says_why(make_rig, modules, why):
    rig = make_rig(speed=15).online()
    update(rig, version("2.0", **modules))
    if "mqtt/connecting" in modules:
        rig.api("settings", {"fuse": 25})  # which has nothing to do with the broker
        rig.play(300, 20)
    wait_for(lambda: len(rig.stick.resets) == 3, 60)
    status = rig.api("status")
    assert why in status["rolled_back"]
    assert status["health"]["version"] == bundle.version_of(slot_files())
