"""Write the portal's grid companies from a checkout of Fri nettleie (CC BY 4.0).

Usage: .venv/bin/python tools/fri_nettleie.py CHECKOUT

The source lists exceptions to a base price. Here they become one window of hours and days, with a
price inside and outside it for each month. A tariff that does not fit that form is refused.
"""

import argparse
import itertools
import json
import re
import subprocess
import sys
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import yaml

OUTPUT = Path(__file__).resolve().parents[1] / "firmware/www/core/grid/companies.js"
SINCE = date(2025, 11, 1)  # tariffs that ended before are left out; a stick keeps 13 months

_METHODS = {
    "TRE_DØGNMAX_MND": "three_peaks",
    "MND_MAX": "one_peak",
    "OV_TREFASE": "by_fuse",
    "FEM_VEKTET_ÅR": "by_weeks",
}
_MONTHS = "januar februar mars april mai juni juli august september oktober november desember"
_WEEKDAYS = "mandag tirsdag onsdag torsdag fredag lørdag søndag"
# What the source does not say.
_NAMES = {"tensio-tn": "Tensio (Nord-Trøndelag)", "tensio-ts": "Tensio (Sør-Trøndelag)"}
_DAYS_OFF = {"bkk": ["12-24", "12-31"]}
_CABINS = dict.fromkeys(["area-lega", "area-luostejok", "area-nettinord"], "area-alle")

Source = dict[str, Any]
Slot = tuple[int, bool, int]  # the weekday from 1, whether it is a holiday, and the hour
_SLOTS: list[Slot] = list(itertools.product(range(1, 8), (False, True), range(24)))


def _hours(text: object) -> list[int]:
    """A range includes its end, and may pass midnight."""
    hours: list[int] = []
    for part in str(text).split(","):
        first, last = (list(map(int, part.split("-"))) * 2)[:2]
        hours += [hour % 24 for hour in range(first, last + 1 + 24 * (last < first))]
    return hours


def _covers(exception: Source, slot: Slot) -> bool:
    weekday, holiday, hour = slot
    free = weekday > 5 or holiday
    kinds = {"alle": True, "ukedag": weekday < 6, "helg": weekday > 5, "helligdager": holiday}
    kinds |= {"fridag": free, "virkedag": not free}
    kinds |= {name: weekday == number for number, name in enumerate(_WEEKDAYS.split(), 1)}
    on_the_day = any(kinds[kind] for kind in exception.get("dager", ["alle"]))
    return on_the_day and hour in _hours(exception.get("timer", "0-23"))


def _prices(energy: Source, month: str) -> dict[Slot, float]:
    base: float = energy["grunnpris"]
    prices = dict.fromkeys(_SLOTS, base)
    for exception in energy.get("unntak") or []:  # the last that matches wins
        if month in exception.get("måneder", [month]):
            prices |= {slot: exception["pris"] for slot in _SLOTS if _covers(exception, slot)}
    return prices


def _energy(energy: Source) -> Source:
    months = [_prices(energy, month) for month in _MONTHS.split()]
    night = 7, True, 3
    window = {slot for prices in months for slot in _SLOTS if prices[slot] != prices[night]}
    window = window or {slot for slot in _SLOTS if 6 <= slot[2] < 22}
    days, holidays, hours = (sorted(set(column)) for column in zip(*window))
    whole = set(itertools.product(days, {False, *holidays}, range(hours[0], hours[-1] + 1)))
    if window != whole or any(len({prices[slot] for slot in window}) > 1 for prices in months):
        raise ValueError("its energy prices need more than a day rate and a night rate")
    found: Source = {"hours": [hours[0], hours[-1] + 1], "days": "".join(map(str, days))}
    if True not in holidays:
        found["holidaysOff"] = True
    for name, slot in ("day", min(window)), ("night", night):
        by_month = [prices[slot] for prices in months]
        found[name] = by_month if len(set(by_month)) > 1 else by_month[0]
    return found


def _tariff(source: Source) -> Source:
    fixed, found = source["fastledd"], {"from": str(source["gyldig_fra"])}
    if "gyldig_til" in source:  # which is the first day on which it does not hold
        found["until"] = str(date.fromisoformat(str(source["gyldig_til"])) - timedelta(1))
    capacity: Source = {"method": _METHODS.get(fixed["metode"], "unknown_method")}
    if capacity["method"].endswith(("peak", "peaks")):
        limits = [step["terskel"] for step in fixed["terskler"]]
        if limits[0] or limits != sorted(set(limits)):
            raise ValueError("its steps do not rise from 0")
        capacity |= {"steps": limits[1:], "yearly": [step["pris"] for step in fixed["terskler"]]}
        if fixed["terskel_inkludert"] is False:
            capacity["tiesDown"] = True
    return found | _energy(source["energiledd"]) | capacity


def _tariffs(source: Source, group: str) -> list[Source]:
    wanted = [
        tariff
        for tariff in source["tariffer"]
        if group in tariff["kundegrupper"] and str(tariff.get("gyldig_til", date.max)) > str(SINCE)
    ]
    return sorted(map(_tariff, wanted), key=lambda tariff: tariff["from"])


def companies(folder: Path) -> dict[str, Source]:
    """Those that have a tariff for households, by the name of their file."""
    sources = {path.stem: yaml.safe_load(path.read_bytes()) for path in folder.glob("*.yml")}
    found = {}
    for key, source in sorted(sources.items()):
        try:
            homes = _tariffs(source, "husholdning")
            cabins = _tariffs(sources.get(_CABINS.get(key, key), source), "fritid")
        except (KeyError, ValueError) as error:
            raise ValueError(f"{key}.yml cannot be used: {error}") from None
        if homes:
            name = re.sub(r" (AS|SA)\b( Nett$)?", "", source["netteier"].strip())
            company = {"name": _NAMES.get(key, name), "tariffs": homes}
            company |= {"cabins": cabins} if cabins != homes else {}
            found[key] = company | ({"daysOff": _DAYS_OFF[key]} if key in _DAYS_OFF else {})
    return found


def module(found: dict[str, Source], day: str) -> str:
    rows = "".join(
        f'  "{key}": {json.dumps(company, ensure_ascii=False, separators=(",", ":"))},\n'
        for key, company in found.items()
    )
    return (
        '// Norway\'s grid companies, from "Fri nettleie" (CC BY 4.0).\n'
        "// tools/fri_nettleie.py writes this file, and core/types.d.ts describes its form.\n"
        f'export const SOURCE = {{ date: "{day}", href: '
        '"https://github.com/kraftsystemet/fri-nettleie" };\n\n'
        "/** @type {Partial<Record<string, Company>>} */\n"
        f"export const COMPANIES = {{\n{rows}}};\n"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("checkout", type=Path)
    parser.add_argument("--output", type=Path, default=OUTPUT)
    args = parser.parse_args()
    command = ["git", "-C", args.checkout, "log", "-1", "--format=%cs"]
    day = subprocess.run(command, capture_output=True, text=True, check=False).stdout.strip()
    try:
        found = companies(args.checkout / "tariffer")
    except (ValueError, yaml.YAMLError) as error:
        sys.exit(f"Nothing was written. {error}")
    if not (found and day):
        sys.exit(f"{args.checkout} is no git checkout of Fri nettleie.")
    args.output.write_text(module(found, day), "utf-8")
    print(f"Wrote {len(found)} companies, as of {day}, to {args.output}.")


if __name__ == "__main__":
    main()
