"""The rule `particle`: a particle that is wrong, missing or not needed."""

import functools
from collections.abc import Iterator, Sequence
from pathlib import Path

from detectors.finding import Finding
from detectors.japanese.analysis import Document, Tagged
from detectors.japanese.corrector.clauses import ClauseReader
from detectors.japanese.corrector.counting import Change
from detectors.japanese.kana import is_legible
from detectors.japanese.model import SHIPPED_LM, SHIPPED_MODEL, Model, ParticleEdit
from detectors.japanese.phrases import NOTHING, Choice, Example
from detectors.messages import say
from detectors.rule import Context, Method
from detectors.scoring.evidence import Shown, evidence_for
from ngramdb import lm
from ngramdb.errors import InputError
from ngramdb.text.japanese import Morpheme

LEAST_PROBABILITY = 0.1
_LONGEST_STRETCH = 2000
"""A longer sentence is a list or a fault of splitting, and is corrected this many tokens apiece."""
_EVIDENCE_REACH = 45
"""Further than a predicate is looked for, with its endings."""


class Particles:
    def __init__(self, context: Context, method: Method = "default") -> None:
        self._counts = context.counts
        self._method = method
        self._messages = context.messages
        model = _load_model(*_stamped(context.model or SHIPPED_MODEL))
        if model.lm and not context.lm:
            raise InputError(
                f"{context.model} was trained with the language model {model.lm}, and its weights "
                "fit no other. Give that file with --lm."
            )
        self._corrector = model.correctors[method]
        self._lm = _load_lm(*_stamped(context.lm or SHIPPED_LM))

    def __call__(self, document: Document) -> Iterator[Finding]:
        stretches = [
            (tokens[at : at + _LONGEST_STRETCH], tagged[at : at + _LONGEST_STRETCH])
            for tokens, tagged in document.sentences
            for at in range(0, len(tokens), _LONGEST_STRETCH)
        ]
        examples = [Example(morphemes, (), self._counts) for _, morphemes in stretches]
        for number, proposal in self._corrector.propose(examples, self._lm, LEAST_PROBABILITY):
            sentence = Tagged(*stretches[number])
            if self._method == "paper":
                is_wanted = proposal.on_best_path
            else:
                is_wanted = is_legible(sentence.morphemes, proposal.start, proposal.end)
            if is_wanted:
                yield from self._report(document.passage.text, sentence, proposal)

    def _report(self, text: str, sentence: Tagged, proposal: ParticleEdit) -> Iterator[Finding]:
        tokens = sentence.tokens
        start, end, corrections, _ = proposal
        (best, probability), written = corrections[0], "".join(t.form for t in tokens[start:end])
        # An insertion or a deletion takes in the word before it, or the word after a first one.
        first, last = start, end
        if NOTHING in (written, best):
            first, last = (start - 1, end) if start else (start, end + 1)
        else:
            corrections = [correction for correction in corrections if correction[0]]
        if last > len(tokens):
            return
        left, right = tokens[first].start, tokens[last - 1].end
        cut = (tokens[start].start, tokens[end - 1].end) if written else (right, right)
        before, after = text[left : cut[0]], text[cut[1] : right]
        if not written and text[right : right + 1] == " ":
            before += " "  # Tokenised text stays so.
        shown = self._evidence(sentence.morphemes, Choice(start, end, (written, best)))
        yield Finding(
            start=left,
            end=right,
            text=text[left:right],
            rule="particle",
            message=self._message(written, best, shown.decisive),
            suggestions=tuple(f"{before}{word}{after}".strip() for word, _ in corrections),
            confidence=round(probability, 3),
            evidence=shown.evidence,
            category="PART",
        )

    def _evidence(self, morphemes: Sequence[Morpheme], choice: Choice) -> Shown:
        """From the same windows and frames that the features count."""
        first = max(choice.start - _EVIDENCE_REACH, 0)
        near = morphemes[first : choice.end + _EVIDENCE_REACH]
        place = choice._replace(start=choice.start - first, end=choice.end - first)
        forms = tuple(morpheme.form for morpheme in near)
        change = Change.of(forms, *place[:2], place.options[1], ClauseReader(near).governor(place))
        return evidence_for(self._counts, *change, words=forms)

    def _message(self, written: str, correction: str, counts_agree: bool) -> str:
        kind = "missing" if not written else "needless" if not correction else "wrong"
        verdict = say(self._messages, f"{kind} particle", written=written, correction=correction)
        if not self._corrector.features.counts:
            return verdict + say(self._messages, "counts unused")
        return verdict if counts_agree else verdict + say(self._messages, "sentence decided")


def paper(context: Context) -> Particles:
    """The paper's features alone, and the edits of the best path alone."""
    return Particles(context, "paper")


def _stamped(path: Path) -> tuple[Path, int]:
    return path.absolute(), path.stat().st_mtime_ns


@functools.lru_cache(maxsize=2)
def _load_model(path: Path, modified: int) -> Model:
    return Model.load(path)


@functools.lru_cache(maxsize=2)
def _load_lm(path: Path, modified: int) -> lm.LanguageModel:
    return lm.load(path)
