"""The same text, read by the portal under Node and by the stick's own rules."""

import json
import random
import subprocess

from hanstick import paths
from rig import program
from stick import Refusal
from stick.system import settings
from stick.web import validate

READ = """
import { readFileSync } from "node:fs";
import { CATALOGUE } from "./core/settings/catalogue.js";
import { read } from "./core/settings/entries.js";
const outcomes = JSON.parse(readFileSync(0)).map(([name, entry]) => {
  try {
    return [read(CATALOGUE[name].kind, entry, CATALOGUE[name].range).value];
  } catch (failure) {
    if (!failure.explain) throw failure;
    return failure.answers ? "asks" : "refuses";
  }
});
console.log(JSON.stringify(outcomes));
"""
# As people type them, right and wrong.
ENTRIES = {
    "wifi_ssid": [" Blåbær ", "ø" * 17, ""],
    "wifi_password": [" spaces count ", "short", ""],
    "ip_dns": ["192,168,001,001", "127.0.0.1", "1.2.3", ""],
    "ip_netmask": ["/22", "255.0.255.0", "", "255,255,0,0"],
    "mqtt_port": ["1883", "1883,0", "70000", "0", "1 883"],
    "mqtt_prefix": ["/hjem/strøm/", "a/#", "$SYS", "/"],
    "publish_every": ["10 s", "", "1 time"],
    "stream_port": ["80", "", "2001"],
    "fuse": ["3 × 25 A", "25x3", "5", "3x63"],
    "ratio": ["200/5 A", "40,0", "7,5", "1/2/3"],
    "key": ["0x" + "AB" * 16, "ab:" * 16, "a" * 31, ""],
    "list_codes": ["-, 1.7.0,32.7.0:-1; 1.8.0;", "1.7.0;2.7.0", "1.7", "01.7.0", "1.7.0:7", ""],
    "tariff_target": ["5", "7,5 kW", "5000", "5000 W", "5.000", "500 kW", "0,05", "5000 kW", ""],
    "tariff_steps": ["2; 5; 7,5 kW", "2, 5, 10", "2,5,10", "7,5", "2.5,5", "5,10 15", "5; 2", ""],
    "tariff_hours": ["07:00–19:00", "7 19", "7:30-19", "5-5"],
    "tariff_holidays": ["17-05 12-24", "1.5. 1/6", "påske-2 påsk", "midsommarafton", "31.02"],
    "tariff_night_weight": ["0,5", "50 %", "1", "1.0", "101"],
    "hostname": ["Hytta", "-a", "a.b"],
    "ntp_host": ["Pool.NTP.org", "a b", ""],
    "password": [" long enough ", "1234567"],
}


def by_the_portal(cases):
    command = [program("node"), "--input-type=module", "--eval", READ]
    given = json.dumps(cases).encode()
    return json.loads(subprocess.check_output(command, input=given, cwd=paths.WWW))


def by_the_stick(name, entry):
    try:
        return [validate.clean({name: entry}, settings.defaults())[name]]
    except Refusal:
        return "refuses"


def test_usual_entries_are_taken_or_refused_alike():
    cases = [(name, entry) for name, entries in ENTRIES.items() for entry in entries]
    assert dict(zip(cases, by_the_portal(cases))) == {case: by_the_stick(*case) for case in cases}


def test_whatever_the_portal_takes_means_the_same_to_the_stick():
    chance = random.Random(22)
    pieces = [*"0125,.-; /x:%", "10", "00", "000", "24", "kW", "W", "A", "easter"]
    cases = [
        (name, "".join(chance.choices(pieces, k=chance.randint(1, 5))))
        for name in ENTRIES
        for _ in range(2000)
    ]
    taken = {case: got for case, got in zip(cases, by_the_portal(cases)) if isinstance(got, list)}
    assert len(taken) > 3000
    assert not [(case, got) for case, got in taken.items() if got != by_the_stick(*case)]
