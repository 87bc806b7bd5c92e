"""The relations in tagged English sentences. `verbs` has the rules for a verb's dependents."""

import numpy as np

from ngramdb.grammar.english import names
from ngramdb.grammar.english.chunks import (
    FORM_MASK,
    GROUP,
    MARGIN,
    PHRASE,
    WHEN,
    Chunks,
    cut,
    is_finite,
)
from ngramdb.grammar.english.roles import (
    ADJECTIVE,
    ADVERB,
    AND,
    COMMA,
    DATE,
    HYPHEN,
    NAME,
    NOUN,
    PERIOD,
    POSSESSIVE,
    PREPOSITION,
    SUBORDINATOR,
    THAT,
    WH,
    WH_ADVERB,
    detail_at,
    has_flag,
    kind_at,
)
from ngramdb.grammar.english.verbs import NONE, is_word, link_preposition, link_verb
from ngramdb.grammar.relations import EDGE, Links, Roles, link, link_labels
from ngramdb.runtime.jit import kernel, leaf

_FOR, _IN, _SINCE = (names.OF + names.PREPOSITIONS.index(word) for word in ("for", "in", "since"))
_FARTHEST_VERB = 30
"""Chunks between an expression of time and its verb."""


@kernel
def find_links(roles: Roles, links: Links) -> None:
    arrays = np.zeros((4, len(roles) + 2 * MARGIN), np.int64)
    chunks = Chunks(arrays[0], arrays[1], arrays[2], arrays[3])
    at = 0
    while at < len(roles):
        if roles[at] == EDGE:
            at += 1
        else:
            size, at = cut(roles, at, chunks)
            _link_sentence(roles, chunks, size, links)


@leaf
def _link_sentence(roles: Roles, chunks: Chunks, size: int, links: Links) -> None:
    subject = NONE
    for at in range(MARGIN, size):
        kind, head = chunks.kinds[at], chunks.heads[at]
        if kind == GROUP:
            own = link_verb(roles, chunks, links, at, subject)
            subject = own if is_finite(chunks.shapes[at]) else subject
        elif kind == PHRASE:
            _link_inside(roles, links, chunks.firsts[at], head)
        elif kind == ADJECTIVE and kind_at(roles, head - 1) == ADVERB:
            link(links, names.ADVERB, head, head - 1)
        is_noun = kind == PHRASE and kind_at(roles, head) in (NOUN, NAME) and is_word(roles, head)
        if is_noun or kind == ADJECTIVE:
            link_preposition(roles, chunks, links, head, at + 1)
        _link_time(roles, chunks, links, at)


@leaf
def _link_inside(roles: Roles, links: Links, first: int, head: int) -> None:
    """A noun phrase's adjectives and compounds. In "the old man's car", the man is old."""
    for at in range(head - 1, first - 1, -1):
        kind, following = kind_at(roles, at), kind_at(roles, at + 1)
        is_noun = kind_at(roles, head) in (NOUN, NAME) and is_word(roles, head)
        if following == POSSESSIVE:
            head = at
        elif kind == ADJECTIVE and following != HYPHEN and is_noun:
            link(links, names.MODIFIER, head, at)
        elif kind in (NOUN, NAME) and following == NOUN and is_word(roles, at):
            link(links, names.COMPOUND, at + 1, at)
        elif kind == ADVERB and following == ADJECTIVE:
            link(links, names.ADVERB, at + 1, at)


@leaf
def _time_label(roles: Roles, chunks: Chunks, at: int) -> int:
    """The label of the expression of time that starts at a chunk, or 0."""
    kind, detail = chunks.kinds[at], detail_at(roles, chunks.heads[at])
    if kind == WHEN:
        return chunks.shapes[at] if chunks.kinds[at - 1] != PREPOSITION else 0
    if kind == ADVERB:
        return detail
    if kind == SUBORDINATOR and detail == _SINCE:
        return names.SINCE_CLAUSE
    if kind != PREPOSITION:
        return 0
    if detail == _SINCE:
        return names.SINCE_DATE
    noun = chunks.heads[at + 1]
    if chunks.kinds[at + 1] != PHRASE or kind_at(roles, noun) == ADJECTIVE:
        return 0
    if detail == _FOR and has_flag(roles, noun, PERIOD):
        return names.FOR_DURATION
    return names.IN_DATE if detail == _IN and has_flag(roles, noun, DATE) else 0


@leaf
def _finite_verb(chunks: Chunks, at: int, step: int) -> int:
    """The nearest finite group of the clause, in one direction. Only a comma ahead is crossed."""
    for _ in range(_FARTHEST_VERB):
        at += step
        kind = chunks.kinds[at]
        if kind in (EDGE, SUBORDINATOR, THAT, WH, WH_ADVERB, AND) or (kind == COMMA and step < 0):
            break
        if kind == GROUP and is_finite(chunks.shapes[at]):
            return at
    return NONE


@leaf
def _link_time(roles: Roles, chunks: Chunks, links: Links, at: int) -> None:
    kind, label = chunks.kinds[at], _time_label(roles, chunks, at)
    if kind == GROUP and is_finite(chunks.shapes[at]):
        for word in range(chunks.firsts[at], chunks.heads[at]):
            if kind_at(roles, word) == ADVERB and detail_at(roles, word):
                _link_form(chunks, links, at, word, detail_at(roles, word))
    elif label:
        leads = kind == ADVERB and chunks.kinds[at + 1] == GROUP
        group = NONE if leads else _finite_verb(chunks, at, -1)
        if not group and kind != SUBORDINATOR:  # What follows that is its own clause.
            group = _finite_verb(chunks, at, 1)
        if group:
            _link_form(chunks, links, group, chunks.heads[at], label)


@leaf
def _link_form(chunks: Chunks, links: Links, group: int, word: int, label: int) -> None:
    form = names.FIRST_FORM + (chunks.shapes[group] & FORM_MASK)
    link_labels(links, names.TIME, chunks.heads[group], word, form, label)
