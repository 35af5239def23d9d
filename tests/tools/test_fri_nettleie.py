import runpy

import pytest
import yaml

from conftest import ROOT

companies = runpy.run_path(ROOT / "tools/fri_nettleie.py")["companies"]
STEPS = [{"terskel": 0, "pris": 1200}, {"terskel": 5, "pris": 2400}]
FIXED = {"metode": "TRE_DØGNMAX_MND", "terskel_inkludert": True, "terskler": STEPS}


def converted(folder, *exceptions, **more):
    tariff = {"kundegrupper": ["husholdning", "fritid"], "fastledd": FIXED}
    tariff |= {"gyldig_fra": "2026-01-01", "energiledd": {"grunnpris": 10, "unntak": [*exceptions]}}
    ended = tariff | {"gyldig_fra": "2024-01-01", "gyldig_til": "2025-01-01"}
    source = {"netteier": "Made-up Nett AS ", "tariffer": [ended, tariff | more]}
    (folder / "made-up.yml").write_text(yaml.safe_dump(source))
    return companies(folder)["made-up"]


def test_ranges_include_their_end_and_the_last_day_comes_before_the_given_one(tmp_path):
    high = {"timer": "6-21", "dager": ["virkedag"], "pris": 20}
    tariff = {"from": "2026-01-01", "until": "2026-06-30", "hours": [6, 22], "days": "12345"}
    tariff |= {"holidaysOff": True, "day": 20, "night": 10}
    tariff |= {"method": "three_peaks", "steps": [5], "yearly": [1200, 2400]}
    found = converted(tmp_path, high, gyldig_til="2026-07-01")
    assert found == {"name": "Made-up Nett", "tariffs": [tariff]}


def test_night_may_pass_midnight_and_the_last_exception_wins(tmp_path):
    night = {"timer": "22-5", "pris": 5}
    (tariff,) = converted(tmp_path, night, night | {"måneder": ["mars"], "pris": 7})["tariffs"]
    assert (tariff["hours"], tariff["day"], tariff["night"]) == ([6, 22], 10, [5, 5, 7] + [5] * 9)


@pytest.mark.parametrize("hours", ["6-9,16-21", "6-21"])
def test_tariff_that_the_portal_cannot_hold_is_refused_by_name(tmp_path, hours):
    with pytest.raises(ValueError, match=r"made-up\.yml.*more than a day rate"):
        converted(tmp_path, {"timer": hours, "pris": 20}, {"timer": "17", "pris": 30})
