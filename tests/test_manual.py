"""The manual, held against its own files and the words that the portal shows."""

import re

import pytest

from conftest import ROOT
from portal.test_texts import TEXTS, reported
from stick.system.settings import defaults

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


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


def english(key):
    return TEXTS[key][0].partition("|")[0]


def unexplained(keys, page):
    """Those that stand on no line beside the portal's words for them."""
    lines = prose(ROOT / "docs" / page).splitlines()

    def explains(line, key):
        words = english(key)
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


@pytest.mark.parametrize(
    "key", ["scale_high", "scale_low", "implausible", "update_on_trial", "rolled_back", "http_0"]
)
def test_troubleshooting_quotes_the_portals_notices(key):
    opening = re.split("[.,:]", english(key))[0]
    assert f'"{opening}"' in " ".join(prose(ROOT / "docs/troubleshooting.md").split())


def test_every_setting_is_described_under_its_label():
    assert unexplained(set(defaults()) & set(TEXTS), "settings.md") == set()
