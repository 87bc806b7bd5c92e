"""A slice's spellings. No table has them, so they are counted in its text."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from ngramdb.store.documents import DocumentTable
from ngramdb.text.language import MARKERS, Language

_DOCUMENTS_AT_ONCE = 500


class CountedSpellings:
    def __init__(self, documents: DocumentTable, rows: Iterable[int], language: Language) -> None:
        self._counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
        texts = ((row["text"], row["lines"]) for row in documents.rows(rows))
        while batch := list(itertools.islice(texts, _DOCUMENTS_AT_ONCE)):
            encoded = language.encode(*zip(*batch, strict=True))
            counts = np.bincount(encoded.ids, minlength=len(encoded.words)).tolist()
            for word, spelling, count in zip(encoded.words, encoded.spellings, counts, strict=True):
                if count and word not in MARKERS:
                    self._counts[word][spelling] += count

    def of(self, forms: Sequence[str]) -> list[Mapping[str, int]]:
        found = (self._counts.get(form, Counter()).items() for form in forms)
        return [dict(sorted(each, key=lambda pair: (-pair[1], pair[0]))) for each in found]
