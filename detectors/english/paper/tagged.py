"""`--method paper`: the errors that the taggers of Saiga et al. mark."""

from collections.abc import Collection, Iterator

from detectors.english import model
from detectors.english.analysis.document import Document, Sentence
from detectors.english.analysis.words import morphology
from detectors.english.analysis.words.sound import realise
from detectors.english.editing import rewriting
from detectors.english.lexicon.function_words import ARTICLES, PREPOSITIONS
from detectors.english.paper.error_types import ERROR_TYPES
from detectors.english.paper.taggers import Mark, observe
from detectors.english.rules import DEFAULT_RULES, function
from detectors.finding import Finding
from detectors.rule import Context, Passage
from detectors.scoring.counting import Setting, window_features
from detectors.scoring.evidence import phrase_evidence
from detectors.scoring.proposal import Phrase
from ngramdb.counts import Counts


class Tagged:
    def __init__(self, context: Context) -> None:
        self._counts = context.counts
        self._taggers = model.load_paper(context.model)

    def __call__(self, document: Document, rules: Collection[str]) -> Iterator[Finding]:
        for sentence in document.sentences:
            for mark, chance in self._taggers.find(observe(sentence)).items():
                if mark.type in ERROR_TYPES and ERROR_TYPES[mark.type].rule in rules:
                    yield self._finding(document.passage, sentence, mark, chance)

    def _finding(self, passage: Passage, sentence: Sentence, mark: Mark, chance: float) -> Finding:
        """The paper only detects. Where the choices are few, the counts pick a suggestion."""
        kind = ERROR_TYPES[mark.type]
        first = min(mark.start, len(sentence.words) - 1)
        span, suggestions = (first, max(mark.end, first + 1)), []
        setting = Setting.of(sentence.forms, mark.start, mark.end)
        phrases = [setting.window(1, 1)]
        if best := best_by_counts(sentence, mark.start, mark.end, kind.rule, self._counts):
            edit = (mark.start, mark.end, best[0])
            edit = rewriting.recased(sentence, edit, lambda word: word.tag.startswith("NNP"))
            if wider := rewriting.widened(sentence, edit, passage, []):
                span, suggestions = wider, [rewriting.rewritten(sentence, edit, *wider, passage)]
                phrases.append(setting._replace(middle=best[0]).window(1, 1))
        start, end = sentence.words[span[0]].start, sentence.words[span[1] - 1].end
        return Finding(
            start=start,
            end=end,
            text=passage.text[start:end],
            rule=kind.rule,
            message=f"The {kind.subject} may be {'wrong' if setting.middle else 'missing'} here.",
            suggestions=tuple(suggestions),
            confidence=round(chance, 3),
            evidence=phrase_evidence(self._counts, phrases),
            category=kind.category,
        )


def best_by_counts(
    sentence: Sentence, start: int, end: int, rule: str, counts: Counts
) -> tuple[Phrase, float] | None:
    """The other article, preposition or number that reads best here, and its gain in fluency."""
    written = Setting.of(sentence.forms, start, end)
    old = " ".join(written.middle)
    lister = DEFAULT_RULES[rule].options
    options = function(lister)(old, written) if lister else ()
    others = [tuple(option.split()) for option in options if option not in (None, old)]
    gains = window_features(counts, [(written, written._replace(middle=new)) for new in others])
    return max(
        zip(others, gains[:, 0].tolist(), strict=True), key=lambda each: each[1], default=None
    )


def articles(old: str, written: Setting) -> Collection[str | None]:
    return ("", "the", realise("a", written.right[0])) if old in ("", *ARTICLES) else ()


def prepositions(old: str, written: Setting) -> Collection[str | None]:
    return ("", *sorted(PREPOSITIONS)) if old in ("", *PREPOSITIONS) else ()


def numbers(old: str, written: Setting) -> Collection[str | None]:
    return (morphology.numbers(old) or ()) if old else ()
