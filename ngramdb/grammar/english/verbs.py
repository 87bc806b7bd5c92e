"""A verb's subject, objects and complements, read off the chunks around its group."""

from ngramdb.grammar.english import names
from ngramdb.grammar.english.chunks import (
    BASE_FORM,
    FORM_MASK,
    GROUP,
    PASSIVE,
    PAST_PARTICIPLE,
    PHRASE,
    PRESENT_PARTICIPLE,
    WHEN,
    WITH_TO,
    Chunks,
    is_finite,
)
from ngramdb.grammar.english.roles import (
    ADDRESSING,
    ADJECTIVE,
    ADVERB,
    AMOUNT,
    AND,
    ASKING,
    BE,
    CAUSING,
    CIRCUMSTANCE,
    COMMA,
    DATE,
    DETERMINER,
    DO,
    GIVING,
    INTRANSITIVE,
    JOINING,
    LINKING,
    NAME,
    NOMINATIVE,
    NOUN,
    NUMBER,
    PARTICLE,
    PERIOD,
    PREPOSITION,
    PRONOUN,
    REPORTING,
    SUBORDINATOR,
    THAT,
    VERB,
    WH,
    WH_ADVERB,
    detail_at,
    form_at,
    has_flag,
    kind_at,
)
from ngramdb.grammar.relations import NO_LABEL, Links, Roles, link, link_labels
from ngramdb.runtime.jit import leaf

NONE = 0
"""No chunk: this one lies in the margin."""


@leaf
def past_adverbs(chunks: Chunks, at: int, step: int) -> int:
    at += step
    while chunks.kinds[at] == ADVERB:
        at += step
    return at


@leaf
def _is_noun(roles: Roles, chunks: Chunks, at: int) -> bool:
    return chunks.kinds[at] == PHRASE and kind_at(roles, chunks.heads[at]) in (NOUN, NAME)


@leaf
def _is_finite_group(chunks: Chunks, at: int) -> bool:
    return chunks.kinds[at] == GROUP and is_finite(chunks.shapes[at])


@leaf
def _asks(roles: Roles, chunks: Chunks, at: int) -> bool:
    """Whether a question word starts here, alone or as in "which song"."""
    is_asking = (
        kind_at(roles, chunks.firsts[at]) == DETERMINER
        and form_at(roles, chunks.firsts[at]) == ASKING
    )
    return is_asking or chunks.kinds[at] in (WH, WH_ADVERB)


@leaf
def _is_of(roles: Roles, chunks: Chunks, at: int) -> bool:
    """Whether `of` and a phrase start here."""
    is_of = chunks.kinds[at] == PREPOSITION and detail_at(roles, chunks.heads[at]) == names.OF
    return is_of and chunks.kinds[at + 1] == PHRASE


@leaf
def _meant(roles: Roles, chunks: Chunks, phrase: int) -> int:
    """The word that a phrase is about: "mistakes" in "a lot of mistakes"."""
    head = chunks.heads[phrase]
    is_amount = kind_at(roles, head) == NOUN and has_flag(roles, head, AMOUNT)
    return chunks.heads[phrase + 2] if is_amount and _is_of(roles, chunks, phrase + 1) else head


@leaf
def is_word(roles: Roles, noun: int) -> bool:
    """A date, or the last word of a longer name, does not say what its phrase is about."""
    kind = kind_at(roles, noun)
    if kind in (NAME, NUMBER) and has_flag(roles, noun, DATE):
        return False
    return kind not in (NAME, NUMBER) or kind_at(roles, noun - 1) != NAME


@leaf
def _link_phrase(
    roles: Roles, chunks: Chunks, links: Links, relation: int, head: int, phrase: int
) -> None:
    noun = _meant(roles, chunks, phrase)
    if is_word(roles, noun) and kind_at(roles, noun) not in (NUMBER, ADJECTIVE):
        link(links, relation, head, noun)


@leaf
def _link_object(roles: Roles, chunks: Chunks, links: Links, verb: int, phrase: int) -> None:
    if not has_flag(roles, verb, INTRANSITIVE):
        _link_phrase(roles, chunks, links, names.OBJECT, verb, phrase)


@leaf
def _outermost(chunks: Chunks, phrase: int) -> int:
    """From "these tickets" back to "the price" in "the price of these tickets"."""
    while chunks.kinds[phrase - 1] == PREPOSITION and chunks.kinds[phrase - 2] == PHRASE:
        phrase -= 2
    return phrase


@leaf
def _antecedent(roles: Roles, chunks: Chunks, pronoun: int) -> int:
    before = pronoun - 1 - (chunks.kinds[pronoun - 1] == COMMA)
    return before if chunks.kinds[before] == PHRASE else NONE


@leaf
def _opens_clause(roles: Roles, chunks: Chunks, group: int, phrase: int) -> bool:
    """Whether the phrase after a verb is the subject of the next one, as in "I think it works"."""
    kind = kind_at(roles, chunks.heads[phrase])
    if kind == NOMINATIVE:
        return True
    is_reported = has_flag(roles, chunks.heads[group], REPORTING)
    end = phrase
    while is_reported and chunks.kinds[end + 1] in (PREPOSITION, AND):
        if chunks.kinds[end + 2] != PHRASE or kind_at(roles, chunks.heads[end + 2]) == NOMINATIVE:
            break
        end += 2
    return _is_finite_group(chunks, past_adverbs(chunks, end, 1)) and (
        is_reported or (kind == PRONOUN and is_finite(chunks.shapes[group]))
    )


@leaf
def _subject(roles: Roles, chunks: Chunks, group: int) -> int:
    at = past_adverbs(chunks, group, -1)
    at -= chunks.kinds[at] == WHEN and chunks.kinds[at - 1] == PHRASE
    if chunks.kinds[at] == WH:
        return _antecedent(roles, chunks, at)
    if chunks.kinds[at] != PHRASE:
        return NONE
    if kind_at(roles, chunks.heads[at]) in (PRONOUN, NOMINATIVE) and not _is_of(
        roles, chunks, at - 1
    ):
        return at
    at = _outermost(chunks, at)
    if chunks.kinds[at - 1] == GROUP:
        return at if _opens_clause(roles, chunks, at - 1, at) else NONE
    return NONE if chunks.kinds[at - 1] == PREPOSITION else at


@leaf
def _fronted_object(roles: Roles, chunks: Chunks, subject: int) -> int:
    """As in "a dream that I had", "the book I read" and "what did you do"."""
    before = subject - 1 - (chunks.kinds[subject - 1] == DO)
    if chunks.kinds[before] == WH and chunks.kinds[before - 1] != PREPOSITION:
        noun = _antecedent(roles, chunks, before)
        return noun if _is_noun(roles, chunks, noun) else before
    if not _is_noun(roles, chunks, before):
        return NONE
    is_pronoun = kind_at(roles, chunks.heads[subject]) in (PRONOUN, NOMINATIVE)
    whole = _outermost(chunks, before)
    sets_scene = chunks.kinds[whole - 1] == PREPOSITION and chunks.kinds[whole - 2] != GROUP
    if sets_scene or has_flag(roles, chunks.heads[before], PERIOD | CIRCUMSTANCE):
        return NONE
    return before if is_pronoun and kind_at(roles, chunks.heads[before]) == NOUN else NONE


@leaf
def _complement(roles: Roles, chunks: Chunks, at: int) -> int:
    """The pattern that starts at a chunk, as a place in `names.PATTERNS`."""
    kind, shape = chunks.kinds[at], chunks.shapes[at]
    if kind == GROUP and shape & WITH_TO:
        return names.TO
    if kind == GROUP and shape & FORM_MASK == PRESENT_PARTICIPLE:
        return names.ING
    if kind == GROUP and shape & FORM_MASK == BASE_FORM:
        return names.INFINITIVE
    if kind == THAT:
        return names.THAT
    is_participle = kind == GROUP and shape & FORM_MASK == PAST_PARTICIPLE
    return names.ADJECTIVE if kind == ADJECTIVE or is_participle else names.NOTHING


@leaf
def _link_around(roles: Roles, chunks: Chunks, links: Links, verb: int, at: int) -> int:
    """Link the adverbs and the particle that start at a chunk, and give the chunk after them."""
    while chunks.kinds[at] in (ADVERB, PARTICLE):
        following = kind_at(roles, chunks.heads[at] + 1)
        if chunks.kinds[at] == PARTICLE:
            link(links, names.PARTICLE, verb, chunks.heads[at])
        elif chunks.kinds[at + 1] not in (ADVERB, ADJECTIVE, GROUP) and following != NUMBER:
            link(links, names.ADVERB, verb, chunks.heads[at])
        at += 1
    return at


@leaf
def _link_objects(
    roles: Roles, chunks: Chunks, links: Links, verb: int, at: int
) -> tuple[int, int]:
    """For the phrase after a verb, gives the verb's pattern and the chunk after its objects."""
    is_second = chunks.kinds[at + 1] == PHRASE and not _asks(roles, chunks, at + 1)
    if is_second and has_flag(roles, verb, GIVING):
        if _is_finite_group(chunks, past_adverbs(chunks, at + 1, 1)):
            if kind_at(roles, chunks.heads[at]) != NOUN:
                return names.WITH_OBJECT + names.THAT, NONE
        else:
            _link_object(roles, chunks, links, verb, at + 1)
            return names.TWO_OBJECTS, at + 2
    after = _link_around(roles, chunks, links, verb, at + 1)
    pattern = _complement(roles, chunks, after)
    if _asks(roles, chunks, after) and has_flag(roles, verb, ADDRESSING) and after == at + 1:
        pattern = names.WH
    elif pattern == names.INFINITIVE and not has_flag(roles, verb, CAUSING):
        pattern = names.NOTHING
    # Whoever is told or asked is an indirect object.
    is_person = kind_at(roles, chunks.heads[at]) != NOUN or pattern in (
        names.TO,
        names.THAT,
        names.WH,
    )
    if not (is_person and has_flag(roles, verb, ADDRESSING)):
        _link_object(roles, chunks, links, verb, at)
    return names.WITH_OBJECT + pattern, after


@leaf
def link_preposition(roles: Roles, chunks: Chunks, links: Links, head: int, at: int) -> None:
    """Link a word to the phrase, or the -ing form, after the preposition at a chunk."""
    relation = detail_at(roles, chunks.heads[at])
    if chunks.kinds[at] == PREPOSITION and chunks.kinds[at + 1] == PHRASE and relation:
        _link_phrase(roles, chunks, links, relation, head, at + 1)
    elif (
        chunks.kinds[at] in (PREPOSITION, SUBORDINATOR)
        and relation
        and _complement(roles, chunks, at + 1) == names.ING
    ):
        link(links, relation, head, chunks.heads[at + 1])


@leaf
def link_verb(roles: Roles, chunks: Chunks, links: Links, group: int, earlier: int) -> int:
    """Link a group's verb to all its dependents, and give the chunk of its subject.

    `earlier` is the subject of the last finite verb, which one after "and" shares.
    """
    verb, shape = chunks.heads[group], chunks.shapes[group]
    if kind_at(roles, verb) < BE:
        return NONE  # An auxiliary whose verb is left out.
    if shape == PRESENT_PARTICIPLE and has_flag(roles, verb, JOINING):
        return NONE
    before, subject = past_adverbs(chunks, group, -1), NONE
    if is_finite(shape):
        subject = earlier if chunks.kinds[before] == AND else _subject(roles, chunks, group)
    elif shape & FORM_MASK == PAST_PARTICIPLE and _is_noun(roles, chunks, before):
        subject = before
    if subject and shape & PASSIVE:
        _link_object(roles, chunks, links, verb, subject)
    elif subject:
        _link_phrase(roles, chunks, links, names.SUBJECT, verb, subject)
    first = chunks.firsts[group - (chunks.kinds[group - 1] == ADVERB)]
    for at in range(first, verb):
        if kind_at(roles, at) == ADVERB and kind_at(roles, at + 1) != ADVERB:
            link(links, names.ADVERB, verb, at)
    form = names.FIRST_FORM + (shape & FORM_MASK)
    link_labels(links, names.FORM, verb, verb, NO_LABEL, form)
    pattern = _link_what_follows(roles, chunks, links, group, subject)
    link_labels(links, names.PATTERN, verb, verb, NO_LABEL, pattern)
    return subject


@leaf
def _link_what_follows(roles: Roles, chunks: Chunks, links: Links, group: int, subject: int) -> int:
    """Gives the verb's pattern."""
    verb, is_passive = chunks.heads[group], chunks.shapes[group] & PASSIVE
    is_linking = kind_at(roles, verb) != VERB or has_flag(roles, verb, LINKING)
    after = _link_around(roles, chunks, links, verb, group + 1)
    kind, pattern = chunks.kinds[after], _complement(roles, chunks, after)
    if is_passive:
        pattern = names.PASSIVE
    elif _asks(roles, chunks, after) and has_flag(roles, verb, REPORTING | ADDRESSING):
        pattern = names.WH
    elif kind == PHRASE and _opens_clause(roles, chunks, group, after):
        pattern = names.THAT if has_flag(roles, verb, REPORTING) else names.NOTHING
    elif kind == PHRASE and is_linking:
        pattern = names.NOUN
    elif kind == PHRASE:
        pattern, after = _link_objects(roles, chunks, links, verb, after)
    elif subject and not pattern and not is_linking:
        is_stranded = kind == PREPOSITION and chunks.kinds[after + 1] not in (PHRASE, WHEN)
        fronted = _fronted_object(roles, chunks, subject)
        if fronted and not is_stranded and not has_flag(roles, verb, INTRANSITIVE):
            _link_object(roles, chunks, links, verb, fronted)
            pattern = names.WITH_OBJECT
    if after and not (kind == PHRASE and _is_of(roles, chunks, after)):
        link_preposition(roles, chunks, links, verb, after)
    return pattern
