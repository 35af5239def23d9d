"""The manual, held against its own files and the words that the portal shows."""

import json
import re

import pytest

from conftest import ROOT
from stick.system import kinds, settings
from test_texts import reported
from words import CATALOGUE, TEXTS, english

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


def prose(page):
    return re.sub(r"(?ms)^ *```.*?^ *```", "", page.read_text("utf-8"))


def links(page):
    return [link for link in re.findall(r"\]\(([^)\s]+)\)", prose(page)) if "://" not in link]


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page):
    for link in links(page):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or anchor and anchor not in anchors(target):
            yield link


def unexplained(keys, page):
    """Those that stand on no line beside the portal's words for them."""
    lines = prose(ROOT / "docs" / page).splitlines()

    def explains(line, key):
        words = english(TEXTS[key])
        named = f"`{key}`" in line or " " in key  # the loader's reasons are their own names
        return named and (line.startswith(f"| {words} |") or f"**{words}**" in line)

    return {key for key in keys if not any(explains(line, key) for line in lines)}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    assert list(broken_links(page)) == []


def test_missing_file_or_heading_is_noticed(tmp_path):
    page = tmp_path / "a.md"
    page.write_text("# A `b`, c\n```\n# d\n```\n[1](#a-b-c) [2](a.md#d) [3](e.md) [4](a.md)\n")
    assert list(broken_links(page)) == ["a.md#d", "e.md"]


def test_readme_leads_to_every_page():
    linked = {ROOT / link.partition("#")[0] for link in links(PAGES[0])}
    assert set(PAGES[1:]) - linked == set()


def test_troubleshooting_has_every_state_and_fault_in_the_portals_words():
    states = reported() | {"panic", "out_of_memory"}
    assert len(states) > 50
    assert unexplained(states, "troubleshooting.md") == set()


NOTICES = "scale_high scale_low power_excess implausible update_on_trial rolled_back http_0"


@pytest.mark.parametrize("key", NOTICES.split())
def test_troubleshooting_quotes_the_portals_notices(key):
    opening = re.split("[.,:]", english(TEXTS[key]))[0]
    assert f'"{opening}"' in " ".join(prose(ROOT / "docs/troubleshooting.md").split())


def number_of(module, name):
    return getattr(module, name.upper())


def test_form_has_each_setting_with_the_sticks_group_type_range_and_secrecy():
    in_the_form = {
        name: (
            number_of(settings, one["group"]),
            number_of(kinds, one["kind"]),
            *one.get("range", (0, 0)),
            one.get("secret", False),
        )
        for name, one in CATALOGUE.items()
    }
    described = {name: row[:5] for name, row in settings.SETTINGS.items()}
    del described["price_plan"]  # which has its own page
    assert list(in_the_form.items()) == list(described.items())


SECTIONS = {
    "wifi": "WiFi",
    "broker": "MQTT broker",
    "publishing": "MQTT broker",
    "meter": "Meter",
    "tariff": "Capacity tariff",
    "rule": "Capacity tariff",
    "software": "Other software",
    "stick": "Stick",
}


@pytest.mark.parametrize("name", CATALOGUE)
def test_manual_has_each_setting_in_its_section_with_its_label_range_and_default(name):
    _, _, low, high, secret, default = settings.SETTINGS[name]
    title = SECTIONS[CATALOGUE[name]["group"]]
    section = prose(ROOT / "docs/settings.md").partition(f"\n## {title}\n")[2].partition("\n## ")[0]
    (row,) = [line for line in section.splitlines() if f" | `{name}` | " in line]
    label, _, shown, span, notes = [cell.strip() for cell in row.strip("|").split("|")]
    assert label == f"**{english(CATALOGUE[name]['words'])}**"
    assert shown == ("" if default == "" else f"`{json.dumps(default)}`")
    assert [int(end) for end in re.findall(r"-?\d+", span)] == (sorted({low, high}) if high else [])
    assert notes.startswith("Secret.") == secret
