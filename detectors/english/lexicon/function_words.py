"""The closed classes of words."""

import functools

from detectors.english.lexicon import words
from detectors.english.lexicon.verbs import MODALS

ARTICLES = words("a an the")
DETERMINERS = ARTICLES | words("""
    this these those my your his her its our their some any no each every another all both
""")
PREPOSITIONS = words("""
    about above across after against along among amongst around as at before behind below beside
    besides between beyond by despite down during for from in inside into like near of off on onto
    out outside over per since than through throughout till to toward towards under until up upon
    via with within without
""")
PRONOUNS = words("""
    i me mine myself you yours yourself yourselves he him himself she hers herself it itself we us
    ours ourselves they them theirs themselves there who whom whose which what that one ones
    someone somebody something anyone anybody anything everyone everybody everything nobody nothing
""")
CONJUNCTIONS = words("""
    and or but nor so if unless because although though while whereas whether when where how why
""")
BE = words("be am is are was were been being 'm 're 's")
HAVE = words("have has had having 've 'd")
DO = words("do does did")
AUXILIARIES = BE | HAVE | DO | MODALS
QUANTIFIERS = words("much many more most less least fewer few little other others such very too")
NEGATIONS = words("not n't")

CLASSES = (DETERMINERS, PREPOSITIONS, PRONOUNS, CONJUNCTIONS, AUXILIARIES, QUANTIFIERS, NEGATIONS)
FUNCTION_WORDS = frozenset[str]().union(*CLASSES)
SENTENCE_ENDS = (".", "!", "?")

_CACHED_FORMS = 1 << 15


@functools.lru_cache(_CACHED_FORMS)
def is_word(form: str) -> bool:
    return any(map(str.isalnum, form))


@functools.lru_cache(_CACHED_FORMS)
def is_functional(form: str) -> bool:
    """Whether it is a function word or a mark of punctuation."""
    return form in FUNCTION_WORDS or not is_word(form)
