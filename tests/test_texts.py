"""The portal's words, held against the states and causes in the firmware's source."""

import ast
import re

from hanstick import paths
from stick.system import settings_file
from stick.system.settings import defaults
from stick.web.presets import each
from words import CATALOGUE, TABLES, TEXTS

APP = paths.LOADER.parent / "stick"
# Where a state or cause is named: the value of these assignments, and what these functions return.
HOLDERS = re.compile(
    r"(\.state|\.stream|\._trouble|\.cause|\.verdict|\bfault|\bcause|\bwhy"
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
    entries = [entry for table in TABLES.values() for entry in table.items()]
    entries += [(name, setting["words"]) for name, setting in CATALOGUE.items()]
    assert len(entries) > 400
    for key, versions in entries:
        assert len(versions) == 3 and all(versions), key
        assert len({(words.count("|"), words.count("{}")) for words in versions}) == 1, key


def test_every_state_and_cause_has_words_and_every_fault_has_advice():
    states = reported()
    assert {"silent", "no_key", "tls_clock", "no_address", "flash_full", "it hung"} <= states
    assert {"packet_too_large", "no_retain", "boot_restored", "settings_lost", "lost"} <= states
    assert states - set(TEXTS) == set()
    harmless = {"ok", "off", "trying", "connecting", "connected", "no_wifi", "listening"}
    starts = {"power_on", "restart", "watchdog", "deep_sleep", "soft_reset", "crash", "unknown"}
    starts.add("panic")
    assert "out_of_memory" in TEXTS
    faults = {state for state in states - harmless - starts if not state.startswith("it ")}
    assert {fault for fault in faults if "|" not in TEXTS[fault][0]} == set()


def test_every_preset_has_a_name():
    assert set(dict(each())) - set(TEXTS) == set()


def test_login_page_tells_what_the_button_does_and_how_to_get_a_lost_password(monkeypatch):
    monkeypatch.setattr(settings_file.store, "save", lambda *_: None)
    values = dict(
        defaults(), stick_password="lost", password_hash="own", wifi_ssid="a", mqtt_host="b"
    )
    settings_file.forget_access(values)
    left = [values[key] for key in ("stick_password", "password_hash", "wifi_ssid", "mqtt_host")]
    assert left == ["lost", "", "", ""]
    for words in TEXTS["login"]:
        assert re.search("[Ii]nstall.*(button|knappen).*WiFi.*(broker|MQTT)", words)
