"""Tense: the verb phrase AND the sentence's other words, present against past (section 3.3)."""

from collections.abc import Iterator

from detectors.english.analysis.document import Document, Word
from detectors.english.analysis.words import morphology
from detectors.english.paper import report
from detectors.english.paper.chunks import clauses, forms
from detectors.english.paper.hits import query_hits, second_wins, warn_without_documents
from detectors.finding import Finding
from detectors.rule import PLACEHOLDER, Context
from ngramdb.query import quote

CONFIDENCE = 0.09
"""The share of its findings that are right on CoNLL-2013."""

MOST_WORDS = 100
"""A longer sentence is not asked about: no document would hold all of its words."""


class Tense:
    def __init__(self, context: Context) -> None:
        self._counts = context.counts
        warn_without_documents(context.counts, "tense")

    def __call__(self, document: Document) -> Iterator[Finding]:
        for clause in clauses(document):
            phrase = clause.verb_words
            verb = phrase[0]
            past = _past_of(verb) if verb.tag in ("VBZ", "VBP") else None
            if past in (None, verb.form) or len(verb.sentence.words) > MOST_WORDS:
                continue
            others = dict.fromkeys(
                quote([word.form])
                for word in verb.sentence.words
                if word not in phrase and word.form != PLACEHOLDER and _is_word(word)
            )
            variants = (forms(phrase), (str(past), *forms(phrase[1:])))
            queries = [" AND ".join([quote(variant), *others]) for variant in variants]
            evidence = query_hits(self._counts, queries)
            if second_wins(*evidence):
                yield report.finding(
                    document.passage.text,
                    verb,
                    verb,
                    rule="tense",
                    category="VERB:TENSE",
                    message=f"With the other words of this sentence, “{past}” is more common.",
                    suggestions=[report.spaced(document.passage.text, verb, str(past))],
                    confidence=CONFIDENCE,
                    evidence=evidence,
                )


def _past_of(verb: Word) -> str | None:
    if verb.form in ("are", "'re"):
        return "were"
    return morphology.inflect(verb.lemma, "VBD")


def _is_word(word: Word) -> bool:
    """A search engine ignores punctuation."""
    return any(map(str.isalnum, word.form))
