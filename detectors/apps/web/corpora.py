"""The databases that a server offers, one for each language, each with its checker and console."""

import copy
import functools
import threading
from collections.abc import Iterable
from dataclasses import dataclass, field

from detectors.apps.web.limits import SqlLimits
from detectors.apps.web.sql.console import Console
from detectors.checker import Checker
from detectors.languages import NAMES, detect_language
from ngramdb import Database
from ngramdb.errors import InputError

_SLICES_KEPT = 16
_WARM_UP = {
    "en": "Yesterday she go to a shops, and I did mistake on it.",
    "ja": "説明画面が表示します。",
}


@dataclass
class Corpus:
    name: str
    database: Database
    checker: Checker
    sql_limits: SqlLimits = field(default_factory=SqlLimits)

    def __post_init__(self) -> None:
        self.language = self.database.language
        self.console = Console(self.database.path, self.sql_limits)
        self._slicing = threading.Lock()
        self._sliced = functools.lru_cache(_SLICES_KEPT)(self._slice)

    def where(self, condition: str) -> "Corpus":
        """The documents that meet a condition. It is SQL, so it runs where the page's SQL does."""
        with self._slicing:  # The page asks several questions of a new slice at once.
            return self._sliced(condition)

    def _slice(self, condition: str) -> "Corpus":
        self.database._querier.index("slices")
        members, fields = self.console.meeting(condition, self.database.fingerprint)
        part = copy.copy(self)
        part.database = self.database._sliced(condition, members, fields)
        return part

    def warm_up(self) -> None:
        """Load the parser and the models now, so that the first writer does not wait for them."""
        self.checker.check(_WARM_UP[self.language])


class Corpora:
    def __init__(self, corpora: Iterable[Corpus]) -> None:
        self.by_language = {corpus.language: corpus for corpus in corpora}

    def choose(self, language: str | None) -> Corpus:
        """The corpus of a language, or else the first."""
        if language is None:
            return next(iter(self.by_language.values()))
        if language not in self.by_language:
            served = " and ".join(f"{NAMES[code]} ({code})" for code in self.by_language)
            raise InputError(
                f"This server has no counts for {NAMES.get(language, repr(language))}, "
                f"only for {served}. `ngramdb serve --help` tells how to choose them."
            )
        return self.by_language[language]

    def suited_to(self, text: str, named: str | None) -> Corpus:
        """That of the named language, or else of the text's script, if any has that script."""
        if named:
            return self.choose(named)
        language = detect_language(text)
        return self.choose(None if language == "other" else language)

    def close(self) -> None:
        for corpus in self.by_language.values():
            corpus.console.close()
