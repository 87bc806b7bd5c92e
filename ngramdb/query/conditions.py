"""What a query may ask of one token's word, lemma, class and tag."""

import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Attribute = Literal["word", "lemma", "tag", "class"]


@dataclass(frozen=True, slots=True)
class Has:
    attribute: Attribute
    values: frozenset[str]


@dataclass(frozen=True, slots=True)
class Like:
    attribute: Attribute
    expression: str
    """A regular expression in RE2's syntax, which must match the whole value."""


@dataclass(frozen=True, slots=True)
class Not:
    condition: "Condition"


@dataclass(frozen=True, slots=True)
class AllOf:
    conditions: tuple["Condition", ...]


@dataclass(frozen=True, slots=True)
class AnyOf:
    conditions: tuple["Condition", ...]


Test = Has | Like
Condition = Has | Like | Not | AllOf | AnyOf


def has(attribute: Attribute, *values: str) -> Has:
    return Has(attribute, frozenset(values))


def both(first: Condition | None, second: Condition) -> Condition:
    return second if first is None else AllOf((first, second))


def attributes(condition: Condition) -> set[Attribute]:
    return {test.attribute for test in _tests(condition)}


def _tests(condition: Condition) -> Iterator[Test]:
    match condition:
        case Not(inner):
            yield from _tests(inner)
        case AllOf(parts) | AnyOf(parts):
            yield from (test for part in parts for test in _tests(part))
        case _:
            yield condition


def holds(condition: Condition, passes: Callable[[Test], NDArray[np.bool_]]) -> NDArray[np.bool_]:
    """Which of some things meet a condition, given which pass each of its tests."""
    match condition:
        case Not(inner):
            return ~holds(inner, passes)
        case AllOf(parts):
            return functools.reduce(np.logical_and, (holds(part, passes) for part in parts))
        case AnyOf(parts):
            return functools.reduce(np.logical_or, (holds(part, passes) for part in parts))
    return passes(condition)
