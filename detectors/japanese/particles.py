"""The rule `particle`: a particle that is wrong, missing or not needed."""

import functools
from collections.abc import Iterator, Sequence
from pathlib import Path

from detectors.finding import Evidence, Finding
from detectors.japanese.analysis import Document
from detectors.japanese.model import SHIPPED_LM, SHIPPED_MODEL, Model, Proposal
from detectors.japanese.phrases import NOTHING, Example
from detectors.rule import Context, Method
from ngramdb import lm
from ngramdb.counts import UNKNOWN, Counts
from ngramdb.errors import InputError
from ngramdb.query import quote
from ngramdb.text.language import Token

LEAST_PROBABILITY = 0.1
_LONGEST_STRETCH = 2000
"""A longer sentence is a list or a fault of splitting, and is corrected this many tokens apiece."""


class Particles:
    def __init__(self, context: Context, method: Method = "default") -> None:
        self._counts = context.counts
        self._method = method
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
            (tokens[at : at + _LONGEST_STRETCH], Example(tagged[at : at + _LONGEST_STRETCH]))
            for tokens, tagged in document.sentences
            for at in range(0, len(tokens), _LONGEST_STRETCH)
        ]
        examples = [example for _, example in stretches]
        for number, proposal in self._corrector.propose(examples, self._lm, LEAST_PROBABILITY):
            if proposal.on_best_path or self._method == "default":
                yield from self._report(document.passage.text, stretches[number][0], proposal)

    def _report(self, text: str, tokens: Sequence[Token], proposal: Proposal) -> Iterator[Finding]:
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
        yield Finding(
            start=left,
            end=right,
            text=text[left:right],
            rule="particle",
            message=_message(written, best),
            suggestions=tuple(f"{before}{word}{after}".strip() for word, _ in corrections),
            confidence=round(probability, 3),
            evidence=_evidence(self._counts, [token.form for token in tokens], start, end, best),
            category="PART",
        )


def paper(context: Context) -> Particles:
    """The paper's features alone, and the edits of the best path alone."""
    return Particles(context, "paper")


def _message(written: str, correction: str) -> str:
    if not written:
        return f"The particle {correction} seems to be missing here."
    if not correction:
        return f"The particle {written} does not seem to be needed here."
    return f"The particle {correction} fits here better than {written}."


def _evidence(
    counts: Counts, forms: Sequence[str], start: int, end: int, correction: str
) -> tuple[Evidence, ...]:
    """The written and the corrected phrase, in the widest context that tells them apart."""
    pairs = [
        [
            (*forms[max(start - before, 0) : start], *middle, *forms[end : end + after])
            for middle in (forms[start:end], correction.split())
        ]
        for before, after in ((1, 2), (1, 1), (0, 3), (0, 2), (0, 1), (1, 0))
        if (before and after) or (correction and start < end)
    ]
    found = counts.occurrences([phrase for pair in pairs for phrase in pair]).reshape(-1, 2)
    telling = [at for at, (old, new) in enumerate(found) if new > 2 * max(old, 1)]
    at = next((at for at in telling if found[at, 0] != UNKNOWN), telling[0] if telling else 1)
    return tuple(
        Evidence(quote(phrase, "ja"), "occurrences", None if count == UNKNOWN else count)
        for phrase, count in zip(pairs[at], found[at].tolist(), strict=True)
    )


def _stamped(path: Path) -> tuple[Path, int]:
    return path.absolute(), path.stat().st_mtime_ns


@functools.lru_cache(maxsize=2)
def _load_model(path: Path, modified: int) -> Model:
    return Model.load(path)


@functools.lru_cache(maxsize=2)
def _load_lm(path: Path, modified: int) -> lm.LanguageModel:
    return lm.load(path)
