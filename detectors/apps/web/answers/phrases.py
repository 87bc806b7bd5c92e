"""The phrases that fit a pattern, each with the query that counts it, and those that are absent."""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any

from ngramdb import Database
from ngramdb.query import Attribute, Pattern, Related, write_relation, write_side

_MOST_ALTERNATIVES = 100

Record = dict[str, Any]


def phrases(
    database: Database,
    pattern: str,
    limit: int,
    domain: list[str] | None,
    by: Attribute | None,
    slot: int | None,
) -> Record:
    """A row that stands for a part of its matches, or for their lemmas or tags, has no query."""
    expression, items, _, sites = database._querier.parse(pattern)
    within = "".join(f" site:{host}" for host in sites)
    is_relation = isinstance(expression, Related)
    is_whole = slot is None and by in (None, "lemma" if is_relation else "word")

    def query(tokens: Sequence[str]) -> str | None:
        if not is_whole:
            return None
        if isinstance(expression, Related):
            return write_relation(expression.relation, *map(side, tokens)) + within
        return database._querier.quote(tokens) + within

    def side(word: str) -> str:
        return write_side(word, is_label=" " in word or not word[0].isalnum())

    def row(tokens: Sequence[str], occurrences: int | None) -> Record:
        return {"phrase": " ".join(tokens), "occurrences": occurrences, "query": query(tokens)}

    matches = database.search(pattern, limit, domain, by=by, slot=slot)
    has_alternatives = isinstance(expression, Pattern) and any(i.startswith("[") for i in items)
    listed = list(_spelt_out(expression)) if has_alternatives and is_whole else []
    absent = (row(each, database.count(query(each) or "", domain).occurrences) for each in listed)
    return {
        "matches": [row(match.tokens, match.occurrences) for match in matches],
        "absent": [each for each in absent if not each["occurrences"]],
        "items": [items[0], items[2]] if is_relation else items,
        "caveat": database._querier.caveat(pattern, domain),
    }


def _spelt_out(pattern: Any) -> Iterator[tuple[str, ...]]:
    """Every phrase that a pattern lists, if it has no wildcard or class, and they are few."""
    if any(not s.forms or s.by_shape or s.condition for each in pattern.variants for s in each):
        return
    choices = [
        [[(form,) for form in sorted(slot.forms)] + [()] * slot.optional for slot in variant]
        for variant in pattern.variants
    ]
    if sum(math.prod(map(len, variant)) for variant in choices) <= _MOST_ALTERNATIVES:
        products = (chosen for variant in choices for chosen in itertools.product(*variant))
        yield from dict.fromkeys(sum(chosen, ()) for chosen in products)
