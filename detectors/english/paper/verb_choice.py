"""Verb choice: the MI score of the verb with its subject and with its object (section 3.4)."""

from collections.abc import Iterator, Sequence

from detectors.english.analysis.document import Document, Word
from detectors.english.analysis.words import morphology
from detectors.english.paper import report
from detectors.english.paper.chunks import Clause, clauses, forms, label_at
from detectors.english.paper.hits import phrase_hits, warn_without_documents
from detectors.finding import Finding
from detectors.rule import PLACEHOLDER, Context
from ngramdb.query import quote

LEAST_MI = 0.01
"""Fitted for the best F1 of detection on CoNLL-2013, by `benchmarks.english.paper_threshold`."""

CONFIDENCE = 0.06
"""The share of its findings that are right on CoNLL-2013."""

_VERB_QUERY_CHUNKS = ("VP", "ADVP", "PRT", "PP")
_MATCHES_READ = 50
_SUGGESTIONS = 3


class VerbChoice:
    def __init__(self, context: Context, least_mi: float = LEAST_MI) -> None:
        self._counts = context.counts
        warn_without_documents(context.counts, "verb-choice")
        self._least_mi = least_mi
        # The paper drops this constant. Kept, it lets one threshold serve corpora of any size.
        self._documents = context.counts.size.documents or 1

    def __call__(self, document: Document) -> Iterator[Finding]:
        for clause in clauses(document):
            query, following = _verb_query(clause)
            if len(query) == 1 and query[0].lemma == "be":
                continue
            verb = next((word for word in reversed(clause.verb_words) if word.is_verb), None)
            if verb is not None:
                yield from self._judge(document, verb, query, clause.subject_words, following)

    def _judge(
        self,
        document: Document,
        verb: Word,
        query: list[Word],
        subject: list[Word],
        following: list[Word],
    ) -> Iterator[Finding]:
        for noun, pair in ((following, query + following), (subject, subject + query)):
            if all(word.tag in ("PRP", "EX") for word in noun) or PLACEHOLDER in forms(pair):
                continue
            evidence = phrase_hits(self._counts, [forms(pair), forms(query), forms(noun)])
            together, verbs, nouns = (hit.count for hit in evidence)
            if together is None or not verbs or not nouns:
                continue
            if together * self._documents / (verbs * nouns) < self._least_mi:
                named = document.passage.text[noun[0].start : noun[-1].end]
                yield report.finding(
                    document.passage.text,
                    verb,
                    verb,
                    rule="verb-choice",
                    category="VERB",
                    message=f"“{verb.text}” is seldom used with “{named}”.",
                    suggestions=self._usual_verbs(verb, pair),
                    confidence=CONFIDENCE,
                    evidence=evidence,
                )
                return

    def _usual_verbs(self, verb: Word, pair: Sequence[Word]) -> list[str]:
        """The paper only detects. Suggest the verbs of the same form that fill the same place."""
        place = pair.index(verb)
        before, after = forms(pair[:place]), forms(pair[place + 1 :])
        pattern = f"{quote(before) if before else ''} * {quote(after) if after else ''}".strip()
        fillers = (match.tokens[place] for match in self._counts.search(pattern, _MATCHES_READ))
        return [
            filler
            for filler in fillers
            for base in morphology.lemmas(filler).get("VERB", ())[:1]
            if base not in ("be", verb.lemma) and verb.tag in morphology.verb_tags(filler, base)
        ][:_SUGGESTIONS]


def _verb_query(clause: Clause) -> tuple[list[Word], list[Word]]:
    """The VP with the chunks that continue it, and the NP that follows, past any ADJP."""
    chunks, end = clause.chunks, clause.verb + 1
    while label_at(chunks, end) in _VERB_QUERY_CHUNKS:
        end += 1
    query = [word for chunk in chunks[clause.verb : end] for word in chunk.words]
    end += label_at(chunks, end) == "ADJP"
    return query, list(chunks[end].words) if label_at(chunks, end) == "NP" else []
