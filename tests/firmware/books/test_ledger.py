import errno
import shutil
from unittest.mock import Mock

import pytest

from books import Books
from stick.books import recording
from stick.system import store

HOUR = 500_000


def fill(books, count):
    books.fill(HOUR, [(hour, hour % 7 or None, hour % 5 == 0) for hour in range(count)])
    return books.hours()


def test_keeps_at_least_thirteen_months_and_no_more_than_fourteen(tmp_path):
    books = Books(tmp_path)
    hours = fill(books, 256 * 60 + 1)
    assert 397 * 24 <= len(hours) <= 425 * 24
    assert hours[-1] == (15360, HOUR + 15360, 15360, 2, True, 15360)
    assert len(list(tmp_path.glob("*.[ab]"))) == 2 * 39


@pytest.mark.parametrize("name", ["00000.a", "00000.b", "00001.a", "00001.b", "state.json"])
@pytest.mark.parametrize(
    "damage",
    [
        lambda d: b"",
        lambda d: d[:100],
        lambda d: d[:40] + b"x" + d[41:],
        lambda d: b"\xff" * len(d),
    ],
)
def test_any_one_damaged_file_loses_no_hour(tmp_path, name, damage):
    books = Books(tmp_path)
    hours = fill(books, 300)
    (tmp_path / name).write_bytes(damage((tmp_path / name).read_bytes()))
    books.boot()
    assert books.hours() == hours
    books.work()
    assert (tmp_path / "00000.a").read_bytes() == (tmp_path / "00000.b").read_bytes()


def test_record_lost_in_both_copies_is_left_out_and_reported(tmp_path):
    books = Books(tmp_path)
    hours = fill(books, 10)
    for page in tmp_path.glob("00000.*"):
        page.write_bytes(page.read_bytes()[:20] + b"\xaa" + page.read_bytes()[21:])
    assert books.hours() == hours[:1] + hours[2:]
    assert books.faults.latest["storage"] == "hours_lost"


@pytest.mark.parametrize("make", ["aidon", "p1"])
def test_hour_written_just_before_a_cut_is_not_booked_again(tmp_path, make):
    books = Books(tmp_path / "now", make).run_to("2027-02-10T11:59:00")
    shutil.copy(tmp_path / "now/state.json", tmp_path)
    hours = books.run(120).hours()
    shutil.copy(tmp_path / "state.json", tmp_path / "now")
    books.boot()
    books.run(3600)
    assert books.hours()[:-1] == hours
    booked = sum(hour.drawn for hour in books.hours()) + books.unbooked()
    assert booked == books.counters()[-1] - books.counters()[0]


def test_full_flash_keeps_hours_in_memory_until_there_is_room(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC)

    books = Books(tmp_path).run(3700)
    with monkeypatch.context() as patch:
        patch.setattr(store, "draft", full)
        hours = books.run(3 * 3600).hours()
    assert books.faults.latest == {"storage": "flash_full"}
    assert [hour.estimated for hour in hours] == [False] * 4
    books.run(3600).boot()
    assert books.hours()[:4] == hours


def test_hour_is_stored_and_ranked_after_a_memory_error_on_the_way(tmp_path, monkeypatch):
    books = Books(tmp_path).run(3600)
    with monkeypatch.context() as patch, pytest.raises(MemoryError):
        patch.setattr(recording, "_write", Mock(side_effect=MemoryError))
        books.run(120)
    books.work()
    assert len(books.keeper.peaks.highest) == books.keeper.ledger.saved() == 1


def test_keys_of_a_newer_version_are_kept_but_the_version_is_the_writers(tmp_path):
    books = Books(tmp_path)
    store.save(str(tmp_path / "state.json"), {"version": 7, "prices": [1, 2]})
    books.boot()
    books.run(3700)
    state, _ = store.load(str(tmp_path / "state.json"))
    assert (state["version"], state["prices"], state["count"]) == (1, [1, 2], 1)
