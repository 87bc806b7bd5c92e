"""English lemmas, by rules that `scripts.tagger` learns: the longest ending that has one wins."""

import functools
import json
from collections.abc import Mapping
from pathlib import Path

SHIPPED = Path(__file__).with_name("lemmas.json")
WHOLE = "^"
"""Before an ending, it says that this is the whole word."""
LONGEST_ENDING = 7
INFLECTED = frozenset(["NNS", "VBD", "VBG", "VBN", "VBZ", "JJR", "JJS"])
"""With any other tag, a word is its own lemma unless it is listed whole."""

Rules = Mapping[str, Mapping[str, tuple[int, str]]]
"""By Penn tag and ending, how many letters to drop and what to add."""


def lemma_by(rules: Rules, form: str, tag: str) -> str:
    """
    >>> lemma_by({"NNS": {"s": (1, ""), "ies": (3, "y")}}, "flies", "NNS")
    'fly'
    """
    own = rules.get(tag, {})
    rule = own.get(WHOLE + form)
    if rule is None and tag in INFLECTED:
        start = max(1, len(form) - LONGEST_ENDING)
        while rule is None and start < len(form):
            rule, start = own.get(form[start:]), start + 1
    return form if rule is None else form[: len(form) - rule[0]] + rule[1]


@functools.cache
def shipped_rules() -> Rules:
    return json.loads(SHIPPED.read_bytes())
