"""Seeded queries drawn from a corpus, so that a word is asked about as often as it occurs."""

import random

import numpy as np
from numpy.typing import NDArray

import ngramdb
from build_counts.steps.indexing.suffix_sort import translate
from ngramdb.store.index.index import Index


class Workload:
    """The text of a database of one segment, as the peers need it."""

    def __init__(self, database: ngramdb.Database, seed: int = 0) -> None:
        index = database._querier.engine()
        assert isinstance(index, Index)
        self.segment = segment = index.segments[0]
        segment.paging.expect_scan()
        self.words: list[str] = segment.vocabulary.words.to_arrow().to_pylist()
        self.ids = {word: number for number, word in enumerate(self.words)}
        self.tokens = np.empty(segment.record.entries, np.uint32)
        translate(segment.array.tokens, np.arange(len(self.words), dtype=np.int32), self.tokens)
        self.starts = np.flatnonzero(self.tokens == segment.array.start_marker)
        self._random = random.Random(seed)

    def separated_tokens(self) -> NDArray[np.uint32]:
        """With one marker between sentences, which is all that a peer needs."""
        return self.tokens[self.tokens != self.segment.array.start_marker]

    def document_texts(self) -> list[str]:
        bounds = self.segment.layout.starts
        words = np.array(self.words, object)
        return [" ".join(words[part]) for part in np.split(self.tokens, bounds[1:-1])]

    def _sentence(self, shortest: int) -> list[str]:
        while True:
            number = self._random.randrange(len(self.starts) - 1)
            ids = self.tokens[self.starts[number] + 1 : self.starts[number + 1] - 1]
            if len(ids) >= shortest:
                return [self.words[word] for word in ids]

    def excerpt(self, length: int) -> list[str]:
        sentence = self._sentence(length)
        start = self._random.randrange(len(sentence) - length + 1)
        return sentence[start : start + length]

    def phrase(self) -> tuple[str, ...]:
        """Two to five tokens. In half, one is swapped, as when a detector tries a correction."""
        length = self._random.randint(2, 5)
        tokens = self.excerpt(length)
        if self._random.random() < 0.5:
            tokens[self._random.randrange(length)] = self._random.choice(self._sentence(1))
        return tuple(tokens)

    def conjunction(self) -> list[str]:
        """Two to five words of one sentence."""
        length = self._random.randint(2, 5)
        while len(words := sorted({w for w in self._sentence(length) if w.isalpha()})) < length:
            pass
        return self._random.sample(words, length)
