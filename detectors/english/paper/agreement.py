"""Subject-verb agreement by rule, and by hit counts where the tags are in doubt (section 3.2)."""

from collections.abc import Iterator

from detectors.english.analysis.document import Document, Word
from detectors.english.analysis.words import morphology
from detectors.english.paper import report
from detectors.english.paper.chunks import Clause, clauses, forms, label_at
from detectors.english.paper.hits import phrase_hits, second_wins
from detectors.finding import Finding
from detectors.rule import Context

CONFIDENCE = 0.27
"""The share of its findings that are right on CoNLL-2013."""

_THIRD_SINGULAR_PRONOUNS = frozenset({"he", "she", "it", "one"})


class Agreement:
    def __init__(self, context: Context) -> None:
        self._counts = context.counts

    def __call__(self, document: Document) -> Iterator[Finding]:
        for clause in clauses(document):
            verb, subject = clause.verb_words[0], clause.subject_words
            if verb.tag not in ("VBZ", "VBP") and verb.form not in ("was", "were"):
                continue
            other = _other_form(verb, subject)
            gerund = _gerund_before(clause)
            by_count = gerund or _is_doubtful(subject, verb)
            singular_verb = verb.tag == "VBZ" or verb.form == "was"
            if other is None or not (by_count or _disagrees(clause, singular_verb)):
                continue
            words = sorted([*gerund, *subject, *clause.verb_words], key=lambda word: word.index)
            changed = [other if word is verb else word.form for word in words]
            evidence = phrase_hits(self._counts, [forms(words), changed])
            if by_count and not second_wins(*evidence):
                continue
            named = document.passage.text[(gerund or subject)[0].start : subject[-1].end]
            yield report.finding(
                document.passage.text,
                verb,
                verb,
                rule="agreement",
                category="VERB:SVA",
                message=f"“{verb.text}” does not agree with its subject, “{named}”.",
                suggestions=[report.spaced(document.passage.text, verb, other)],
                confidence=CONFIDENCE,
                evidence=evidence,
            )


def _disagrees(clause: Clause, singular_verb: bool) -> bool:
    singular = _is_third_singular(clause)
    return singular is not None and singular != singular_verb


def _is_third_singular(clause: Clause) -> bool | None:
    """A list of nouns, then the rows of table 1 from the top. None where no row applies."""
    words = clause.subject_words
    if len(clause.subject) > 1:  # A list, or `a lot of`.
        return False
    if words[-1].form in _THIRD_SINGULAR_PRONOUNS:
        return True
    if words[-1].tag == "PRP" or {"these", "those"} & set(forms(words)):
        return False
    return {"NN": True, "NNP": True, "NNS": False, "NNPS": False}.get(words[-1].tag)


def _other_form(verb: Word, subject: list[Word]) -> str | None:
    """The verb for the other kind of subject.

    Read to the letter, the paper would have `I were`, since `I` is not third person singular.
    """
    if forms(subject) == ("i",) and verb.lemma == "be":
        return "am" if verb.tag == "VBZ" else None
    if verb.form in ("was", "were"):
        return "were" if verb.form == "was" else "was"
    other = morphology.inflect(verb.lemma, "VBP" if verb.tag == "VBZ" else "VBZ")
    if other == verb.form:  # Wrongly tagged as VBZ.
        return morphology.inflect(verb.lemma, "VBZ")
    return other


def _gerund_before(clause: Clause) -> list[Word]:
    """The VP of `[VP Reading] [NP books] is`."""
    place = clause.subject[0] - 1
    if label_at(clause.chunks, place) != "VP":
        return []
    words = list(clause.chunks[place].words)
    return words if [word.tag for word in words] == ["VBG"] else []


def _is_doubtful(subject: list[Word], verb: Word) -> bool:
    """Whether the subject may be a gerund, or a tag is at odds with a final -s."""
    noun = subject[-1]
    return (
        any(word.form.endswith("ing") for word in subject)
        or (noun.tag in ("NN", "NNP") and noun.form.endswith("s"))
        or (noun.tag in ("NNS", "NNPS") and not noun.form.endswith("s"))
        or (verb.tag == "VBZ" and not verb.form.endswith("s"))
    )
