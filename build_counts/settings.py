"""What a user may choose about a build, and how its memory is shared out."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ngramdb.errors import InputError
from ngramdb.runtime import cores, warn

HIGHEST_ORDER = 8
MOST_COOCCURRENCE_WORDS = 10_000
MOST_DOMAINS = 10_000

_INTERPRETER = 450_000_000
_LANGUAGE_MODEL = 130_000_000
_PER_THREAD = 300_000_000
_UNITS = {"k": 1, "m": 2, "g": 3, "t": 4}


@dataclass(frozen=True)
class ReadingOptions:
    language: str
    format: str | None
    text_column: str
    domain_column: str | None
    lines: bool | None
    """None is true for a record's text, and false for prose."""
    encoding: str | None
    skip_bad: bool
    metadata: bool
    largest_document: int
    main_text: bool = False
    """Whether loose HTML files lose their menus, as the pages of an archive always do."""
    processes: int = field(default=1, repr=False)
    """How many may share one archive. No result depends on it."""


@dataclass(frozen=True)
class Counting:
    """All that decides the counts, besides the text. A database keeps these for every `add`."""

    language: str = "en"
    max_order: int = 5
    min_count: int = 2
    cooccurrence_words: int = 3_000
    deduplicate: bool = False
    clean: bool = False

    def __post_init__(self) -> None:
        for option, value, lowest, highest in (
            ("--max-order", self.max_order, 1, HIGHEST_ORDER),
            ("--min-count", self.min_count, 1, 2**62),
            ("--cooccurrence-words", self.cooccurrence_words, 0, MOST_COOCCURRENCE_WORDS),
        ):
            if not lowest <= value <= highest:
                raise InputError(f"{option} is {value}. Give a number from {lowest} to {highest}.")


class Making(NamedTuple):
    """What a build makes besides the index. `refresh` can make either later."""

    tags: bool = True
    tables: bool = True


def warn_of_language(japanese_share: float, language: str) -> None:
    if (japanese := japanese_share > 0.5) != (language == "ja"):
        warn(
            f"The text {'looks' if japanese else 'does not look'} Japanese, and the language "
            f"is {language}. If that is wrong, stop, and build with the right --lang."
        )


def parse_memory(text: str | int) -> int:
    """
    >>> parse_memory("1.5GB"), parse_memory("2 MiB")
    (1500000000, 2097152)
    """
    size = re.fullmatch(r"(\d+\.?\d*) ?(?:([kmgt])(i?))?b?", str(text).strip().lower())
    amount = size and float(size[1]) * (1024 if size[3] else 1000) ** _UNITS.get(size[2], 0)
    if not amount or amount < 1e6:
        raise InputError(f"--memory is {text!r}. Give 1MB or more, with a unit, as in 4GB.")
    return int(amount)


@dataclass(frozen=True)
class Budget:
    """The most that one machine, or one worker of a cluster, may hold."""

    memory: int

    def beside_language_model(self) -> "Budget":
        """Cleaning loads one, and it stays."""
        return Budget(max(self.memory - _LANGUAGE_MODEL, self.memory // 2))

    @property
    def usable(self) -> int:
        return max(self.memory - _INTERPRETER, self.memory // 4)

    @property
    def threads(self) -> int:
        return max(1, min(cores(), self.usable // _PER_THREAD))

    @property
    def segment_entries(self) -> int:
        """Four bytes each for a token and its suffix, and room for sort keys and vocabulary."""
        return min(self.usable // 12, 2**31 - 1)

    @property
    def partition_rows(self) -> int:
        """For the tables. A thread also maps one segment's tokens at a time."""
        return max(10_000, self.usable // self.threads // 200)

    @property
    def largest_document(self) -> int:
        return min(max(self.usable // 8, 64_000_000), 500_000_000)
