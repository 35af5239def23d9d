"""The portal's words, held against the states and causes in the firmware's source."""

import ast
import json
import re

from hanstick import paths
from stick.system import settings_file
from stick.system.settings import defaults
from stick.web.presets import presets

APP = paths.LOADER.parent / "stick"
ENTRIES = re.findall(
    r'^  "?([\w ]+)"?: \[(.*?)\],$',
    "".join(path.read_text() for path in paths.WWW.glob("*texts.js")),
    re.MULTILINE | re.DOTALL,
)
TEXTS = {key: json.loads(f"[{words.strip().rstrip(',')}]") for key, words in ENTRIES}
# Where a state or cause is named: the value of these assignments, and what these functions return.
HOLDERS = re.compile(
    r"(\.state|\._trouble|\.cause|\.verdict|\bfault|\bcause|\bwhy"
    r"|_UNREADABLE|_NUMBERS|_CERTIFICATE|_RESETS|_MANNERS)$"
)
NOTERS = ("faults.note", "._tell")  # and their last argument
NAMERS = {"_join", "cause", "ask", "_obstacle", "_try", "test", "mend"}


def outcomes(node):
    """The strings that an expression can give."""
    match node:
        case ast.Constant(str(word)) if word:
            yield word
        case ast.IfExp():
            yield from outcomes(node.body)
            yield from outcomes(node.orelse)
        case ast.Tuple(parts) | ast.BoolOp(_, parts) | ast.Dict(_, parts):
            for part in parts:
                yield from outcomes(part.elts[-1] if isinstance(part, ast.Tuple) else part)


def reported():
    found = set()
    for path in [paths.LOADER, *APP.rglob("*.py")]:
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Assign):
                target = node.targets[0]
                both = isinstance(target, ast.Tuple) and isinstance(node.value, ast.Tuple)
                for name, value in (
                    zip(target.elts, node.value.elts) if both else [(target, node.value)]
                ):
                    if HOLDERS.search(ast.unparse(name)):
                        found.update(outcomes(value))
            elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith(NOTERS):
                found.update(outcomes(node.args[-1]))
            elif isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef) and node.name in NAMERS:
                for inner in ast.walk(node):
                    if isinstance(inner, ast.Return):
                        found.update(outcomes(inner.value))
    return found - {"interrupted"}  # a join that is tried again, and never reported


def test_every_text_is_in_three_languages_with_the_same_hints_and_values():
    assert len(TEXTS) == len(ENTRIES) > 200
    for key, versions in TEXTS.items():
        assert len(versions) == 3 and all(versions), key
        assert len({(words.count("|"), words.count("{}")) for words in versions}) == 1, key


def test_every_state_and_cause_has_words_and_every_fault_has_advice():
    states = reported()
    assert {"silent", "no_key", "tls_clock", "no_address", "flash_full", "it hung"} <= states
    assert {"packet_too_large", "no_retain", "boot_restored", "settings_lost", "lost"} <= states
    assert states - set(TEXTS) == set()
    harmless = {"ok", "off", "trying", "connecting", "connected", "no_wifi"}
    starts = {"power_on", "restart", "watchdog", "deep_sleep", "soft_reset", "crash", "unknown"}
    starts.add("panic")
    assert "out_of_memory" in TEXTS
    faults = {state for state in states - harmless - starts if not state.startswith("it ")}
    assert {fault for fault in faults if "|" not in TEXTS[fault][0]} == set()


def test_every_setting_and_preset_has_a_name():
    assert {*defaults(), *presets()} - set(TEXTS) == {"price_plan"}  # which has its own page


def test_every_text_that_a_page_asks_for_exists():
    askers = r"data-text=|data-label=|key: |\b(?:text|hint|notice|button|figure|link)\("
    pattern = f"(?:{askers})" + r'"(\w+)"(?! \+ name)[,) >]'
    asked = {key for path in paths.WWW.iterdir() for key in re.findall(pattern, path.read_text())}
    asked |= set(re.findall(r'"(not_\w+|wrong_length)"', (paths.WWW / "entries.js").read_text()))
    assert len(asked) > 100 and asked - set(TEXTS) == set()


def test_login_page_tells_what_the_button_does_and_how_to_get_a_lost_password(monkeypatch):
    monkeypatch.setattr(settings_file.store, "save", lambda *_: None)
    values = dict(
        defaults(), stick_password="lost", password_hash="own", wifi_ssid="a", mqtt_host="b"
    )
    settings_file.forget_access(values)
    left = [values[key] for key in ("stick_password", "password_hash", "wifi_ssid", "mqtt_host")]
    assert left == ["lost", "", "", ""]
    for words in TEXTS["login"]:
        assert re.search("hanstick flash.*(button|knappen).*WiFi.*(broker|MQTT)", words)


def test_no_script_asks_for_a_text_that_only_another_page_loads():
    users = {
        "diagnosis-texts.js": {"diagnosis"},
        "form-texts.js": {"entries", "fields", "form", "guide", "maintenance", "settings", "token"},
    }
    for name, own in users.items():
        keys = set(re.findall(r"^  (\w+): \[", (paths.WWW / name).read_text(), re.MULTILINE))
        assert keys
        for path in paths.WWW.glob("*.js"):
            asked = re.findall(r'(?:key: |\b(?:text|hint|button)\()"(\w+)"', path.read_text())
            assert path.stem in own or not keys & set(asked), (path.name, keys & set(asked))
