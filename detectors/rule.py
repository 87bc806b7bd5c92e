"""What a rule is, and what it is given. Cheap to import: detectors load only when they run."""

import pkgutil
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

from detectors.finding import Finding
from ngramdb.counts import Counts
from ngramdb.text import Token
from ngramdb.text.prose import PLACEHOLDER as PLACEHOLDER

Method = Literal["default", "paper"]
Sensitivity = Literal["low", "default", "high"]
Messages = Literal["en", "ja"]
Group = Literal["grammar", "collocations", "style", "typos", "casing", "punctuation"]
Accepted = frozenset[tuple[str, ...]]


class Passage(NamedTuple):
    """One document, split by its language's tokeniser."""

    text: str
    sentences: list[list[Token]]
    labels: tuple[tuple[int, int], ...] = ()
    """Spans of the text that need not be sentences: headings, captions, cells, list items."""
    tokenized: bool = False
    """Whether spaces stand between all its tokens, as they then must in a suggestion."""


class OwnRule(NamedTuple):
    """A rule from a user's settings."""

    query: str
    replacements: tuple[str, ...]
    message: str
    language: str
    confidence: float


@dataclass(frozen=True)
class Context:
    """The corpus and the user's choices, the same for every document that a checker reads."""

    counts: Counts
    domain: str | None = None
    """The domain that the text belongs to."""
    against: str | None = None
    """The domain whose style is out of place. None is all the others."""
    leave_one_out: bool = False
    """Whether the text is itself in the corpus, so that its own counts must be taken out."""
    model: Path | None = None
    """What `ngramdb train` wrote. None is the shipped model."""
    lm: Path | None = None
    """A KenLM model's file, or a masked model's folder or name on the hub."""
    parser: str | None = None
    """A spaCy pipeline's name or folder."""
    messages: Messages = "en"
    """The language in which findings are explained."""
    accepted: Accepted = frozenset()
    """The user's own words and phrases, as folded tokens. The checker drops changes to them."""
    own_rules: tuple[OwnRule, ...] = ()
    shared: dict[object, Any] = field(default_factory=dict, compare=False, repr=False)
    """What detectors keep for one another, as it holds whatever the user's other choices."""


def hub_name(lm: Path) -> str | None:
    """What follows `hf:`, if a language model is named so."""
    name = lm.as_posix()
    return name.removeprefix("hf:") if name.startswith("hf:") else None


def is_masked(lm: Path) -> bool:
    return hub_name(lm) is not None or lm.is_dir()


def lm_for(language: str, lm: Path | None) -> Path | None:
    """Where one option serves both languages, a masked model is left to English."""
    return None if lm and language != "en" and is_masked(lm) else lm


class Thresholds(NamedTuple):
    """The least confidence that is reported at each sensitivity."""

    low: float = 0.0
    default: float = 0.0
    high: float = 0.0


Detector = Callable[..., Iterable[Finding]]
"""Turns an analysed document into findings, the doubtful ones too: the checker filters them.

One that several rules share is called once. It is also given those that are on, by name, each with
the confidence under which its findings are not wanted.
"""


@dataclass(frozen=True)
class Rule:
    name: str
    language: str
    method: Method
    summary: str
    detector: str
    """`module:name` of what makes a `Detector` from a `Context`. Called once for a checker."""
    thresholds: Thresholds = Thresholds()  # noqa: RUF009 (a tuple, so never changed)
    on_by_default: bool = True
    needs_domain: bool = False
    """Whether it can run only when the user names the text's domain."""
    shares_detector: bool = False
    group: Group = "grammar"
    """The heading under which editors' plug-ins list it."""
    judges_single_words: bool = False
    """Whether a word that it flags is wrong by itself, and so can be accepted by itself."""

    def load(self, context: Context) -> Detector:
        return pkgutil.resolve_name(self.detector)(context)
