"""English grammar: a tagger of Penn tags and universal classes, lemmas, and relations."""

from collections.abc import Sequence

import numpy as np

from ngramdb.grammar.english.lemmas import lemma_by, shipped_rules
from ngramdb.grammar.english.linking import find_links
from ngramdb.grammar.english.names import LABELS, RELATIONS
from ngramdb.grammar.english.roles import role_of
from ngramdb.grammar.english.tagger import are_names, shipped_tagger
from ngramdb.grammar.english.tagsets import TAGS, translate
from ngramdb.grammar.readings import Tagged
from ngramdb.text.language import Encoded

_EMPTY_WORDS = frozenset(
    """
    you he she it we they one my your his her its our their myself yourself himself herself itself
    ourselves yourselves themselves this that these those what who whom which some any all both
    each either another other such something anything nothing everything someone anyone everyone
    somebody anybody nobody everybody be also then just so as only even now here there more most
    less much
    """.split()  # noqa: SIM905
)


def tag(text: Encoded) -> Tagged:
    tagger = shipped_tagger()
    return Tagged(tagger.readings, tagger.labels(text).astype(np.uint32))


def lemma_of(form: str, tag: str) -> str:
    """
    >>> lemma_of("better", "JJR"), lemma_of("goods", "NNS"), lemma_of("saw", "VBD")
    ('good', 'good', 'see')
    """
    return lemma_by(shipped_rules(), form, tag)


def headword(word: str) -> str:
    return word


def are_telling(lemmas: Sequence[str]) -> list[bool]:
    return [
        len(lemma) > 1 and lemma[0].isalpha() and not is_name and lemma not in _EMPTY_WORDS
        for lemma, is_name in zip(lemmas, are_names(lemmas).tolist(), strict=True)
    ]
