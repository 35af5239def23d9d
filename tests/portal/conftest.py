import os
import re
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from rig import LEAN_CHROMIUM, PASSWORD, listening, program, wait_for

PATIENCE_MS = 30_000
PHONE = {"width": 375, "height": 667}
CAUGHT = re.compile(r"\w*Error\b")  # by a card, which shows it and logs it
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    LEAN_CHROMIUM,
    "--no-pings",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@pytest.fixture(scope="module")
def browser_flags():
    return OFFLINE


@pytest.fixture(scope="module")
def browser(browser_flags):
    """Not for the whole run, because Playwright keeps an event loop in this thread."""
    executable = program("chromium")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=executable, args=browser_flags)
        yield chromium
        chromium.close()


@pytest.fixture
def axe():
    """`axe(page)` fails if axe-core finds anything on the page as it is shown."""

    def check(page):
        found = Axe().run(page)
        assert not found.violations_count, found.generate_report()

    return check


@pytest.fixture
def inspect(axe):
    """Holds a screen against axe-core. HANSTICK_PICTURES names a folder to keep pictures in."""

    def look(page, name):
        if folder := os.environ.get("HANSTICK_PICTURES"):
            page.screenshot(path=Path(folder, name + ".png"), full_page=True)
        axe(page)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    return look


@pytest.fixture
def visit(browser):
    """Opens the portal and logs in. The page's `errors` are those of its console.

    A test that expects `dialogs` takes them out of that list. They are dismissed unless the page
    `agrees`.
    """
    pages, crashes = [], []

    def open_portal(port, at="", password=PASSWORD, locale="en-GB", phone=False, **options):
        options |= {"viewport": PHONE} if phone else {}
        wait_for(lambda: listening(port), 60, "for the portal")
        page = browser.new_context(locale=locale, **options).new_page()
        pages.append(page)
        page.set_default_timeout(PATIENCE_MS)
        page.errors = []
        page.on("console", lambda line: line.type == "error" and page.errors.append(line.text))
        page.on("console", lambda line: CAUGHT.match(line.text) and crashes.append(line.text))
        page.on("pageerror", lambda error: crashes.append(error.stack))
        page.dialogs, page.agrees = [], False
        page.on("dialog", lambda dialog: page.dialogs.append(dialog.message))
        page.on("dialog", lambda dialog: dialog.accept() if page.agrees else dialog.dismiss())
        page.goto(f"http://127.0.0.1:{port}/#{at}")
        expect(page.locator("#login")).to_be_focused()
        if password:
            page.keyboard.type(password + "\n")
            expect(page.get_by_role("navigation")).to_be_visible()
        return page

    yield open_portal
    for page in pages:
        page.context.close()
    assert not crashes
    assert not [message for page in pages for message in page.dialogs]
