"""Cuts tagged sentences into noun phrases, verb groups, expressions of time, and single words."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.grammar.english import names
from ngramdb.grammar.english.roles import (
    ADJECTIVE,
    ADVERB,
    AND,
    BASE,
    BE,
    COMMA,
    DATE,
    DEICTIC,
    DETERMINER,
    DO,
    FUTURE,
    HAVE,
    HYPHEN,
    ING,
    MODAL,
    NAME,
    NEGATION,
    NOMINATIVE,
    NOUN,
    NUMBER,
    PARTICIPLE,
    PAST,
    PERIOD,
    POSSESSIVE,
    PREPOSITION,
    PRESENT,
    PRONOUN,
    QUOTE,
    TO,
    VERB,
    WH,
    WH_ADVERB,
    detail_at,
    form_at,
    has_flag,
    kind_at,
)
from ngramdb.grammar.relations import EDGE, Roles
from ngramdb.runtime.jit import leaf

PHRASE, GROUP, WHEN = 32, 33, 34
"""The kinds of a noun phrase, a verb group and an expression of time. A word keeps its own."""
MARGIN = 4
"""So many chunks of the kind EDGE lie past each end, so that rules may look around freely."""

# A group's shape. Its lowest bits are its place in `names.FORMS`.
PROGRESSIVE, PERFECT, _TENSE = 1, 2, 4
BASE_FORM, PRESENT_PARTICIPLE, PAST_PARTICIPLE = 16, 17, 18
FORM_MASK, PASSIVE, WITH_TO = 31, 32, 64

_LONGEST_PHRASE = 30
_AGO = names.LABELS.index("ago")


class Chunks(NamedTuple):
    kinds: NDArray[np.int64]
    firsts: NDArray[np.int64]
    heads: NDArray[np.int64]
    shapes: NDArray[np.int64]
    """A group's shape, or the label of an expression of time."""


@leaf
def is_finite(shape: int) -> bool:
    return shape & FORM_MASK < BASE_FORM


@leaf
def _is_participle(roles: Roles, at: int) -> bool:
    return kind_at(roles, at) == VERB and form_at(roles, at) >= ING


@leaf
def _opens_phrase(roles: Roles, at: int) -> bool:
    """Whether a participle is the first word of a noun phrase, as in "we sell frozen food"."""
    is_past = kind_at(roles, at) == VERB and form_at(roles, at) == PARTICIPLE
    follows = kind_at(roles, at - 1) in (VERB, PREPOSITION)
    return is_past and follows and kind_at(roles, at + 1) in (ADJECTIVE, NOUN)


@leaf
def _modifies(roles: Roles, at: int, first: int) -> bool:
    """Whether a word before a phrase's first noun belongs to the phrase."""
    kind, following = kind_at(roles, at), kind_at(roles, at + 1)
    if kind == DETERMINER:
        return at == first or kind_at(roles, at - 1) == DETERMINER
    if kind in (NUMBER, ADJECTIVE):
        return True
    if at == first:
        is_degree = kind == ADVERB and following == ADJECTIVE and not detail_at(roles, at)
        return is_degree or _opens_phrase(roles, at)
    if kind == ADVERB:
        is_open = kind_at(roles, at - 1) in (DETERMINER, POSSESSIVE)
        return is_open and (following in (ADJECTIVE, ADVERB) or _is_participle(roles, at + 1))
    if kind in (COMMA, AND):
        return kind_at(roles, at - 1) == following and following in (ADJECTIVE, NUMBER)
    return kind in (HYPHEN, QUOTE) or (_is_participle(roles, at) and NUMBER <= following <= HYPHEN)


@leaf
def _continues(roles: Roles, at: int) -> bool:
    """Whether a word after a noun belongs to its phrase."""
    kind = kind_at(roles, at)
    if kind in (NOUN, NAME):
        return not has_flag(roles, at, DEICTIC) and not has_flag(roles, at - 1, DEICTIC)
    if kind == HYPHEN:
        return NUMBER <= kind_at(roles, at + 1) <= NAME or _is_participle(roles, at + 1)
    return kind == POSSESSIVE or (kind == NUMBER and kind_at(roles, at - 1) == NAME)


@leaf
def _phrase(roles: Roles, first: int) -> tuple[int, int]:
    """The head and the end of the noun phrase that starts here. Without one, the head is -1."""
    head, at, after_noun = -1, first, False
    while roles[at] != EDGE and at < first + _LONGEST_PHRASE:
        kind = kind_at(roles, at)
        is_noun = kind in (NOUN, NAME) and (at == first or not has_flag(roles, at, DEICTIC))
        if after_noun and not _continues(roles, at):
            break
        if not (after_noun or is_noun or _modifies(roles, at, first)):
            break
        is_bare = kind_at(roles, first) != DETERMINER
        if is_noun or (not after_noun and (kind == NUMBER or (kind == ADJECTIVE and not is_bare))):
            head = at
        after_noun = is_noun or (after_noun and kind == NUMBER)
        at += 1
    if head >= 0 and kind_at(roles, head) == NUMBER:
        return head, head + 1  # Adjectives after it, as in "made two happy", are no part of it.
    return head, at


@leaf
def _group(roles: Roles, first: int) -> int:
    """The last verb of the group that starts here."""
    head = at = first
    while kind_at(roles, head) != VERB and kind_at(roles, at + 1) >= ADVERB:
        at += 1
        kind, before, form = kind_at(roles, at), kind_at(roles, head), form_at(roles, at)
        if kind in (TO, MODAL) or (before == BE and kind > MODAL and form < ING):
            break
        if kind > MODAL:
            head = at
    return head


@leaf
def shape_of(roles: Roles, first: int, head: int) -> int:
    """The shape of the verbs from `first` to `head`, whatever else stands among them."""
    opener, form = kind_at(roles, first), form_at(roles, first)
    shape, before = 0, EDGE
    for at in range(first, head + 1):
        if kind_at(roles, at) >= MODAL:
            own = form_at(roles, at)
            if before == HAVE:
                shape |= PERFECT
            elif before == BE:
                shape |= PROGRESSIVE if own == ING else PASSIVE
            before = kind_at(roles, at)
    if opener == MODAL:
        return shape | _TENSE * (2 if form == FUTURE else 3)
    if opener != TO and form in (PRESENT, PAST):
        return shape | _TENSE * (form == PAST)
    if form == PARTICIPLE:
        return PAST_PARTICIPLE | PASSIVE
    return (
        shape & PASSIVE
        | (BASE_FORM if form == BASE else PRESENT_PARTICIPLE)
        | WITH_TO * (opener == TO)
    )


@leaf
def _time_label(roles: Roles, first: int, head: int, end: int) -> int:
    """For a phrase that says when, with no preposition: `yesterday`, `last week`, `a day ago`."""
    if has_flag(roles, head, DEICTIC):
        return detail_at(roles, head) - DEICTIC
    if kind_at(roles, end) == ADVERB and detail_at(roles, end) == _AGO:
        return _AGO
    points = kind_at(roles, first) in (DETERMINER, ADJECTIVE) and kind_at(roles, head) >= NOUN
    return detail_at(roles, first) if points and has_flag(roles, head, PERIOD | DATE) else 0


@leaf
def cut(roles: Roles, start: int, chunks: Chunks) -> tuple[int, int]:
    """Chunk the sentence that starts here, from MARGIN on. Gives the chunks' end, and its own."""
    size, at = MARGIN, start
    while roles[at] != EDGE:
        kind, head, end, shape = kind_at(roles, at), at, at + 1, 0
        if kind in (PRONOUN, NOMINATIVE):
            kind = PHRASE
        elif kind >= TO and not _opens_phrase(roles, at):
            head = _group(roles, at)
            if kind_at(roles, head) != TO:
                kind, end, shape = GROUP, head + 1, shape_of(roles, at, head)
        elif kind <= NAME or kind in (ADVERB, VERB):
            noun, stop = _phrase(roles, at)
            if noun >= 0:
                head, end, shape = noun, stop, _time_label(roles, at, noun, stop)
                kind = WHEN if shape else PHRASE
                end += shape == _AGO and kind_at(roles, end) == ADVERB
        if kind not in (QUOTE, NEGATION):
            chunks.kinds[size], chunks.firsts[size] = kind, at
            chunks.heads[size], chunks.shapes[size] = head, shape
            size += 1
        at = end
    for past in range(size, size + MARGIN):
        chunks.kinds[past], chunks.firsts[past], chunks.heads[past] = EDGE, at, at
    for before in range(MARGIN):
        chunks.kinds[before], chunks.heads[before] = EDGE, start - 1
    _join_questions(roles, chunks, size)
    return size, at


@leaf
def _join_questions(roles: Roles, chunks: Chunks, size: int) -> None:
    """In "did you see", the verb takes the auxiliary's tense, and the auxiliary is a word."""
    for at in range(MARGIN, size - 2):
        if chunks.kinds[at] != GROUP or chunks.kinds[at + 1] != PHRASE:
            continue
        verb = at + 2 + (chunks.kinds[at + 2] == ADVERB)
        if chunks.kinds[verb] != GROUP or chunks.shapes[verb] & WITH_TO:
            continue
        auxiliary, form = kind_at(roles, chunks.heads[at]), form_at(roles, chunks.firsts[verb])
        opens = kind_at(roles, chunks.firsts[at] - 1) == EDGE or chunks.kinds[at - 1] == COMMA
        is_asking = auxiliary in (MODAL, DO, HAVE) and (form <= PRESENT or auxiliary == HAVE)
        if is_asking or (auxiliary == BE and form >= ING and (opens or _after_wh(chunks, at))):
            chunks.shapes[verb] = shape_of(roles, chunks.heads[at], chunks.heads[verb])
            chunks.kinds[at] = DO


@leaf
def _after_wh(chunks: Chunks, at: int) -> bool:
    return chunks.kinds[at - 1] in (WH, WH_ADVERB) and chunks.kinds[at - 2] == EDGE
