"""What the text's own domain says in place of an expression, where its counts bear that out."""

import functools
import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from detectors.register.ratios import ORDER, Phrase
from detectors.register.words import EQUIVALENTS, FINAL_PARTICLES
from ngramdb.counts import Counts
from ngramdb.text import SENTENCE_END, SENTENCE_START, Token, load_language

LEAST_SUPPORT = 3
"""The domain must use a rewording this often, and more often than what was written."""
_COMMON = 30
"""A phrase seen this often would show a true equivalent at least once in as many."""


class Rewording(NamedTuple):
    """Tokens `start` to `end` become `words`. `phrase` is what was counted to support that."""

    start: int
    end: int
    words: str
    phrase: Phrase
    occurrences: int = 0

    def within(self, text: str, sentence: Sequence[Token], start: int, end: int) -> str:
        """Characters `start` to `end` of the text, reworded, with their spacing and capital."""
        left, right = sentence[self.start].start, sentence[self.end - 1].end
        words = self.words[0].upper() + self.words[1:] if text[left].isupper() else self.words
        is_clitic = words.isascii() and text[left - 1 : left].isalnum()
        return text[start:left] + " " * is_clitic + words + text[right:end]


class _Swap(NamedTuple):
    written: Phrase
    opens_sentence: bool
    replacement: str
    reinflects: bool
    agrees: bool


class _Candidate(NamedTuple):
    start: int
    end: int
    words: str
    tokens: Phrase
    is_guess: bool = False
    """One of several inflections, of which only the commonest can be right."""
    agrees: bool = False
    """Whether the next word decides, as between "many" and "much"."""


def reword(sentence: Sequence[Token], run: range, counts: Counts, domain: str) -> list[Rewording]:
    """The supported rewordings of parts of a run, the most frequent first."""
    forms = (*(token.form for token in sentence), SENTENCE_END)
    supported = []
    for candidate in _candidates(forms[:-1], run, counts.language):
        start, end, words, tokens, _, agrees = candidate
        # A function word or a mark says how an expression is used; a content word says little.
        after = forms[end : end + 1] if agrees or end < run.stop or end == len(sentence) else ()
        old, new = ((*middle, *after)[-ORDER:] for middle in (forms[start:end], tokens))
        old_count, new_count = counts.occurrences([old, new], domain).tolist()
        if new_count >= max(LEAST_SUPPORT, old_count + 1) and (
            candidate.is_guess or _may_follow(forms, candidate, counts)
        ):
            supported.append((candidate, Rewording(start, end, words, new, new_count)))
    return sorted(
        (found for own, found in supported if not any(_beats(*s, own, found) for s in supported)),
        key=lambda found: -found.occurrences,
    )


def _may_follow(forms: Phrase, candidate: _Candidate, counts: Counts) -> bool:
    """Whether the word before allows it, in any domain: 高いです is common, 高いである is not."""
    start, end, _, tokens, *_ = candidate
    before = forms[start - 1] if start else SENTENCE_START
    phrases = [(before, *middle)[:ORDER] for middle in (forms[start:end], tokens)]
    old, new = counts.occurrences(phrases).tolist()
    return old < _COMMON or new * _COMMON >= old


def _beats(one: _Candidate, ones: Rewording, other: _Candidate, others: Rewording) -> bool:
    if (one.start, one.end) != (other.start, other.end):
        return one.start <= other.start and one.end >= other.end  # will not, and never wo not
    return ones.occurrences > others.occurrences * (1 if other.is_guess else 2)


def _candidates(forms: Phrase, run: range, code: str) -> Iterator[_Candidate]:
    language = load_language(code)
    for start in range(max(run.start - 2, 0), run.stop):
        for swap in _swaps(code).get(forms[start], ()):
            written, opens_sentence, replacement, reinflects, agrees = swap
            end = start + len(written)
            if not run.start < end <= run.stop or forms[start:end] != written:
                continue
            end = _past_final_particles(forms, end, run.stop)
            tokens = tuple(replacement.replace("cannot", "can not").split())
            words = language.SEPARATOR.join(replacement.split()).replace(" ,", ",")
            if reinflects:
                stems = sorted(language.inflections(forms[start - 1])) if start else []
                for stem in stems if len(stems) > 1 else ():
                    yield _Candidate(start - 1, end, stem + words, (stem, *tokens), is_guess=True)
            elif tokens != forms[start:end] and not (opens_sentence and start):
                yield _Candidate(start, end, words, tokens, agrees=agrees)
        end = _past_final_particles(forms, start + 1, run.stop)
        if end > max(start + 1, run.start) and forms[start] not in FINAL_PARTICLES:
            yield _Candidate(start, end, forms[start], forms[start : start + 1])


def _past_final_particles(forms: Phrase, start: int, limit: int) -> int:
    """Where the final particles from `start` on end, if they end the clause."""
    end = start
    while end < limit and forms[end] in FINAL_PARTICLES:
        end += 1
    return end if end == len(forms) or not forms[end].isalnum() else start


@functools.cache
def _swaps(code: str) -> dict[str, list[_Swap]]:
    """By their first word."""
    swaps: dict[str, list[_Swap]] = {}
    for line in EQUIVALENTS[code].strip().splitlines():
        for old, new in itertools.product(*(side.split("|") for side in line.split(">"))):
            written = tuple(old.strip(" ^").split())
            swap = _Swap(written, "^" in old, new.strip(" ~+"), "~" in new, "+" in new)
            swaps.setdefault(written[0], []).append(swap)
    return swaps
