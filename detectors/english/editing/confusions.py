"""What learners write for what, as a model keeps it. Training counts it in annotated text."""

import functools
import json
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from detectors.english.editing.misspellings import Misspellings


@dataclass(frozen=True)
class Confusions:
    """`chances[view][template]`.

    A template lists what is written, between tabs: a word, or `2>as:VB` for the right word at
    that offset after an operation.
    """

    chances: Mapping[str, Mapping[str, float]]
    misspellings: Misspellings

    def dumps(self) -> str:
        return json.dumps([self.chances, vars(self.misspellings)], separators=(",", ":"))

    @classmethod
    def loads(cls, stored: str | bytes) -> "Confusions":
        chances, slips = json.loads(stored)
        return cls(chances, Misspellings(**slips))

    @functools.cached_property
    def meant(self) -> Mapping[str, Mapping[str, float]]:
        """For a word or `verb:` and a lemma, what learners write it for, and how readily."""
        meant: defaultdict[str, dict[str, float]] = defaultdict(dict)
        for view, chances in self.chances.items():
            for template, chance in chances.items() if view[0] in "=~" else ():
                if ">" not in template or view[0] == "~":
                    meant[template.removeprefix("0>").replace("\t", " ")][view[1:]] = chance
        return meant
