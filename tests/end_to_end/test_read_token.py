import json
import re

import pytest

from hanstick import bundle
from rig import PASSWORD, Rig

TOKEN = "read_" + "0123456789abcdef" * 2
OPENED = {"live", "status", "power", "history", "history.csv", "peaks", "metrics"}


@pytest.fixture
def rig(tmp_path):
    with Rig(tmp_path, None, settings={"read_token": TOKEN}) as running:
        running.play(20)
        yield running


def status(rig, route, secret=TOKEN, method="GET", body=None):
    return rig.request(method, "/api/" + route, body, secret)[0]


def test_opens_seven_routes_for_reading_and_nothing_else(rig):
    table = re.findall(r'request.asks\("[A-Z ]+", "(.*?)"', bundle.sources()["stick.app"])
    routes = {*" ".join(table).split(), "nothing", "live/../settings"}
    assert routes > OPENED | {"settings", "backup", "update", "capture", "login"}
    before = rig.api("backup?secrets=1")
    for route in routes:
        for method in "GET", "HEAD", "PUT", "POST", "DELETE":
            reads = method in ("GET", "HEAD")
            found = status(rig, route, TOKEN, method, None if reads else {"fuse": 25})
            assert found == (200 if reads and route in OPENED else 403), (method, route)
    assert status(rig, "login", None, "POST", {"password": TOKEN}) == 401
    assert rig.request("GET", "/api/settings", None, None, Cookie=f"hanstick={TOKEN}")[0] == 401
    assert rig.api("backup?secrets=1") == before and rig.stick.resets == [1]


def test_is_shown_only_in_a_backup_with_secrets(rig):
    for route in "settings", "backup", *OPENED:
        assert TOKEN.encode() not in rig.request("GET", "/api/" + route)[2]
    assert "read_token" in rig.api("settings")["secrets_set"]
    assert TOKEN in json.dumps(rig.api("backup?secrets=1"))


def test_works_while_a_script_with_an_old_password_is_locked_out(rig):
    assert [status(rig, "live", "old password") for _ in range(4)][-1] == 429
    assert (status(rig, "live", PASSWORD), status(rig, "live")) == (429, 200)


def test_revoked_token_opens_nothing_and_locks_no_one_out(rig):
    rig.api("settings", {"read_token": ""})
    assert {status(rig, "live") for _ in range(6)} == {401}
    assert status(rig, "live", PASSWORD) == 200
    assert rig.request("GET", "/api/live", None, None, Authorization="Bearer ")[0] == 401


def test_cannot_be_the_password(rig):
    long = "a-password-as-long-as-a-token"
    assert rig.api("settings", {"password": TOKEN}, expect=400)["field"] == "password"
    rig.api("settings", {"password": long, "read_token": long}, expect=400)
    rig.api("settings", {"password": long})
    assert status(rig, "settings", long, "PUT", {"read_token": long}) == 400


def test_password_may_look_like_a_token(rig):
    alike = "read_" + "f" * 32
    rig.api("settings", {"password": alike})
    assert status(rig, "settings", alike) == 200
