"""What an English model is to be trained on, and how that is shared between tagger and judge."""

import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from detectors.training.annotated import Text
from detectors.training.english.paper import Scheme
from ngramdb.counts import Counts

Report = Callable[[str, int, int], None]
Generation = Literal["rules", "paper", "observed", "none"]

JUDGES_DOCUMENTS = 0.15
JUDGES_LEARNERS = 0.35
"""The shares of the corpus and of learners' texts that the tagger never sees, so that the judge
meets its real mistakes."""
JUDGES_COMPLETE = 0.75
"""The same for text with every error marked. The tagger gains nothing from more of that."""


@dataclass(frozen=True)
class Settings:
    annotated: Sequence[Text] = ()
    complete: Sequence[Text] = ()
    """Annotated text in which every error is marked."""
    correct: Sequence[Text] = ()
    """Correct text that is not in the corpus."""
    base: Path | None = None
    tokens: int | None = None
    network_tokens: int | None = None
    encoder: Path | None = None
    generate: Generation = "rules"
    scheme: Scheme = "joint"
    error_rate: float = 1.0
    seed: int = 0
    parser: str | None = None


def is_for_the_judge(text: Text, share: float = JUDGES_LEARNERS) -> bool:
    lot = zlib.crc32(f"{' '.join(text[0].tokens)}{len(text)}".encode()) % 100
    return lot < 100 * share


def has_text(database: Counts) -> bool:
    return database.longest_phrase is None
