"""History and identity go from one stick to the next."""

import itertools
import json

import pytest

import released
from hanstick.sim import history, image
from rig import PASSWORD, START, WIFI, Rig, slot_files, wait_for

TOKEN = "read_" + "0" * 32


@pytest.mark.parametrize(
    ("span", "least"),
    [("from=2026-10-01&to=2026-10-31", 740), pytest.param("", 9400, marks=pytest.mark.slow)],
    ids=["a-month", "thirteen-months"],
)
def test_history_moves_hour_for_hour_while_readings_go_on(make_rig, broker, tmp_path, span, least):
    home, files = history.live_through("p1", START + 600)
    (tmp_path / "old").mkdir()
    with Rig(tmp_path / "old", None, files=files, start=START + 600) as old:
        hours, months = (
            old.api(f"history?period={one}&{span}")["rows"] for one in ("hour", "month")
        )
    new = make_rig(start=START + 700, settings={"read_token": TOKEN})
    new.meter.home = home
    new.online()
    days = [list(day) for _, day in itertools.groupby(hours, lambda row: row["local"][:10])]
    assert len(hours) > least and max(map(len, days)) == 25
    mark = len(broker.messages)
    for day in days[::2] + days[1::2][::-1]:
        assert new.api("history", {"rows": day}, "POST")["added"] == len(day)
        new.step(1)
    assert new.api("history?period=hour")["rows"] == hours
    assert new.api("history?period=month")["rows"] == months
    wait_for(lambda: len(broker.all("live", mark)) >= len(days))
    assert broker.all("hour") == [] and new.stick.resets == [1]

    body = json.dumps({"rows": max(days, key=len)}, indent=2).encode()
    assert json.loads(new.request("POST", "/api/history", body)[2])["kept"] == 25
    assert new.request("POST", "/api/history", body, TOKEN)[0] == 403
    assert new.request("POST", "/api/history.csv", body)[0] == 405
    assert "rows" in new.api("history", {"rows": 5}, "POST", expect=400)["error"]


def test_new_stick_takes_over_the_topics_and_entities_of_the_old(make_rig, broker):
    rig = make_rig().online()
    # A stick that connects before it hears the meter first sends a discovery without the model.
    rig.play_until(lambda: "power_import" in broker.last("config").get("cmps", ()))
    own, before = rig.api("status")["id"], broker.last("config")
    mark = len(broker.messages)
    rig.api("settings", {"mqtt_id": "0123456789ab"})
    rig.play_until(lambda: broker.last("config") and broker.last("config") != before, 120, 2)
    wanted = json.loads(json.dumps(before).replace(own, "0123456789ab"))
    after = broker.last("config")
    assert after["dev"] == wanted["dev"]
    assert all(after["cmps"][name] == one for name, one in wanted["cmps"].items())
    topics = {message[0]: message[1] for message in broker.messages[mark:]}
    assert topics[f"homeassistant/device/hanstick-{own}/config"] == b""
    assert topics["hanstick/0123456789ab/status"] == b"online"


def test_latest_release_has_all_measured_hours_after_a_rollback(tmp_path):
    home, ledger = history.live_through("p1", START + 600)
    files = released.flash_files(released.LATEST) | {"boot.json": b'{"slot": "b"}'}
    files |= {f"b/{path}": data for path, data in slot_files().items()}
    image.install(tmp_path / "flash.bin", files | ledger, WIFI | {"stick_password": PASSWORD})
    with Rig(tmp_path, None, start=START + 600, memory="psram") as rig:

        def start_slot(slot):
            rig.stick.run(f"with open('/boot.json', 'w') as f: f.write('{{\"slot\": \"{slot}\"}}')")
            rig.power_cycle()
            return rig.api("history?period=hour&from=2027-02-20")["rows"]

        own = start_slot("b")
        sent = [row | {"energy_import": 7, "estimated": False} for row in own[-12:]]
        guesses = sum(row["estimated"] for row in own[-12:])
        assert rig.api("history", {"rows": sent}, "POST")["replaced"] == guesses > 0
        joined = start_slot("b")
        assert start_slot("a") == own != joined
        assert start_slot("b") == joined
