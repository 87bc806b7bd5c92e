"""The engine of a count-only database. What was pruned or never counted is unknown, not zero."""

import functools
import itertools
import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ngramdb.counts import UNKNOWN, Match, Size, Unit
from ngramdb.errors import QueryError
from ngramdb.query.syntax import (
    Expression,
    Grouping,
    Pattern,
    Phrase,
    Related,
    Slot,
    Spans,
    as_pattern,
)
from ngramdb.runtime.jit import bind
from ngramdb.store.arrays.levels import ABSENT, Integers
from ngramdb.store.arrays.paging import Paging
from ngramdb.store.countonly.coverage import Coverage
from ngramdb.store.countonly.patterns import tally_item, with_words_listed
from ngramdb.store.countonly.spelling import Habits
from ngramdb.store.countonly.trie import DOCUMENTS, TRIE_FILE, Trie, domain_column
from ngramdb.store.index.scopes import Scope
from ngramdb.store.manifest import Manifest
from ngramdb.store.words.lexicon import open_lexicon
from ngramdb.store.words.ranking import Tally, contenders, ranked
from ngramdb.store.words.vocabulary import PADDING, Vocabulary, encode, lacking, lay_out, spell
from ngramdb.text.language import SENTENCE_END

if TYPE_CHECKING:
    from ngramdb.store.tags.relations import RelationTable

WORD_DOCUMENTS_FILE = "word-documents.parquet"
"""The documents of common words by domain, where the trie holds no documents."""
MOST_SHAPES = 10_000
"""The most ways in which a pattern's optional places may be filled or left out."""
_MOST_PHRASES = 100_000
"""Up to this many, a pattern without wildcards is counted phrase by phrase."""

Shape = tuple[frozenset[str] | None, ...]
"""A pattern of one length. None is any word."""


class CountOnly:
    def __init__(self, folder: Path, manifest: Manifest) -> None:
        tables = folder / manifest.tables
        self.paging = Paging()
        self.vocabulary = open_lexicon(tables, self.paging.map_array)
        self._encode = bind(encode, self.vocabulary)
        layout = np.array(manifest.settings["layout"], np.int64)
        levels = self.paging.map_array(tables / TRIE_FILE, np.uint8)
        self.trie = Trie(levels, layout, manifest.max_order)
        self.domains = list(manifest.domains)
        self.domain_cutoff: int = manifest.settings["domain_cutoff"]
        """The least count of an n-gram whose counts by domain were kept."""
        self._cutoffs = manifest.cutoffs
        self._tables, self._language = tables, manifest.language
        self._word_documents: dict[str, dict[str, int]] = {}
        self._habits = Habits(**manifest.settings["habits"])
        self._coverage = Coverage.of(manifest)
        self._size, self._domain_sizes = manifest.size, manifest.domains
        # By a phrase's length, what it means that it is not stored.
        self._if_absent = np.array([0, *(0 if c == 1 else UNKNOWN for c in self._cutoffs), UNKNOWN])

    def look_up(self, phrases: bytes, domain: Scope) -> tuple[Integers, Integers | None]:
        self.paging.expect_look_ups()
        ids, bounds = self._encode(phrases)
        counts = self._find(ids, bounds, domain)
        if any(self._habits):
            self._add_other_spellings(phrases[: -PADDING - 1], counts)
        return counts, lacking(ids, bounds)

    def _occurrences(self, lines: str, domain: Scope) -> Integers:
        return self.look_up(lay_out(lines), domain)[0]

    def count(
        self, expression: Expression, units: Sequence[Unit], domain: Scope
    ) -> list[int | None]:
        known: dict[Unit, int] = {}
        if isinstance(expression, Phrase):
            listed = self._listed_documents(expression, domain) if "documents" in units else None
            if listed and len(units) == 1:
                return [listed]
            phrase = " ".join(expression.tokens)
            known["occurrences"] = int(self._occurrences(phrase, domain)[0])
            if "documents" in units:
                ids, bounds = self._encode(lay_out(phrase))
                known["documents"] = listed or int(self._find(ids, bounds, domain, True)[0])
        elif isinstance(expression, Pattern):
            known["occurrences"] = self._count_pattern(self._plain(expression), domain)
        elif isinstance(expression, Related) and domain is None:
            from ngramdb.store.countonly.grammar import count_related

            known["occurrences"] = count_related(self._relations, expression)
        if known.get("occurrences") == 0:
            return [0] * len(units)
        return [None if known.get(unit, UNKNOWN) == UNKNOWN else known[unit] for unit in units]

    def search(self, spans: Spans, by: Grouping, limit: int | None, domain: Scope) -> list[Match]:
        if isinstance(spans, Related):
            from ngramdb.store.countonly.grammar import tally_related

            return ranked([tally_related(self._relations, spans, by.item)], limit)
        pattern, tallies = self._plain(spans), []
        if by.item is not None:
            matches = self.search(pattern, Grouping(), None, domain)
            return ranked([tally_item(pattern, matches, by.item)], limit)
        for order, positions, counts in self._matches(pattern, domain):
            kept = contenders(counts, limit)
            ids = self.trie.ids_at(order, positions[kept]).astype(np.int32)
            tallies.append(Tally(spell(self.vocabulary.words, ids), counts[kept]))
        return ranked(tallies, limit)

    def successors(
        self, context: Sequence[str], domain: Scope, limit: int | None
    ) -> tuple[list[Tally], int]:
        """What was pruned is missing from the tallies, and not from the total."""
        given = tuple(Slot(frozenset([token])) for token in context)
        pattern = Pattern(((*given, Slot(None)), (*given, Slot(frozenset([SENTENCE_END])))))
        tallies = []
        for order, positions, counts in self._matches(pattern, domain):
            ids = self.trie.ids_at(order, positions[counts > 0])[:, -1:].astype(np.int32)
            tallies.append(Tally(spell(self.vocabulary.words, ids), counts[counts > 0]))
        if not (stored := sum(int(tally.counts.sum()) for tally in tallies)):
            return [], 0
        if context:
            whole = int(self._occurrences(" ".join(context), domain)[0])
        else:
            sizes = [self._domain_sizes[name] for name in _names(domain)]
            size = Size.of_all(sizes) if sizes else self._size
            whole = size.tokens + (size.sentences or 0)
        return tallies, max(stored, whole)

    def vocabularies(self) -> list[Vocabulary]:
        self.paging.expect_scan()
        return [self.vocabulary]

    def bound(self, tokens: Sequence[str]) -> int | None:
        """Each of a phrase's spellings may be just under the cut-off."""
        if len(tokens) > self.trie.orders:
            return None
        spellings = list(self._habits.spellings(tokens))
        if not all(map(self._coverage.holds, spellings)):
            return None
        return 1 + sum(self._cutoffs[len(spelling) - 1] - 1 for spelling in spellings)

    def caveat(self, spans: Spans, domain: Scope) -> str | None:
        """What `search` may have missed, as a sentence for the user."""
        if isinstance(spans, Related):
            rare = (
                f"These counts cannot know of pairs seen fewer than {self._relations.cutoff} times"
            )
            return f"{rare}, so there may be more." if self._relations.cutoff > 1 else None
        pattern = self._plain(spans)
        unknown = []
        if self._too_long(pattern):
            unknown.append(f"phrases of more than {self.trie.orders} tokens")
        cutoffs = [self._cutoffs[len(shape) - 1] for shape in self._shapes(pattern)]
        if (cutoff := max([*cutoffs, 1 if domain is None else self.domain_cutoff])) > 1:
            unknown.append(f"phrases seen fewer than {cutoff:,} times in all")
        if not all(self._coverage.is_whole(len(shape)) for shape in self._shapes(pattern)):
            unknown.append("phrases in any files of the release that were not imported")
        if not unknown:
            return None
        return f"These counts cannot know of {', or of '.join(unknown)}, so there may be more."

    @functools.cached_property
    def _relations(self) -> "RelationTable":
        from ngramdb.store.tags.relations import RelationTable

        return RelationTable(self._tables, self._language)

    def _plain(self, spans: Phrase | Pattern) -> Pattern:
        return with_words_listed(as_pattern(spans), self.vocabulary)

    def _listed_documents(self, phrase: Phrase, domain: Scope) -> int | None:
        if isinstance(domain, tuple):
            listed_in = [self._listed_documents(phrase, name) for name in domain]
            return None if None in listed_in else sum(filter(None, listed_in))
        if not isinstance(domain, str) or len(phrase.tokens) != 1:
            return None
        if domain not in self._word_documents:
            listed: dict[str, int] = {}
            if (path := self._tables / WORD_DOCUMENTS_FILE).exists():
                import pyarrow.compute as pc
                import pyarrow.parquet as pq

                with path.open("rb") as file:
                    table = pq.ParquetFile(file).read(use_threads=False)
                rows = table.filter(pc.equal(table["domain"], domain)).to_pydict()
                listed = dict(zip(rows["word"], rows["documents"], strict=True))
            self._word_documents[domain] = listed
        return self._word_documents[domain].get(phrase.tokens[0])

    def _find(
        self, ids: Integers, bounds: Integers, domain: Scope, documents: bool = False
    ) -> Integers:
        lengths = bounds[1:] - bounds[:-1]
        positions, counts = self.trie.find(ids, lengths)
        stored = counts > 0
        if domain is not None or documents:
            for order in range(1, self.trie.orders + 1):
                some = stored & (lengths == order)
                counts[some] = self._detail(order, positions[some], counts[some], domain, documents)
        return np.where(stored, counts, self._if_absent.take(lengths, mode="clip"))

    def _detail(
        self, order: int, positions: Integers, totals: Integers, domain: Scope, documents: bool
    ) -> Integers:
        if domain is None:
            counts = self.trie.detail(order, positions, DOCUMENTS)
            return np.where(counts == ABSENT, UNKNOWN, counts)
        columns = (domain_column(self.domains.index(name), documents) for name in _names(domain))
        counts = np.array([self.trie.detail(order, positions, column) for column in columns])
        never_there = not documents and totals >= self.domain_cutoff
        is_known = (counts != ABSENT).all(axis=0) | never_there
        return np.where(is_known, counts.clip(0).sum(axis=0), UNKNOWN)

    def _add_other_spellings(self, lines: bytes, counts: Integers) -> None:
        owners, others = [], []
        for number, tokens in self._habits.affected(lines.decode("utf-8", "surrogatepass")):
            if len(tokens) <= 2 * self.trie.orders:  # Joining can halve a phrase, at most.
                for spelling in itertools.islice(self._habits.spellings(tokens), 1, None):
                    owners.append(number)
                    others.append(" ".join(spelling))
        if others:
            totals = np.maximum(counts, 0)
            ids, bounds = self._encode(lay_out("\n".join(others)))
            np.add.at(totals, owners, np.maximum(self._find(ids, bounds, None), 0))
            counts[totals > 0] = totals[totals > 0]

    def _count_pattern(self, pattern: Pattern, domain: Scope) -> int:
        if self._too_long(pattern):
            return UNKNOWN
        shapes = self._shapes(pattern, respell=False)
        if all(self._cutoffs[len(shape) - 1] == 1 for shape in shapes):
            found = [counts for _, _, counts in self._matches(pattern, domain)]
        elif any(slot.by_shape for variant in pattern.variants for slot in variant):
            return UNKNOWN
        else:
            sizes = (
                math.prod(math.inf if s is None else len(s) for s in shape) for shape in shapes
            )
            if sum(sizes) > _MOST_PHRASES:
                return UNKNOWN
            choices = (itertools.product(*(slot or () for slot in shape)) for shape in shapes)
            phrases = {" ".join(tokens) for chosen in choices for tokens in chosen}
            found = [self._occurrences("\n".join(phrases), domain)]
        if any(UNKNOWN in counts for counts in found):
            return UNKNOWN
        return sum(int(counts.sum()) for counts in found)

    def _matches(self, pattern: Pattern, domain: Scope) -> Iterator[tuple[int, Integers, Integers]]:
        """For each length, the positions and counts of the distinct n-grams that fit."""
        self.paging.expect_scan()
        for order, shapes in itertools.groupby(sorted(self._shapes(pattern), key=len), len):
            found = [self.trie.match([self._ids(slot) for slot in shape]) for shape in shapes]
            positions = np.sort(np.concatenate(found))
            positions = positions[np.diff(positions, prepend=-1) != 0]
            counts = self.trie.counts_at(order, positions)
            if domain is not None:
                counts = self._detail(order, positions, counts, domain, documents=False)
            yield order, positions, counts

    def _ids(self, forms: frozenset[str] | None) -> Integers | None:
        if forms is None:
            return None
        ids = self.vocabulary.ids(forms)
        return np.sort(ids[ids >= 0])

    def _too_long(self, pattern: Pattern) -> bool:
        return max(map(len, pattern.variants)) > self.trie.orders

    def _shapes(self, pattern: Pattern, respell: bool = True) -> set[Shape]:
        """The pattern with each optional place filled or left out, where that can be stored."""
        shapes: set[Shape] = set()
        for variant in pattern.variants:
            starts: set[Shape] = {()}
            for slot in variant:
                longer = {(*s, slot.forms) for s in starts if len(s) < self.trie.orders}
                starts = longer | starts if slot.optional else longer
                if len(shapes) + len(starts) > MOST_SHAPES:
                    raise QueryError(
                        f"The pattern is too wide: the limit for these counts is {MOST_SHAPES:,} "
                        "ways to fill its optional places. Make fewer of them optional."
                    )
            shapes |= starts
        if respell and any(self._habits):
            shapes = {other for shape in shapes for other in self._respelt(shape)}
        return {shape for shape in shapes if len(shape) <= self.trie.orders}

    def _respelt(self, shape: Shape) -> Iterator[Shape]:
        words = [next(iter(forms)) if forms and len(forms) == 1 else forms for forms in shape]
        for spelling in self._habits.spellings(words):
            yield tuple(frozenset([part]) if isinstance(part, str) else part for part in spelling)


def _names(domain: Scope) -> tuple[str, ...]:
    """Counts alone have no slices."""
    return (domain,) if isinstance(domain, str) else domain if isinstance(domain, tuple) else ()
