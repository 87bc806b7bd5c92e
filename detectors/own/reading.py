"""A rule as a user writes it in the settings, checked before any text is."""

import difflib
from typing import Any

from detectors.languages import NAMES
from detectors.own.matching import items_in
from detectors.own.wording import INFLECTED, slots_in
from detectors.rule import OwnRule
from ngramdb.errors import InputError, QueryError
from ngramdb.query import Corpus, parse
from ngramdb.text import JAPANESE_SCRIPT, load_language

_KEYS = ("query", "replace", "message", "lang", "confidence")


def read_rule(table: object) -> OwnRule:
    if not isinstance(table, dict):
        raise InputError("A rule is a table with a query and a message. Start it with [[rules]].")
    for key in table.keys() - _KEYS:
        close = "".join(f" Did you mean {k!r}?" for k in difflib.get_close_matches(key, _KEYS, 1))
        raise InputError(f"Unknown key {key!r}.{close} A rule has: {', '.join(_KEYS)}.")
    query, message = _text(table, "query"), _text(table, "message")
    replacements = table.get("replace", [])
    replacements = [replacements] if isinstance(replacements, str) else replacements
    if not isinstance(replacements, list) or not all(isinstance(r, str) for r in replacements):
        raise InputError(f"replace is {replacements!r}. It must be a string, or a list of them.")
    language = table.get("lang", "ja" if JAPANESE_SCRIPT.search(query) else "en")
    if language not in tuple(NAMES):
        raise InputError(f"lang is {language!r}. Choose one of: {', '.join(NAMES)}.")
    confidence = table.get("confidence", 1.0)
    if type(confidence) not in (int, float) or not 0 <= confidence <= 1:
        raise InputError(f"confidence is {confidence!r}. Give a number from 0 to 1.")
    rule = OwnRule(query, tuple(replacements), message, language, float(confidence))
    _check_slots(rule)
    return rule


def _text(table: dict[str, Any], key: str) -> str:
    if not isinstance(value := table.get(key), str) or not value.strip():
        raise InputError(f'It needs a {key}, as in {key} = "…".')
    return value


def _check_slots(rule: OwnRule) -> None:
    try:
        query = parse(rule.query, load_language(rule.language), Corpus(rule.language))
    except QueryError as error:
        raise InputError(str(error)) from error
    items = items_in(query.expression)
    for slot in (slot for each in (*rule.replacements, rule.message) for slot in slots_in(each)):
        if not 1 <= slot <= items:
            raise InputError(
                f"There is no ${slot}: what the query marks has {items} item{'s' * (items > 1)}. "
                f"It reads as: {' '.join(query.tokens)}. Write a dollar sign as $$."
            )
    if rule.language != "en" and any(map(INFLECTED.search, rule.replacements)):
        raise InputError("Only an English replacement can inflect a word. Leave out the ~.")
