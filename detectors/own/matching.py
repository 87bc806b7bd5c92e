"""Finding a query in a text at hand, as the index finds it in a corpus."""

import bisect
import functools
import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from detectors.rule import Passage
from ngramdb import grammar, query
from ngramdb.grammar import MARKER, Reading
from ngramdb.query import And, Condition, Expression, Near, Or, Related, Slot
from ngramdb.text import SENTENCE_END, SENTENCE_START, Token, load_language

Mask = NDArray[np.bool_]


class Match(NamedTuple):
    """Places count the entries of a `Text`."""

    marked: range
    items: tuple[range, ...]
    """What each item of the pattern took. A relation's are its head and its dependent."""


def items_in(expression: Expression) -> int:
    """How many items every match has."""
    match expression:
        case And(required):
            return items_in(required[0])
        case Or(options):
            return min(map(items_in, options))
        case Near(left):
            return items_in(left)
        case Related():
            return 2
    return 1 + max(slot.item for each in query.as_pattern(expression).variants for slot in each)


class Text:
    """A passage's tokens in one list, with markers around each sentence."""

    def __init__(self, passage: Passage, code: str) -> None:
        self._passage, self._code, self._language = passage, code, load_language(code)
        self.tokens: list[Token] = []
        self._starts: list[int] = []
        for sentence in passage.sentences:
            start, end = sentence[0].start, sentence[-1].end
            self._starts.append(len(self.tokens))
            self.tokens += [Token(start, start, SENTENCE_START, False), *sentence]
            self.tokens.append(Token(end, end, SENTENCE_END, False))
        self._forms = [token.form for token in self.tokens]
        self._is_word = np.array([token.start < token.end for token in self.tokens])

    @functools.cached_property
    def readings(self) -> list[Reading]:
        text = self._passage.text
        words = [
            ["".join(text[t.start : t.end].split()) for t in s] for s in self._passage.sentences
        ]
        tagged = grammar.tag_tokens(grammar.load_grammar(self._code), self._language, words)
        return [each for sentence in tagged for each in (MARKER, *sentence, MARKER)]

    def find(self, written: str) -> Iterator[Match]:
        """In order, and the longest where several start at one place. None overlaps another."""
        corpus = query.Corpus(self._code, self._cut, self._words_like, stored_tags=frozenset)
        found = self._matches(query.parse(written, self._language, corpus).expression)
        done = 0
        for each in sorted(found, key=lambda each: (each.marked.start, -each.marked.stop)):
            if each.marked.start >= done:
                done = each.marked.stop
                yield each

    def _cut(self, words: str) -> list[str]:
        """Of the ways to cut a Japanese phrase, one that this text has."""
        cuts = query.readings(self._language, words)
        if len(cuts) == 1:
            return cuts[0]
        spaced = " ".join(self._forms)
        return next((cut for cut in cuts if f" {' '.join(cut)} " in spaced), cuts[0])

    def _words_like(self, shape: str) -> frozenset[str]:
        pattern = re.compile(r"[^\W\d_]*".join(map(re.escape, shape.split("*"))))
        return frozenset(filter(pattern.fullmatch, self._forms))

    def _matches(self, expression: Expression) -> list[Match]:
        """Of AND and NEAR, the first part is marked, and the rest are its conditions."""
        match expression:
            case Or(options):
                return [each for option in options for each in self._matches(option)]
            case And((first, *others), excluded):
                allowed = set(self._starts).intersection(*map(self._sentences_with, others))
                allowed = allowed.difference(*map(self._sentences_with, excluded))
                return [each for each in self._matches(first) if self._sentence(each) in allowed]
            case Near(left, right, distance):
                partners = self._matches(right)
                return [
                    each
                    for each in self._matches(left)
                    if any(self._are_near(each, other, distance) for other in partners)
                ]
            case Related():
                return list(self._related(expression))
        assert isinstance(expression, query.Phrase | query.Pattern)
        count, variants = items_in(expression), query.as_pattern(expression).variants
        return [each for variant in variants for each in self._fitting(variant, count)]

    def _sentence(self, match: Match) -> int:
        return self._starts[bisect.bisect_right(self._starts, match.marked.start) - 1]

    def _sentences_with(self, expression: Expression) -> set[int]:
        return set(map(self._sentence, self._matches(expression)))

    def _are_near(self, one: Match, other: Match, distance: int) -> bool:
        gap = max(one.marked.start - other.marked.stop, other.marked.start - one.marked.stop)
        return 0 <= gap <= distance and self._sentence(one) == self._sentence(other)

    def _fitting(self, slots: Sequence[Slot], count: int) -> Iterator[Match]:
        """A way to match goes by where it starts and has got to, and lists its slots' places."""
        ways: dict[tuple[int, int], tuple[int, ...]] = {}
        for number, slot in enumerate(slots):
            mask = self._mask(slot)
            if all(each.optional for each in slots[:number]):
                ways |= {(at, at): (at,) * number for at in np.flatnonzero(mask).tolist()}
            taken = {
                (start, at + 1): (*places, at)
                for (start, at), places in ways.items()
                if at < len(mask)
                and mask[at]
                and (at == start or self._forms[at] != SENTENCE_START)
            }
            passed = {key: (*places, key[1]) for key, places in ways.items() if slot.optional}
            ways = passed | taken
        for (start, stop), places in ways.items():
            firsts = (sum(slot.item < item for slot in slots) for item in range(count + 1))
            edges = [(*places, stop)[first] for first in firsts]
            if self._is_word[start:stop].any():
                yield Match(
                    range(start, stop), tuple(itertools.starmap(range, itertools.pairwise(edges)))
                )

    def _mask(self, slot: Slot) -> Mask:
        mask = self._is_word if slot.forms is None else _among(self._forms, slot.forms)
        return mask & self._meets(slot.condition) if slot.condition else mask

    def _meets(self, condition: Condition | None) -> Mask:
        def passes(test: query.Has | query.Like) -> Mask:
            values = self._forms
            if test.attribute != "word":
                field = "word_class" if test.attribute == "class" else test.attribute
                values = [getattr(reading, field) for reading in self.readings]
            if isinstance(test, query.Has):
                return _among(values, test.values)
            import pyarrow.compute as pc

            whole = f"^(?:{test.expression})$"
            return np.array(pc.match_substring_regex(values, whole).to_pylist())

        return query.holds(condition, passes) & self._is_word if condition else self._is_word

    @functools.cached_property
    def _links(self) -> list[list[int]]:
        rules = grammar.load_grammar(self._code)
        roles = [
            rules.role_of(form, each.lemma, each.word_class, each.native_tag) if each.tag else 0
            for form, each in zip(self._forms, self.readings, strict=True)
        ]
        return list(grammar.links_in(rules, np.array(roles, np.uint16)).tolist())

    def _related(self, related: Related) -> Iterator[Match]:
        """The head is marked."""
        rules = grammar.load_grammar(self._code)
        conditions = related.head, related.dependent
        masks = [self._meets(each) for each in conditions]
        for relation, head, dependent, *labels in self._links:
            ends = zip(conditions, masks, (head, dependent), labels, strict=True)
            if rules.RELATIONS[relation].name == related.relation and all(
                mask[at] if label < 0 else _allows(condition, rules.LABELS[label])
                for condition, mask, at, label in ends
            ):
                items = range(head, head + 1), range(dependent, dependent + 1)
                yield Match(items[0], items)


def _among(values: Sequence[str], wanted: frozenset[str]) -> Mask:
    return np.fromiter(map(wanted.__contains__, values), np.bool_, len(values))


def _allows(condition: Condition | None, label: str) -> bool:
    return condition is None or (isinstance(condition, query.Has) and label in condition.values)
