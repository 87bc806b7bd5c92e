"""Maximal runs of function words, the quotations that hide some, and counts without a text."""

import bisect
import itertools
import re
from collections import ChainMap, Counter
from collections.abc import Iterator, Mapping, Sequence

from detectors.rule import Context, Passage
from detectors.scoring.altered import HeldOutCounts
from ngramdb.counts import Counts
from ngramdb.errors import InputError
from ngramdb.text import Token

QUOTED = ""
"""The form that a quoted word is given."""

# A bracket with no partner on its line belongs to a quotation of several lines.
_QUOTATION = re.compile(
    "|".join(
        rf"{opener}[^{closer}\n]*+{closer}?|^[^{opener}{closer}\n]*+{closer}"
        for opener, closer in ("「」", "『』", "｢｣", "“”")
    )
    + r"""|(?<![a-zA-Z0-9])["＂][^"＂\n]*+["＂]|(?<!\w)['‘](?=\w).{1,400}?['’](?!\w)""",
    re.MULTILINE,
)


def runs(sentence: Sequence[Token]) -> Iterator[range]:
    """The positions of each maximal run of function words and punctuation."""
    start = 0
    for functional, tokens in itertools.groupby(sentence, lambda token: token.functional):
        end = start + len(list(tokens))
        if functional:
            yield range(start, end)
        start = end


def spelling(sentence: Sequence[Token], run: range) -> str:
    """A run as the `runs` table has it."""
    return " ".join(sentence[position].form for position in run)


def unquoted(passage: Passage) -> list[list[Token]]:
    """The sentences with their quoted words blanked: a quotation has its speaker's style."""
    bounds = [edge for match in _QUOTATION.finditer(passage.text) for edge in match.span()]
    return [
        [
            Token(token.start, token.end, QUOTED, False)
            if bisect.bisect(bounds, token.start) % 2
            else token
            for token in tokens
        ]
        for tokens in passage.sentences
    ]


def domains(context: Context) -> tuple[str, list[str]]:
    """The text's own domain, and those whose style is out of place in it."""
    others = [name for name in context.counts.domains if name != context.domain]
    if context.domain is None or not others:
        raise InputError(
            "The rule 'register' compares the text's --domain with another, so it needs a database "
            "of two domains or more. Build one from a folder with a subfolder for each."
        )
    return context.domain, [context.against] if context.against else others


def counts_for(passage: Passage, context: Context) -> Counts:
    if context.leave_one_out and context.domain:
        return CountsWithout(context.counts, passage.sentences, context.domain)
    return context.counts


class CountsWithout(HeldOutCounts):
    """The counts, runs included, as they would be without one document of a domain."""

    def __init__(self, corpus: Counts, sentences: Sequence[Sequence[Token]], domain: str) -> None:
        super().__init__(corpus, [[token.form for token in each] for each in sentences], domain)
        self._runs = Counter(spelling(each, run) for each in sentences for run in runs(each))

    def runs(self, domain: str) -> Mapping[str, int]:
        whole: Mapping[str, int] = self._corpus.runs(domain)
        if domain != self._domain:
            return whole
        rest = {run: max(whole.get(run, 0) - own, 0) for run, own in self._runs.items()}
        return ChainMap(rest, whole)  # type: ignore[arg-type]
