import json
import random
from datetime import UTC, datetime
from pathlib import Path

import pytest

from books import Books, utc
from hanstick.sim.history import finish
from stick import Refusal
from stick.books import history, importing, records
from stick.web import rows as checked

NOW = utc("2027-02-10T09:00:00") // 3600


def row(hour, wh=1000, **more):
    start = datetime.fromtimestamp(hour * 3600, UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
    return {"start": start, "energy_import": wh, **more}


def post(books, rows, now=NOW):
    new = checked.as_records({"rows": list(rows)}, now)
    return finish(importing.add(books.keeper.ledger, new, now))


def shown(books, first=0):
    found = history.read(books.keeper.ledger, first)
    return [(one.hour, one.drawn, one.estimated) for one in found if one.hour >= first]


@pytest.mark.parametrize("seed", range(12))
def test_any_rows_in_any_order_fill_gaps_replace_guesses_and_keep_the_rest(tmp_path, seed):
    chance, books, truth = random.Random(seed), Books(tmp_path / "ledger"), {}
    guesses = chance.choice([0, 0.05, 0.5])
    for first in NOW - 900, NOW - 300:
        hours = [(1000, 0, chance.random() < guesses) for _ in range(chance.randrange(280))]
        books.fill(first, hours)
        truth |= {first + at: (wh, guess) for at, (wh, _, guess) in enumerate(hours)}
    own = books.hours()
    for _ in range(40):
        first, sure = NOW - chance.randrange(30, 1200), chance.random() < 0.7
        sent = {hour: (chance.randrange(2000, 9000), not sure) for hour in range(first, first + 25)}
        fresh = {hour: one for hour, one in sent.items() if truth.get(hour, (0, True))[1]}
        added = len(fresh.keys() - truth.keys())
        rows = [row(hour, wh, estimated=guess) for hour, (wh, guess) in sent.items()]
        chance.shuffle(rows)
        counts = {"added": added, "replaced": len(fresh) - added, "kept": 25 - len(fresh)}
        assert post(books, rows) == counts
        assert post(books, rows) == {"added": 0, "replaced": 0, "kept": 25}
        truth |= fresh
    for first in 0, NOW - 700, NOW - 100:
        assert shown(books, first) == [(h, *truth[h]) for h in sorted(truth) if h >= first]
    assert books.hours() == own and "storage" not in books.faults.latest


def test_peaks_follow_but_neither_the_estimate_nor_what_the_broker_is_owed(tmp_path):
    books = Books(tmp_path / "ledger").run(3 * 3600)
    before = books.reports.estimate(), books.keeper.outbox.unsent(), books.tariff()
    month = utc("2027-01-31T23:00:00") // 3600
    post(books, [row(hour, 9000 if hour % 100 == 0 else 500) for hour in range(month, NOW + 1)], 0)
    post(books, [row(month + 1 - 24, 20000)])  # last month's
    books.keeper.rank_soon()
    after = books.tariff()
    assert (books.reports.estimate(), books.keeper.outbox.unsent()) == before[:2]
    assert before[2]["missing_hours"] > 200 and "missing_hours" not in after
    assert (after["peak_1"], after["peak_2"]) == (9000, 9000)


def test_another_sticks_guess_makes_no_peak_here_either(tmp_path):
    books = Books(tmp_path / "ledger").run(60)
    post(books, [row(NOW - 5, 18000, estimated=True, guessed=16000)])
    books.keeper.rank_soon()
    assert books.tariff()["peak_1"] == 2000


def test_hour_that_is_measured_later_outranks_an_imported_one(tmp_path):
    books = Books(tmp_path / "ledger")
    post(books, [row(NOW - 2, 5), row(NOW - 1, 5)])
    books.fill(NOW - 2, [(700, 0, False), (800, 0, True)])
    assert shown(books) == [(NOW - 2, 700, False), (NOW - 1, 5, False)]


def test_hours_of_a_false_date_do_not_double_those_that_are_replaced(tmp_path):
    books = Books(tmp_path / "ledger")
    books.fill(NOW + 9000, [(1, 0, False)] * 3)
    books.fill(NOW - 3, [(700, 0, True)] * 2)
    assert post(books, [row(NOW - 3, 5)])["replaced"] == 1
    assert [one for one in shown(books) if one[0] < NOW] == [
        (NOW - 3, 5, False),
        (NOW - 2, 700, True),
    ]


def test_damage_to_one_copy_is_made_up_for_by_the_other(tmp_path):
    books = Books(tmp_path / "ledger")
    post(books, [row(NOW - hour) for hour in range(1, 9)])
    whole = shown(books)
    (page,) = (tmp_path / "ledger-imported").glob("*.a")
    page.write_bytes(b"\xff" * 20 + page.read_bytes()[20:])
    assert shown(books) == whole


def test_imported_hours_go_when_they_are_as_old_as_the_ledgers(tmp_path):
    books = Books(tmp_path / "ledger")
    post(books, [row(NOW - 9900), row(NOW - 10)])
    for first in range(NOW, NOW + 1500, 100):
        books.fill(first, [(1, 0, False)] * 100)
    assert shown(books)[0][0] == NOW - 10
    with pytest.raises(Refusal, match="no more than 13 months"):
        post(books, [row(NOW - 300 * page) for page in range(50)], 0)


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        (5, "one hour"),
        (row(NOW - 2, hours=24), "one hour"),
        (row(NOW - 1), "start of its own"),
        ({"energy_import": 5}, "start of its own"),
        (row(NOW - 2) | {"start": "2027-02-10T07:30:00Z"}, "start of its own"),
        (row(NOW - 2) | {"start": "2027-02-30T07:00:00Z"}, "start of its own"),
        (row(NOW - 2) | {"start": "2027-02-10T07:00:00+01:00"}, "start of its own"),
        (row(NOW), "has not ended"),
        (row(NOW - records.PAGES * 256 - 1), "too old"),
        *((row(NOW - 2, wh), "whole Wh") for wh in (None, -1, "5", True, json.loads("1.5"), 2**32)),
        (row(NOW - 2, energy_export=-1), "whole Wh"),
        (row(NOW - 2, estimated="no"), "true or false"),
        (row(NOW - 2, guessed=5), "true if guessed"),
    ],
)
def test_one_bad_row_is_named_and_nothing_is_stored(tmp_path, bad, words):
    books = Books(tmp_path / "ledger")
    with pytest.raises(Refusal, match=f"Row 2 .*{words}"):
        post(books, [row(NOW - 1), bad])
    assert not Path(history.imported(books.keeper.ledger).folder).exists()
