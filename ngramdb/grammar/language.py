"""What a language's grammar supplies. One serves the build, queries and checked text."""

import functools
import importlib
from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from ngramdb.grammar.readings import Tagged
from ngramdb.grammar.relations import MOST_LINKS_A_TOKEN, Links, Relation, Roles
from ngramdb.text.language import Encoded

_MODULES = {"en": "ngramdb.grammar.english", "ja": "ngramdb.grammar.japanese"}


class Grammar(Protocol):
    """The module-level names of `ngramdb.grammar.english` and `ngramdb.grammar.japanese`."""

    TAGS: frozenset[str]
    """The tags that a query may name in any database."""
    RELATIONS: Sequence[Relation]
    LABELS: Sequence[str]
    """What may stand in a relation in place of a lemma, such as `present perfect`."""

    def tag(self, text: Encoded) -> Tagged: ...

    def lemma_of(self, form: str, tag: str) -> str:
        """For a reading that has none yet. `tag` is a native one."""

    def headword(self, word: str) -> str:
        """The lemma under which a word that a user typed stands in relations."""

    def are_telling(self, lemmas: Sequence[str]) -> list[bool]:
        """Whether a sketch should show each. A pronoun or a name goes with any word."""

    def translate(self, tag: str) -> tuple[str, str] | None:
        """The usual class and the native tag for a source's tag, if its tagset is known."""

    def role_of(self, form: str, lemma: str, word_class: str, tag: str) -> int: ...

    def find_links(self, roles: Roles, links: Links) -> None: ...


@functools.cache
def load_grammar(language: str) -> Grammar:
    module: Any = importlib.import_module(_MODULES[language])
    return module


def links_in(grammar: Grammar, roles: Roles) -> NDArray[np.int32]:
    """The relations in whole sentences, as rows with the columns that `relations` names."""
    links = Links(np.empty((MOST_LINKS_A_TOKEN * len(roles), 5), np.int32), np.zeros(1, np.int64))
    grammar.find_links(roles, links)
    return links.rows[: links.size[0]]
