"""Questions about a word as it is spelt, such as "May" and not "may".

The index folds case, so these read the word's sentences: all of them, or an even sample.
"""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from ngramdb import Database
from ngramdb.errors import QueryError
from ngramdb.query import braced
from ngramdb.questions import Measure, Side, association
from ngramdb.text import SENTENCE_END

SAMPLE = 500

Record = dict[str, Any]


def spellings_in(
    database: Database, word: str, domain: list[str] | None
) -> tuple[Mapping[str, int] | None, int | None]:
    """Each spelling's occurrences, and the size of the sample if they are estimates."""
    if not (domain or database.slice):
        listed = database.spellings([word])
        if listed is not None or database.longest_phrase:
            return listed[0] if listed else None, None
    query = database._querier.quote([word])
    examples = database.examples(query, SAMPLE, domain)
    total = database.count(query, domain).occurrences or 0
    tally = Counter(each.text[each.start : each.end] for each in examples)
    scaled = {key: round(count * total / len(examples)) for key, count in tally.most_common()}
    return scaled, len(examples) if len(examples) < total else None


class Spelled:
    """`sample` is None where the answers are exact."""

    def __init__(self, database: Database, spelling: str, domain: list[str] | None) -> None:
        if len(tokens := database.tokenize(spelling)) != 1:
            raise QueryError(f"A spelling is of one word, and {spelling!r} is not.")
        self._database, self._domain = database, domain
        self._examples = database.examples(braced(spelling), SAMPLE, domain, case_sensitive=True)
        self.occurrences, self.sample = len(self._examples), None
        if len(self._examples) == SAMPLE:
            spellings = spellings_in(database, tokens[0], domain)[0] or {}
            self.occurrences, self.sample = max(spellings.get(spelling, 0), SAMPLE), SAMPLE
        self._scale = self.occurrences / max(len(self._examples), 1)

    def by_domain(self) -> Counter[str]:
        tally = Counter(each.domain for each in self._examples)
        return Counter({name: round(count * self._scale) for name, count in tally.items()})

    def following(self, limit: int) -> list[Record]:
        tally = Counter((*after, SENTENCE_END)[0] for _, after in self._sides())
        return [
            {"word": word, "occurrences": round(n * self._scale), "probability": n / tally.total()}
            for word, n in tally.most_common(limit)
        ]

    def collocates(
        self, measure: Measure, window: int, side: Side, min_count: int, limit: int
    ) -> list[Record]:
        near: Counter[str] = Counter()
        for before, after in self._sides():
            near.update(before[::-1][:window] * (side != "right"))
            near.update(after[:window] * (side != "left"))
        words = sorted(w for w, n in near.items() if n >= min_count and any(map(str.isalnum, w)))
        database = self._database
        together = np.array([near[word] for word in words], np.float64) * self._scale
        apart = database.occurrences([(word,) for word in words], self._domain)
        total = database._querier.slices.size(database._querier.slices.scope(self._domain)).tokens
        windows = round(near.total() * self._scale)
        scores = association(
            measure, together, apart.clip(1) * 1.0, self.occurrences, windows, total
        )
        return [
            {
                "word": words[i],
                "cooccurrences": round(together[i]),
                "occurrences": int(apart[i]),
                "score": float(scores[i]),
            }
            for i in np.argsort(-scores, kind="stable")[:limit]
        ]

    def _sides(self) -> list[tuple[list[str], list[str]]]:
        """The tokens before and after the word, in each of its sentences."""
        sides = []
        for example in self._examples:
            tokens = [t for each in self._database._tokenizer.sentences(example.text) for t in each]
            before = [token.form for token in tokens if token.end <= example.start]
            sides.append((before, [token.form for token in tokens if token.start >= example.end]))
        return sides
