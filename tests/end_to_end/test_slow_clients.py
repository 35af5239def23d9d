"""Clients come last: one that is slow or silent keeps nothing else waiting."""

import contextlib
import socket

import pytest

from hanstick import bundle
from hanstick.sim import history
from rig import PASSWORD, START, slot_files, wait_for

AUTH = f"Authorization: Bearer {PASSWORD}\r\n"


def begin(rig, line, length=0):
    client = socket.create_connection(("127.0.0.1", rig.stick.port), timeout=30)
    client.sendall(f"{line} HTTP/1.1\r\n{AUTH}Content-Length: {length}\r\n\r\n".encode())
    return client


def status(client):
    return int(client.makefile("rb").readline().split()[1])


def test_body_that_stalls_keeps_neither_the_books_nor_other_requests_waiting(make_rig):
    rig = make_rig().online()
    with begin(rig, "PUT /api/settings", 12) as slow:
        wait_for(lambda: rig.loaded("stick.web.body"))
        rig.value("app.books.save_soon()")
        assert rig.api("settings", {"fuse": 32})["fuse"] == 32
        wait_for(lambda: not rig.value("len(app.books.due)"))
        slow.sendall(b'{"fuse": 25}')
        assert status(slow) == 200
    assert rig.api("settings")["fuse"] == 25


def test_slow_upload_lets_others_by_and_is_not_dropped_for_them(make_rig, broker):
    rig, data = make_rig(speed=4).online(), bundle.pack(slot_files())
    rig.plug()
    with begin(rig, "POST /api/update", len(data)) as upload, contextlib.ExitStack() as stack:
        mark, sent = len(broker.messages), 0
        upload.sendall(data[:1000])
        wait_for(lambda: rig.value("app.trial.receiving"))
        assert "under way" in rig.api("update", b"another", "POST", 409)["error"]
        stack.enter_context(begin(rig, "PUT /api/settings", 12))  # which takes the other place
        with begin(rig, "GET /api/status") as waiting:
            waiting.setblocking(False)
            answered, began = None, rig.stick.now()
            for sent in range(1000, 30_000, 1000):
                upload.sendall(data[sent : sent + 1000])
                wait_for(lambda at=began + sent / 2000: rig.stick.now() > at)
                with contextlib.suppress(BlockingIOError):
                    answered = answered or waiting.recv(20)
        assert b" 200 " in answered and broker.all("tariff", mark)
        upload.sendall(data[sent + 1000 :])
        assert status(upload) == 200


def test_upload_that_queues_behind_two_requests_in_a_tight_heap_gets_in(make_rig, broker):
    rig, data = make_rig(speed=4).online(), bundle.pack(slot_files())
    rig.stick.change(leak=rig.health()["system_heap"] - 16_000)  # and 7 kB will wait to be read
    rig.plug()
    with contextlib.ExitStack() as stack:
        rig.stick.pause()
        for _ in range(2):
            stack.enter_context(begin(rig, "GET /api/status"))
        upload = stack.enter_context(begin(rig, "POST /api/update", len(data)))
        upload.sendall(data[:20_000])
        rig.step(0, b"")
        upload.sendall(data[20_000:])
        assert status(upload) == 200
    assert broker.all("status") == [b"online"]


@pytest.mark.parametrize("count", [2, 3])
def test_phones_that_fall_asleep_during_a_download_do_not_stop_mqtt(make_rig, broker, count):
    rig = make_rig(files=history.live_through("p1", START)[1], speed=5).online()
    rig.plug()
    with contextlib.ExitStack() as stack:
        phones = [stack.enter_context(socket.socket()) for _ in range(count)]
        for phone in phones:
            phone.bind(("127.0.0.1", 0))
        rig.stick.change(unacknowledging=[phone.getsockname()[1] for phone in phones])
        for phone in phones:
            phone.connect(("127.0.0.1", rig.stick.port))
            phone.sendall(f"GET /api/history HTTP/1.1\r\n{AUTH}\r\n".encode())
        end = rig.stick.now() + 80
        while rig.stick.now() < end:
            mark = len(broker.messages)
            wait_for(lambda since=mark: broker.all("live", since), 10, "for a reading")
    assert (rig.stick.resets, broker.all("status")) == ([1], [b"online"])
