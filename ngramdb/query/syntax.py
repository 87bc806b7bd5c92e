"""What a query means, apart from how it is written."""

from dataclasses import dataclass
from typing import NamedTuple


class Slot(NamedTuple):
    """One token's place in a pattern."""

    forms: frozenset[str] | None
    """None is any token, punctuation too, but never a sentence marker."""
    optional: bool = False
    by_shape: bool = False
    """Whether the forms were found by a wildcard inside a word, and so lack any pruned ones."""


class Phrase(NamedTuple):
    """Exactly these tokens, in one sentence."""

    tokens: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Pattern:
    """The distinct spans of a sentence that fit any variant. No variant is wholly optional."""

    variants: tuple[tuple[Slot, ...], ...]


@dataclass(frozen=True, slots=True)
class Near:
    """Two spans of one sentence, in either order, with at most `distance` tokens between."""

    left: Phrase | Pattern
    right: Phrase | Pattern
    distance: int


@dataclass(frozen=True, slots=True)
class And:
    required: tuple["Expression", ...]
    excluded: tuple["Expression", ...] = ()


@dataclass(frozen=True, slots=True)
class Or:
    options: tuple["Expression", ...]


Expression = Phrase | Pattern | Near | And | Or

ANY_TOKEN = Pattern(((Slot(None),),))


class Query(NamedTuple):
    expression: Expression
    tokens: tuple[str, ...]
    """The tokens and pattern signs as they were understood, without the operators."""


def as_pattern(spans: Phrase | Pattern) -> Pattern:
    if isinstance(spans, Pattern):
        return spans
    return Pattern((tuple(Slot(frozenset([token])) for token in spans.tokens),))


def sought(expression: Expression) -> list[Phrase | Pattern]:
    """The phrases and patterns whose presence makes the expression true."""
    match expression:
        case And(parts, _) | Or(parts):
            return [spans for part in parts for spans in sought(part)]
        case Near(left, right):
            return [left, right]
    return [expression]
