import json

import pytest

from rig import PASSWORD, WIFI, wait_for

SECRETS = {"mqtt_password": "hush-mqtt", "key": "ab" * 16, "auth_key": "cd" * 16}


def login(rig, password=PASSWORD):
    status, headers, _ = rig.request("POST", "/api/login", {"password": password}, None)
    return headers["Set-Cookie"] if status == 200 else status


def test_nothing_under_api_answers_a_stranger(make_rig):
    rig = make_rig()
    names = "live status history history.csv settings backup update capture networks nonsense"
    for name in names.split():
        for method in "GET", "PUT", "POST":
            status, _, body = rig.request(method, f"/api/{name}", None, None, Cookie="hanstick=")
            assert (status, list(json.loads(body))) == (401, ["error"])
    for path in "/../data/settings.json", "/%2e%2e/about.json", "//api/live":
        assert rig.request("GET", path, password=None)[0] == 404


def test_cookie_works_is_safe_from_other_sites_and_ends_with_a_new_password(make_rig):
    rig = make_rig()
    cookie = login(rig)
    assert {"HttpOnly", "SameSite=Strict"} <= set(cookie.split("; "))

    def put(body, **headers):
        jar = "other=1; " + cookie.split(";")[0]
        return rig.request("PUT", "/api/settings", body, None, Cookie=jar, **headers)[0]

    assert put({"fuse": 25}, Origin=f"http://127.0.0.1:{rig.stick.port}") == 200
    assert [put({"fuse": 35}, Origin=site) for site in ("http://elsewhere.test", "null")] == [
        403
    ] * 2
    assert rig.api("settings", {"password": "nytt påssord"})["fuse"] == 25
    assert put({"fuse": 35}) == login(rig) == 401
    assert rig.request("GET", "/api/live", password="nytt påssord")[0] == 200
    assert "nytt påssord".encode() not in rig.flash.read_bytes()


def test_wrong_guesses_are_slowed_down(make_rig):
    rig = make_rig()
    guesses = 0
    for _ in range(40):
        guesses += login(rig, "guess") == 401
        guesses += rig.request("GET", "/api/live", password="guess")[0] == 401
        rig.step(3, b"")
    assert guesses <= 18
    rig.step(65, b"")
    assert login(rig).startswith("hanstick=")


def test_secrets_are_only_in_a_backup_that_asks_for_them(make_rig, broker):
    rig = make_rig(settings=SECRETS).online()
    shown = [rig.api(name) for name in ("settings", "status", "backup")]
    shown = repr([shown, list(rig.stick.log), broker.messages])
    secrets = [*SECRETS.values(), WIFI["wifi_password"]]
    assert [secret for secret in [*secrets, PASSWORD] if secret in shown] == []
    backup = repr(rig.api("backup?secrets=1"))
    assert all(secret in backup for secret in secrets)
    assert PASSWORD not in backup


def test_backup_round_trip_keeps_unknown_keys_and_the_portals_password(make_rig):
    rig = make_rig(settings=SECRETS | {"ratio": 40, "from_the_future": [1]})
    backup = rig.api("backup?secrets=1")
    rig.api("settings", {"ratio": 1, "key": "", "tariff_preset": "sweden_winter"})
    rig.api("backup", "\ufeff".encode() + json.dumps(backup, indent=2).encode(), "POST")
    rig.power_cycle()
    assert rig.api("backup?secrets=1") == backup
    assert "backup" in rig.api("backup", {"fuse": 25}, "POST", 400)["error"]


def test_one_bad_setting_changes_nothing(make_rig):
    rig = make_rig()
    before = rig.api("settings")
    for field, bad in (
        ("ratio", "x"),
        ("mqtt_ca", "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----"),
    ):
        assert rig.api("settings", {"fuse": 25, field: bad}, expect=400)["field"] == field
    assert rig.api("settings", before) == before


def test_the_fullest_settings_can_be_sent_back_as_they_were_shown(make_rig):
    rig = make_rig()
    steps, holidays = [*range(1000, 21000, 1000)], [f"easter+{n}" for n in range(40)]
    shown = rig.api("settings", {"tariff_steps": steps, "tariff_holidays": holidays})
    assert rig.api("settings", shown) == shown


@pytest.mark.parametrize(("seconds", "resets"), [(2, False), (7, True), (60, False)])
def test_long_press_resets_password_and_network_and_keeps_the_rest(make_rig, seconds, resets):
    rig = make_rig(settings={"fuse": 25}).online()
    rig.play(3720, 120)
    history = rig.api("history")
    rig.api("settings", {"password": "forgotten!"})
    rig.stick.change(grounded=[0])
    rig.play(seconds)
    rig.stick.change(grounded=[])
    rig.play(3)
    wait_for(lambda: len(rig.stick.resets) == 1 + resets)
    assert (rig.request("GET", "/api/live")[0] == 200) == resets
    if resets:
        settings = rig.api("settings")
        assert (settings["wifi_ssid"], settings["mqtt_host"], settings["fuse"]) == ("", "", 25)
        assert rig.api("history") == history != {"period": "hour", "rows": []}
