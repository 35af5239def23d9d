"""The portal's tables of texts and its catalogue of settings, read without Node."""

import json
import re

from hanstick import paths


def literal(path):
    """The one object that a module exports, which must be plain data."""
    source = path.read_text("utf-8").partition("export const ")[2].partition(" = ")[2]

    def as_json(found):
        return found["text"] or (f'"{found["key"]}":' if found["key"] else "")

    token = r'(?P<text>"(?:[^"\\]|\\.)*")|(?P<key>\w+):|,(?=\s*[\]}])|;'
    return json.loads(re.sub(token, as_json, source))


CATALOGUE = literal(paths.WWW / "core/settings/catalogue.js")
TABLES = {path: literal(path) for path in sorted(paths.WWW.rglob("texts.js"))}
TEXTS = {key: words for table in TABLES.values() for key, words in table.items()}


def english(words):
    return words[0].partition("|")[0]
