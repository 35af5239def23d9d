"""Jobs come and go, and when memory runs out anyway the request fails and not the stick."""

import gzip
import re
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from hanstick import boards, bundle
from hanstick.link import Names
from hanstick.sim import image
from hanstick.sim.meters import Meter
from hanstick.sim.ports import free_port
from listener import Listener
from meter_frames import AUTH_KEY, KEY, ciphered
from rig import APP, PASSWORD, START, WIFI, slot_files, wait_for


@pytest.mark.parametrize(("memory", "kept"), [("esp32", False), ("psram", True)])
def test_jobs_are_let_go_unless_the_board_has_room(make_rig, memory, kept):
    rig = make_rig(memory=memory).online()
    for route in "history", "settings", "backup", "metrics", "status":
        assert rig.request("GET", f"/api/{route}")[0] == 200
    assert rig.loaded("stick.web.routes.history") == kept


def test_what_a_dashboard_polls_is_not_read_from_flash_again(make_rig):
    rig = make_rig("aidon", start=START + 60).online()
    reads = []
    for _ in range(4):
        for route in "status", "live", "power", "peaks":
            rig.api(route)
        reads.append(rig.stick.run("result = counts['reads']"))
        rig.step(2, b"")
    assert reads[-1] == reads[1]


def test_request_that_runs_out_of_memory_gets_503_and_the_stick_goes_on(make_rig):
    rig = make_rig().online()
    rig.stick.run(APP + "def fail(): raise MemoryError\napp.wifi.state = fail")
    assert "memory" in rig.api("status", expect=503)["error"]
    rig.stick.run(APP + "del app.wifi.state")
    rig.online().play(70, 2)
    assert rig.stick.resets == [1]


@pytest.mark.parametrize(("seconds", "restarts"), [(30, False), (80, True)])
def test_network_that_stays_starved_for_a_minute_restarts_with_that_cause(
    make_rig, seconds, restarts
):
    rig = make_rig().online()
    rig.stick.change(leak=rig.health()["system_heap"] - 3000)
    for _ in range(seconds):
        if len(rig.stick.resets) == 1:
            rig.step()
    rig.stick.change(leak=0)
    health = rig.online().health()
    assert health["reset_cause"] == ("out_of_memory" if restarts else "power_on")
    assert (health["system_heap_least"] < 4000) != restarts


def test_native_panic_is_told_from_a_restart(make_rig):
    rig = make_rig().online()
    rig.stick.panic()
    wait_for(lambda: len(rig.stick.resets) == 2)
    assert rig.health()["reset_cause"] == "panic"
    rig.api("restart", method="POST")
    rig.play_until(lambda: len(rig.stick.resets) == 3)
    assert rig.health()["reset_cause"] == "restart"


def test_browsers_may_keep_this_builds_files_but_not_the_page_that_names_them(make_rig):
    rig = make_rig()
    _, headers, page = rig.request("GET", "/")
    assert headers["Cache-Control"] == "no-store"
    script = re.search(r'src="(\w{7}/start.js)"', gzip.decompress(page).decode())[1]
    lasting = {
        path: rig.request("GET", path) for path in (f"/{script}", "/0000000/cost.js", "/cost.js?1")
    }
    found = [(status, "immutable" in head["Cache-Control"]) for status, head, _ in lasting.values()]
    assert found == [(200, True), (200, False), (200, False)]


@pytest.mark.parametrize(("board", "numbered"), [("esp32-devkitc", False), ("esp32-wrover", True)])
def test_boards_with_room_have_line_numbers_in_tracebacks(make_rig, tmp_path, board, numbered):
    slot = bundle.slot_files(boards.load(board))
    files = bundle.flash_files(slot)
    image.install(tmp_path / "flash.bin", files, WIFI | {"stick_password": PASSWORD})
    rig = make_rig(memory="psram")
    rig.api("live")
    rig.stick.run(APP + "app.port.recent = None")
    rig.api("capture", expect=500)
    wait_for(lambda: "TypeError" in str(rig.stick.log))
    explained = Names.of(slot).explain("\n".join(rig.stick.log))
    frame = re.search(r"routes.capture.*, in answer", explained)[0]
    assert ("line 1," not in frame) == numbered


def test_burst_of_short_lists_is_decoded_a_few_at_a_time(make_rig):
    rig = make_rig("kaifa").online()
    rig.play(20, 2)
    rig.stick.run("watch_peak()")
    before, messages = rig.stick.run("result = heap()"), rig.value("app.port.messages")
    rig.step(2, rig.meter.frame(rig.time + 2) * 60)
    assert rig.value("app.port.messages") == messages + 60
    assert rig.stick.run("result = peak()") - before < 8000


def test_decoder_lets_go_of_the_format_of_a_meter_that_was_replaced(make_rig):
    rig = make_rig().online()
    parts = "hanport.p1", "hanport.dlms"
    assert list(map(rig.loaded, parts)) == [True, False]
    rig.meter = Meter("kaifa", rig.meter.home)
    rig.time += rig.time % 2
    rig.play_until(lambda: rig.value("app.port.line").startswith("2400"), 200, 2)
    rig.online()
    assert list(map(rig.loaded, parts)) == [False, True]


def test_idle_jobs_make_way_for_a_telegram_when_the_heap_is_nearly_full(make_rig):
    rig = make_rig().online()
    rig.play(20)
    rig.api("status")
    assert rig.loaded("stick.web.routes.status")
    fill = "app.filling = []\nwhile heap() < 106_000:\n app.filling.append(bytearray(400))"
    rig.stick.run(APP + fill)
    rig.step()
    assert rig.stick.run("result = heap()") < 101_000


def test_job_in_use_stays_with_what_it_imports_when_the_others_go(make_rig):
    rig = make_rig().online()
    rig.api("status")
    rig.stick.run("from stick.system import jobs, slots\njobs.hold(slots.__name__)\ndel slots")
    rig.let_jobs_go()
    names = "system.slots", "system.store", "system.files", "web.routes.status"
    assert [rig.loaded(f"stick.{name}") for name in names] == [True, True, True, False]


def test_polling_leaves_no_closed_connections_in_the_system_heap(make_rig):
    rig = make_rig().online()
    before = rig.health()["system_heap"]
    for route in ["live", "status", "power", "peaks"] * 4:
        rig.api(route)
    rig.step(1, b"")
    assert rig.health()["system_heap"] > before - 1000


def test_discovery_fits_beside_requests_with_a_ciphered_meter_and_the_stream(make_rig, broker):
    stream, done = free_port(), threading.Event()
    keys = {"key": KEY.hex(), "auth_key": AUTH_KEY.hex(), "stream_port": stream}
    rig = make_rig(settings=keys)
    clear = rig.meter.encode
    rig.meter.encode = lambda *reading: bytes(ciphered(clear(*reading)))
    rig.online()

    def ask(route):
        while not done.wait(0.05):
            assert rig.request("GET", "/api/" + route)[0] == 200

    with Listener(stream), ThreadPoolExecutor() as pool:
        askers = [pool.submit(ask, route) for route in ("metrics", "status")]
        try:
            for number in range(4):
                rig.api("settings", {"mqtt_prefix": f"prefix{number}"})
                announced = f"prefix{number}/".encode()
                rig.play_until(lambda new=announced: any(new in m[1] for m in broker.messages))
        finally:
            done.set()
    assert [asker.exception() for asker in askers] == [None, None] and not rig.stick.overflows


def test_largest_request_is_taken_after_changes_of_settings(make_rig):
    rig = make_rig().online()
    for change in {"ratio": 2}, {"mqtt_prefix": "meter"}, {"password": PASSWORD}:
        rig.api("settings", change)
        rig.play(30, 3)
        rig.api("backup", rig.request("GET", "/api/backup?secrets=1")[2].ljust(7000), "POST")
    assert not rig.stick.overflows


def test_upload_that_fills_the_system_heap_is_not_taken_for_starvation(make_rig):
    rig = make_rig(speed=20).online()
    rig.stick.change(leak=rig.health()["system_heap"] - 14_000)  # and 7 kB will wait to be read
    assert rig.request("POST", "/api/update", bundle.pack(slot_files()))[0] == 200
