import re

import pytest

from conftest import ROOT
from hanport import Decoder
from hanstick.sim.encode import array, clock, obis, octets, scaler, structure, u16, u32
from meter_frames import AIDON, NULL, WHEN, czech, decode, only, push, readings

POWER = push(structure(octets(b"ISK1"), NULL, u32(1234), array(u16(2301), u16(2312))))
ENERGY = push(structure(obis("0.0.25.9.0"), octets(clock(WHEN)), u32(4321), scaler(1, "Wh")))
CODES = ["96.1.0,-,1.7.0,32.7.0:-1,52.7.0:-1", "-,1.0.0,1.8.0:1"]


def test_number_of_values_chooses_among_the_lists():
    (power, energy), errors = decode(POWER + ENERGY, list_codes=CODES)
    wanted = {"power_import": "1234 W", "voltage_l1": "230.1 V", "voltage_l2": "231.2 V"}
    assert (readings(power), power.meter_id, errors) == (wanted, "ISK1", {})
    assert (readings(energy), energy.time) == ({"energy_import": "43210 Wh"}, WHEN.isoformat())


def test_owners_codes_outrank_a_guess_but_not_the_meters_own():
    lone = push(structure(u32(5)))
    assert readings(only(lone, list_codes=["2.7.0"])) == {"power_export": "5 W"}
    assert readings(only(lone, list_codes=CODES)) == {"power_import": "5 W"}
    every_length = [",".join(["2.8.0"] * count) for count in range(1, 60)]
    assert readings(only(AIDON, list_codes=every_length)) == readings(only(AIDON))


def test_unknown_lists_are_kept_to_be_shown_and_stay_few():
    decoder = Decoder(list_codes=CODES[1:])
    assert decoder.feed(POWER) == []
    assert decoder.unknown == {5: ["ISK1", None, 1234, 2301, 2312]}
    for count in range(2, 120):
        decoder.feed(push(structure(*map(u16, range(count)))))
        assert len(decoder.unknown) <= 3


@pytest.mark.parametrize(
    "text", ["", "1.7", "1.7.0,", "1.7.256", "01.7.0", "1.7.0:7", "1.7.0:", "-:1", "1-0:1.7.0", "a"]
)
def test_bad_codes_are_refused_at_once(text):
    with pytest.raises(ValueError):
        Decoder(list_codes=[text])


def test_each_recipe_in_the_manual_names_as_many_values_as_it_says():
    recipes = re.findall(r"\| (\d+) \| `([-\d.:,]+)` \|", (ROOT / "docs/meters.md").read_text())
    assert len(recipes) == 5
    for count, codes in recipes:
        message = only(push(structure(*map(u16, range(int(count))))), list_codes=[codes])
        assert {"power_import", "energy_import"} & message.values.keys()


def test_czech_list_has_codes_without_tags():
    sent = {"0.0.96.1.0": octets(b"R313"), "0.2.25.9.0": obis("0.2.25.9.0"), "1.0.1.8.0": u32(7)}
    message = only(push(czech(sent)))
    assert (readings(message), message.meter_id) == ({"energy_import": "7 Wh"}, "R313")
    assert decode(push(czech(sent) + NULL)) == ([], {"malformed": 1})
