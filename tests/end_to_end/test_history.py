import csv
import io

import pytest

from books import Books, utc
from rig import Rig

FIRST = utc("2026-09-30T22:00:00") // 3600
HOURS = 200 * 24


@pytest.fixture(scope="module")
def rig(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ledger")
    books = Books(folder)
    books.fill(FIRST, [(18_000 if n == HOURS - 30 else 1000, 1, n == 5) for n in range(HOURS)])
    files = {f"data/ledger/{file.name}": file.read_bytes() for file in folder.iterdir()}
    with Rig(folder, None, files=files, start=(FIRST + HOURS) * 3600) as running:
        running.play(10)
        yield running


@pytest.mark.parametrize(
    ("day", "hours"), [("2026-10-25", 25), ("2027-03-28", 23), ("2027-01-01", 24)]
)
def test_days_are_local_with_23_and_25_hours(rig, day, hours):
    (row,) = rig.api(f"history?period=day&from={day}&to={day}")["rows"]
    assert (row["local"], row["hours"], row["energy_import"]) == (day, hours, 1000 * hours)
    assert len(rig.api(f"history?from={day}&to={day}")["rows"]) == hours


def test_months_are_local_and_marked_if_an_hour_is_estimated(rig):
    rows = rig.api("history?period=month")["rows"]
    assert [(row["local"], row["hours"], row["estimated"]) for row in rows[:2]] == [
        ("2026-10", 745, True),
        ("2026-11", 720, False),
    ]


def test_csv_has_every_hour(rig):
    _, headers, data = rig.request("GET", "/api/history.csv")
    rows = list(csv.DictReader(io.StringIO(data.decode())))
    assert (headers["Content-Type"], len(rows)) == ("text/csv", HOURS)
    assert list(rows[0].values()) == [
        "2026-09-30T22:00:00Z",
        "2026-10-01T00:00",
        "1000",
        "1",
        "0",
        "1",
    ]


@pytest.mark.parametrize("query", ["period=week", "from=2027-02-30", "to=soon", "from=1-1-1"])
def test_bad_query_names_its_argument(rig, query):
    assert rig.api(f"history?{query}", expect=400)["error"].startswith(query.split("=")[0])


def test_false_peak_can_be_discarded_for_good_and_taken_back(rig):
    tariff = rig.api("status")["tariff"]
    assert (tariff["peak_1"], tariff["step"]) == (18_000, 3)
    rig.api("peaks", {"discard": tariff["peak_1_start"]}, "POST")
    rig.power_cycle()
    rig.play(10)
    assert rig.api("status")["tariff"]["step"] == 1
    rig.api("peaks", method="DELETE")
    assert rig.api("status")["tariff"]["peak_1"] == 18_000
