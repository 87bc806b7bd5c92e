"""LemmInflect's tables, read in place.

To import it would import spaCy if that is installed, and to parse all its rows takes longer than
to check a page.
"""

import bisect
import functools
from collections.abc import Iterator

from ngramdb.text import lemminflect_table

Entry = dict[str, tuple[str, ...]]

_TAGS = {
    "noun": (["NN"], ["NNS"]),
    "adj": (["JJ"], ["JJR", "JJS"]),
    "adv": (["RB"], ["RBR", "RBS"]),
    "verb": (["VB", "VBP"], ["VBD", "VBN", "VBG", "VBZ"]),
}
"""The tags of the lemma itself, and those of a row's columns."""
_MODAL_PASTS = {"can": "could", "may": "might", "will": "would", "shall": "should"}
_MODALS: dict[str, Entry] = {
    **{base: {"VB": (base,), "VBD": (past,)} for base, past in _MODAL_PASTS.items()},
    **{base: {"VB": (base,), "VBD": (base,)} for base in ("must", "ought")},
    "dare": {"VB": ("dare",)},
}


def lemmas(form: str) -> Entry:
    """By part of speech."""
    rows = (*_rows("lemma_lu.csv.gz", form), *_rows("lemma_overrides.csv", form))
    return {part.upper().replace("MODAL", "AUX"): tuple(bases.split("/")) for part, bases in rows}


def inflections(lemma: str) -> Entry:
    """By Penn tag, for all its parts of speech."""
    entry: Entry = {}
    for part, *columns in _rows("infl_lu.csv.gz", lemma):
        own, tags = _TAGS[part]
        entry |= {t: tuple(each.split("/")) for t, each in zip(tags, columns, strict=False) if each}
        entry |= dict.fromkeys(own, (lemma,))
    overrides = {tag.upper(): (form,) for tag, form in _rows("infl_overrides.csv", lemma)}
    return _MODALS.get(lemma, entry) | overrides


def _rows(table: str, word: str) -> Iterator[list[str]]:
    words, rows = _table(table)
    at = bisect.bisect_left(words, word)
    while at < len(words) and words[at] == word:
        yield rows[at].lower().split(",")[1:]
        at += 1


@functools.cache
def _table(name: str) -> tuple[list[str], list[str]]:
    """The word of each row, and the rows, in the words' order."""
    lines = lemminflect_table(name).splitlines()
    rows = sorted((row.strip() for row in lines if "," in row and row[0] != "#"), key=_word_of)
    return [*map(_word_of, rows)], rows


def _word_of(row: str) -> str:
    return row.partition(",")[0]
