"""`--method paper`: the errors that the taggers of Saiga et al. mark."""

from collections.abc import Iterator
from weakref import WeakKeyDictionary

from detectors.english.analysis.document import Document, Sentence
from detectors.english.report import finding, phrase_evidence
from detectors.finding import Finding
from detectors.learning import model
from detectors.learning.contrasts import best_by_counts
from detectors.learning.error_types import ERROR_TYPES
from detectors.learning.sites import ARTICLE, NUMBER, PREPOSITION, WORD, sites_of
from detectors.learning.taggers import Mark, observe
from detectors.learning.wording import edit_finding
from detectors.rule import Context

_MARKS: WeakKeyDictionary[Document, list[dict[Mark, float]]] = WeakKeyDictionary()
"""A document is tagged once for all five rules."""


class _Tagged:
    rule: str

    def __init__(self, context: Context) -> None:
        self._counts = context.counts
        self._taggers = model.load_taggers(context.model)

    def __call__(self, document: Document) -> Iterator[Finding]:
        if document not in _MARKS:
            _MARKS[document] = [self._taggers.find(observe(each)) for each in document.sentences]
        for sentence, marks in zip(document.sentences, _MARKS[document], strict=True):
            for mark, chance in marks.items():
                if mark.type in ERROR_TYPES and ERROR_TYPES[mark.type].rule == self.rule:
                    yield self._finding(document.passage.text, sentence, mark, chance)

    def _finding(self, text: str, sentence: Sentence, mark: Mark, chance: float) -> Finding:
        """The paper only detects. Where the choices are few, the counts pick a suggestion."""
        for site in sites_of(sentence):
            if (site.rule, site.start, site.end) == (self.rule, mark.start, mark.end):
                option, _ = best_by_counts(site, self._counts)
                return edit_finding(text, site, [option], chance, self._counts)
        kind = ERROR_TYPES[mark.type]
        first = sentence.words[min(mark.start, len(sentence.words) - 1)]
        last = sentence.words[max(mark.end - 1, first.index)]
        fault = "wrong" if mark.end > mark.start else "missing"
        phrase = sentence.forms[max(first.index - 1, 0) : last.index + 2]
        return finding(
            text,
            first,
            last,
            rule=self.rule,
            category=kind.category,
            message=f"The {kind.subject} may be {fault} here.",
            suggestions=(),
            confidence=chance,
            evidence=phrase_evidence(self._counts, [phrase]),
        )


class Article(_Tagged):
    rule = ARTICLE


class Preposition(_Tagged):
    rule = PREPOSITION


class NounNumber(_Tagged):
    rule = NUMBER


class WordChoice(_Tagged):
    rule = WORD


class VerbForm(_Tagged):
    rule = "verb-form"
