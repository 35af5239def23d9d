import contextlib
import json
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

from hanstick.sim import history
from rig import PASSWORD, START, wait_for

AUTH = f"Authorization: Bearer {PASSWORD}\r\n".encode()


def put(body, size=None):
    head = b"PUT /api/settings HTTP/1.1\r\n%bContent-Length: %d\r\n\r\n"
    return head % (AUTH, len(body) if size is None else size) + body


BAD_REQUESTS = [
    (b"\x16\x03\x01\x02\x00" + bytes(range(256)) + b"\r\n\r\n", 400),
    (b"GET\r\n\r\n", 400),
    (b"GET /" + b"a" * 180 + b" HTTP/1.1\r\n\r\n", 404),
    (b"GET /" + b"a" * 50_000, 400),
    (b"GET /api/history?" + b"a&" * 5000 + b" HTTP/1.1\r\n\r\n", 400),
    (b"GET / HTTP/1.1\r\nX: " + b"a" * 50_000, 400),
    (b"GET / HTTP/1.1\r\n" + b"X: y\r\n" * 5000, 400),
    (b"GET / HTTP/1.1\r\nContent-Length: many\r\n\r\n", 400),
    (b"POST /api/login HTTP/1.1\r\nContent-Length: 9000\r\n\r\n", 413),
    (put(b"", 10**6), 413),
    (put(b"", 10**30), 413),
    (put(b"", -5), 400),
    (put(b"[" * 3000), 400),
    (put(b'{"a":[' + b"1 " * 3000 + b"]}"), 400),
    (put(b'{"a":[' + b"null" * 1500 + b"]}"), 400),
    (put(b'{"fuse": 25'), 400),
    (put(b'{"wifi_ssid": "\xff"}'), 400),
    (put(b'{"wifi_ssid": "\\ud800"}'), 400),
    (put(b'{"\\ud800": 1}'), 400),
    (put(b"{1: 2}"), 400),
    (put(b"[]"), 400),
    (put(b'{"tariff_night_weight": 0,5}'), 400),
]


def connect(rig):
    return socket.create_connection(("127.0.0.1", rig.stick.port), timeout=20)


def test_oversized_and_malformed_requests_get_an_error_and_cost_no_frame(make_rig):
    rig = make_rig().online()
    before, sent = rig.health()["messages"], rig.sent
    for request, status in BAD_REQUESTS:
        with connect(rig) as client:
            client.sendall(request)
            head, _, body = client.makefile("rb").read().partition(b"\r\n\r\n")
        assert (int(head.split()[1]), "error" in json.loads(body.decode())) == (status, True), (
            request[-60:],
            rig.stick.log,
        )
        rig.step()
    assert rig.health()["messages"] - before == rig.sent - sent
    assert rig.stick.resets == [1]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("price_plan", json.dumps("a" * 6600)),
        ("mqtt_ca", json.dumps("a" * 6600)),
        ("tariff_holidays", json.dumps(["24.12" * 40] * 30)),
        ("fuse", "9" * 6600),
        ("ratio", json.dumps("/" * 990)),
        ("fuse", json.dumps({f"k{n}": "a" * 700 for n in range(9)})),
        ("ratio", json.dumps([[{f"k{n}": "a" * 700 for n in range(9)}]])),
    ],
    ids=lambda text: text[:15],
)
def test_overlong_value_is_refused_by_its_name_without_filling_the_heap(make_rig, name, value):
    rig = make_rig().online()
    rig.api("status")
    rig.stick.run("watch_peak()")
    assert rig.api("settings", f'{{"{name}": {value}}}', expect=400)["field"] == name
    assert rig.stick.run("result = peak()") < 105_000


def test_longest_values_that_are_allowed_are_taken_however_they_are_escaped(make_rig):
    rig = make_rig()
    for note in "a" * 890, '\\"' * 445, "æ" * 445:
        plan = f'{{"own":"{note}"}}'
        assert rig.api("settings", {"price_plan": plan})["price_plan"] == plan


def test_malformed_price_plan_is_refused_but_an_old_backup_that_holds_one_opens(make_rig):
    rig = make_rig()
    rates = ",".join(f'["2026-01-{day:02}",1.5]' for day in range(1, 29))
    sound = f'{{"area":"NO1","cabin":true,"rates":{{"markup":[{rates}]}}}}'
    assert rig.api("settings", {"price_plan": sound})["price_plan"] == sound
    for plan in '{"area" "NO1"}', '{"area":"NO1",}', sound[:-1], "[" * 450 + "]" * 450, "{[]:1}":
        assert rig.api("settings", {"price_plan": plan}, expect=400)["field"] == "price_plan"
    backup = {"hanstick_backup": 1, "settings": {"price_plan": "notes", "fuse": 25}}
    stored = rig.api("backup", backup, "POST")
    assert (stored["price_plan"], stored["fuse"]) == ("notes", 25)


def test_many_large_requests_at_once_are_all_answered(make_rig):
    rig = make_rig("aidon", files=history.live_through("aidon", START)[1]).online()
    names = ["history?period=day", "settings", "status", "capture", "backup", "history.csv"] * 2
    with ThreadPoolExecutor(6) as pool:
        replies = pool.map(lambda name: rig.request("GET", f"/api/{name}"), names)
        assert [status for status, _, _ in replies] == [200] * len(names)
    assert list(rig.stick.log)[1:] == []


def test_twenty_idle_or_slow_connections_shut_out_neither_meter_nor_owner(make_rig, broker):
    rig = make_rig().online()
    before, sent, mark = rig.health()["messages"], rig.sent, len(broker.messages)
    rig.plug()
    with contextlib.ExitStack() as stack:
        for number in range(20):
            client = stack.enter_context(connect(rig))
            client.sendall(
                [b"", b"GET / HTTP/1.1\r\nX: " + b"a" * 900, put(b"{", 6000)[:70]][number % 3]
            )
        began = rig.stick.now()
        assert rig.api("live")["voltage_l1"] > 200
        assert rig.stick.now() - began < 9  # sooner than the idle ones time out
        wait_for(lambda: len(broker.all("live", mark)) > 2)
    rig.unplug()
    wait_for(lambda: rig.health()["messages"] - before == rig.sent - sent, 5)
    assert rig.stick.run("result = counts['most_sockets']") <= 8
