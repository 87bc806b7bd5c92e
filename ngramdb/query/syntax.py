"""What a query means, apart from how it is written."""

import itertools
import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ngramdb.errors import QueryError
from ngramdb.query.conditions import Attribute, Condition, attributes

MAX_NESTING = 32
MAX_SLOTS = 32
MAX_VARIANTS = 256
NO_WORD = frozenset(["\0"])
"""The forms of a slot that nothing fits. With none at all, it would take any word."""


class Slot(NamedTuple):
    """One token's place in a pattern."""

    forms: frozenset[str] | None
    """None is any token, punctuation too, but never a sentence marker."""
    optional: bool = False
    by_shape: bool = False
    """Whether the forms were found by a wildcard inside a word, and so lack any pruned ones."""
    condition: Condition | None = None
    """What the token must also meet. No marker meets any."""
    item: int = 0
    """Which item of the pattern it belongs to, from 0."""


Choices = list[tuple[Slot, ...]]
"""The ways to fill one item of a pattern."""


class Phrase(NamedTuple):
    """Exactly these tokens, in one sentence."""

    tokens: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Pattern:
    """The distinct spans of a sentence that fit any variant. No variant is wholly optional."""

    variants: tuple[tuple[Slot, ...], ...]


@dataclass(frozen=True, slots=True)
class Related:
    """Two words in a relation. Its span runs from the one to the other.

    An end that takes a label has it as its lemma. An end with no condition is anything.
    """

    relation: str
    head: Condition | None
    dependent: Condition | None


Spans = Phrase | Pattern | Related


@dataclass(frozen=True, slots=True)
class Near:
    """Two spans of one sentence, in either order, with at most `distance` tokens between."""

    left: Spans
    right: Spans
    distance: int


@dataclass(frozen=True, slots=True)
class And:
    required: tuple["Expression", ...]
    excluded: tuple["Expression", ...] = ()


@dataclass(frozen=True, slots=True)
class Or:
    options: tuple["Expression", ...]


Expression = Spans | Near | And | Or

ANY_TOKEN = Pattern(((Slot(None),),))


class Query(NamedTuple):
    expression: Expression
    tokens: tuple[str, ...]
    """The tokens and pattern signs as they were understood, without the operators."""
    warnings: tuple[str, ...] = ()
    sites: tuple[str, ...] = ()
    """If there are any, only documents from these hosts, or from those under them, count."""


class Grouping(NamedTuple):
    """What `search` tells its matches apart by."""

    attribute: Attribute = "word"
    item: int | None = None
    """From 0. None is the whole match."""


def as_pattern(spans: Phrase | Pattern) -> Pattern:
    if isinstance(spans, Pattern):
        return spans
    return Pattern((tuple(Slot(frozenset([t]), item=i) for i, t in enumerate(spans.tokens)),))


def combinations(items: Sequence[Choices], error: Callable[[str], QueryError]) -> Choices:
    """One variant for each way of choosing among the items' choices."""
    check_width(len(items), math.prod(map(len, items[: MAX_SLOTS + 1])), error)
    numbered = [
        [tuple(slot._replace(item=number) for slot in choice) for choice in choices]
        for number, choices in enumerate(items)
    ]
    variants = [sum(chosen, ()) for chosen in itertools.product(*numbered)]
    check_width(max(map(len, variants)), len(variants), error)
    return variants


def check_width(slots: int, variants: int, error: Callable[[str], QueryError]) -> None:
    if slots > MAX_SLOTS:
        problem = f"too wide: the limit is {MAX_SLOTS} tokens in a pattern, and `**` is three."
        raise error(f"{problem} Shorten it, or use NEAR.")
    if variants > MAX_VARIANTS:
        problem = f"too wide: the limit is {MAX_VARIANTS} combinations of phrases in brackets."
        raise error(f"{problem} Ask several queries.")


def shape_expression(shape: str) -> str:
    """A regular expression for `un*able`, in which each `*` is any run of letters, even none."""
    parts = (re.sub(r"[^\w\x80-\U0010ffff]", r"\\\g<0>", part) for part in shape.split("*"))
    return r"[\pL\pM]*".join(parts)


def sought(expression: Expression) -> list[Spans]:
    """The phrases and patterns whose presence makes the expression true."""
    match expression:
        case And(parts, _) | Or(parts):
            return [spans for part in parts for spans in sought(part)]
        case Near(left, right):
            return [left, right]
    return [expression]


def every_part(expression: Expression) -> Iterator[Spans]:
    """Also those that are excluded."""
    match expression:
        case And(required, excluded):
            yield from (spans for part in required + excluded for spans in every_part(part))
        case Or(options):
            yield from (spans for option in options for spans in every_part(option))
        case _:
            yield from sought(expression)


def uses_grammar(expression: Expression) -> bool:
    return any(
        isinstance(part, Related)
        or any(
            s.condition and attributes(s.condition) != {"word"} for v in part.variants for s in v
        )
        for part in every_part(expression)
        if not isinstance(part, Phrase)
    )
