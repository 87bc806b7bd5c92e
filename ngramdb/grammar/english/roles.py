"""What the rules of relations know of an English reading: its kind, a verb's form, and a detail.

The detail of a preposition is its relation, and that of a word of time its label. Verbs and nouns
have flags there.
"""

import re

from ngramdb.grammar.english import names
from ngramdb.grammar.relations import Roles
from ngramdb.runtime.jit import leaf, signed

# Kind 0 is EDGE. Those of a noun phrase come first, and those of a verb group last.
DETERMINER, NUMBER, ADJECTIVE, NOUN, NAME, POSSESSIVE, HYPHEN, QUOTE = range(1, 9)
PRONOUN, NOMINATIVE, PREPOSITION, PARTICLE, SUBORDINATOR, THAT, WH, WH_ADVERB = range(9, 17)
AND, COMMA, OTHER, ADVERB, NEGATION, TO, MODAL, DO, HAVE, BE, VERB = range(17, 28)

BASE, PRESENT, PAST, FUTURE, ING, PARTICIPLE, ASKING = range(7)
"""The forms of a verb, and that of a determiner such as `which`."""

LINKING, GIVING, REPORTING, CAUSING, ADDRESSING, INTRANSITIVE, JOINING = (1 << n for n in range(7))
"""The -ing form of a JOINING verb serves as a preposition."""
PERIOD, DATE, AMOUNT, CIRCUMSTANCE, DEICTIC = 1, 2, 4, 8, 128
"""`yesterday` is a DEICTIC noun, and the rest of its detail is its label."""

_FORM_SHIFT, _DETAIL_SHIFT = 5, 8


def _flags(lists: dict[int, str]) -> dict[str, int]:
    words = {word for listed in lists.values() for word in listed.split()}
    return {w: sum(flag for flag, listed in lists.items() if w in listed.split()) for w in words}


_VERB_FLAGS = _flags(
    {
        LINKING: "appear become remain seem",
        GIVING: """afford allow ask award bring buy charge cost deny do email feed get give grant
            hand lend mail offer owe pass pay promise save sell send show teach tell wish write""",
        REPORTING: """admit agree announce argue assume believe bet claim conclude decide discover
            doubt ensure expect fear feel figure find forget guess hear hope imagine insist know
            learn mean note notice predict promise prove realise realize recommend remember report
            say see seem show suggest suppose suspect swear think understand wish""",
        ADDRESSING: """advise allow ask assure convince email inform notify permit persuade promise
            remind teach tell urge warn""",
        INTRANSITIVE: "arrive come die exist fall go happen listen look occur rise sit stay wait",
        JOINING: "concern exclude follow include regard",
        CAUSING: "feel have hear help let make see watch",
    }
)
_NOUN_FLAGS = _flags(
    {
        PERIOD: """afternoon age autumn century day decade evening fall hour minute moment month
            morning night season second semester spring summer time week weekend while winter year
            monday tuesday wednesday thursday friday saturday sunday""",
        DATE: """january february march april may june july august september october november
            december""",
        AMOUNT: "couple kind lot plenty sort",
        CIRCUMSTANCE: "fact place reason way",
    }
)
_TIMES = {word: names.LABELS.index(word) for word in names.TIME_ADVERBS}
_POINTERS = {word: names.FIRST_POINTER + at for at, word in enumerate(names.POINTERS)}
_PREPOSITIONS = {word: names.OF + at for at, word in enumerate(names.PREPOSITIONS)}
_AUXILIARIES = {"do": DO, "have": HAVE}
_FORMS = {"VB": BASE, "VBP": PRESENT, "VBZ": PRESENT, "VBD": PAST, "VBG": ING, "VBN": PARTICIPLE}
_KINDS = {
    **dict.fromkeys(("DT", "PDT", "PRP$", "WDT", "WP$", "$"), DETERMINER),
    **dict.fromkeys(("JJ", "JJR", "JJS"), ADJECTIVE),
    **dict.fromkeys(("NN", "NNS"), NOUN),
    **dict.fromkeys(("NNP", "NNPS", "ADD"), NAME),
    **dict.fromkeys(("RB", "RBR", "RBS"), ADVERB),
    **dict.fromkeys(("``", "''"), QUOTE),
    **{"CD": NUMBER, "POS": POSSESSIVE, "HYPH": HYPHEN, "PRP": PRONOUN, "IN": PREPOSITION},
    **{"RP": PARTICLE, "WP": WH, "WRB": WH_ADVERB, "CC": AND, ",": COMMA, "TO": TO, "MD": MODAL},
}
_is_year = re.compile(r"(?:1\d|20)\d\ds?").fullmatch


def role_of(form: str, lemma: str, word_class: str, tag: str) -> int:
    """`tag` is a Penn tag."""
    if tag in _FORMS:
        kind = _AUXILIARIES.get(lemma, VERB) if word_class == "AUX" else VERB
        kind = BE if lemma == "be" else kind
        return kind | _FORMS[tag] << _FORM_SHIFT | _VERB_FLAGS.get(lemma, 0) << _DETAIL_SHIFT
    kind = _kind(form, lemma, word_class, tag)
    if kind == MODAL:
        return kind | (FUTURE if lemma in ("will", "shall") else BASE) << _FORM_SHIFT
    if kind == DETERMINER and tag.startswith("W"):
        return kind | ASKING << _FORM_SHIFT
    return kind | _detail(kind, lemma) << _DETAIL_SHIFT


def _kind(form: str, lemma: str, word_class: str, tag: str) -> int:
    kind = _KINDS.get(tag, OTHER)
    if kind == PRONOUN and form in ("i", "he", "she", "we", "they"):
        return NOMINATIVE
    if word_class == "PRON" and tag in ("DT", "NN", "WDT"):
        return WH if tag == "WDT" else PRONOUN
    if word_class == "SCONJ" and kind == PREPOSITION:
        return THAT if lemma == "that" else WH_ADVERB if lemma == "whether" else SUBORDINATOR
    if kind == TO and word_class == "ADP":
        return PREPOSITION
    return NEGATION if lemma == "not" else kind


def _detail(kind: int, lemma: str) -> int:
    if kind in (NOUN, NAME):
        return DEICTIC | _TIMES[lemma] if lemma in _TIMES else _NOUN_FLAGS.get(lemma, 0)
    if kind in (PREPOSITION, SUBORDINATOR):
        return _PREPOSITIONS.get(lemma, 0)
    if kind == NUMBER:
        return DATE if _is_year(lemma) else 0
    return {ADVERB: _TIMES, ADJECTIVE: _POINTERS, DETERMINER: _POINTERS}.get(kind, {}).get(lemma, 0)


@leaf
def kind_at(roles: Roles, at: int) -> int:
    return signed(roles[at]) & (1 << _FORM_SHIFT) - 1


@leaf
def form_at(roles: Roles, at: int) -> int:
    return (signed(roles[at]) & (1 << _DETAIL_SHIFT) - 1) >> _FORM_SHIFT


@leaf
def detail_at(roles: Roles, at: int) -> int:
    return signed(roles[at]) >> _DETAIL_SHIFT


@leaf
def has_flag(roles: Roles, at: int, flags: int) -> bool:
    """For a verb, a noun or a number."""
    detail = detail_at(roles, at)
    return detail & (flags & DEICTIC if detail & DEICTIC else flags) != 0
