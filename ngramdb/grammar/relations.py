"""What a relation is, in any language.

A language gives each reading a role: a number that holds all that its rules need to know. Its
kernel reads the roles of whole sentences, with EDGE at both ends of each, and lists the links.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime.jit import leaf

EDGE = 0
NO_LABEL = -1
RELATION, HEAD, DEPENDENT, HEAD_LABEL, DEPENDENT_LABEL = range(5)
"""The columns of a link: a relation's number, two places in the text, and for each of those the
number of a label that stands for the lemma there, or NO_LABEL."""
MOST_LINKS_A_TOKEN = 8

Roles = NDArray[np.uint16]


class End(NamedTuple):
    """The head or the dependent of a relation."""

    classes: tuple[str, ...] = ()
    """Those that a word here may have."""
    title: str = ""
    """What a sketch of the word {} calls its partners, when that word stands here."""
    labels: tuple[str, ...] = ()
    """If there are any, one of them stands here in place of a lemma."""


class Relation(NamedTuple):
    name: str
    head: End
    dependent: End

    @property
    def ends(self) -> tuple[End, End]:
        return self.head, self.dependent


class Links(NamedTuple):
    rows: NDArray[np.int32]
    size: NDArray[np.int64]
    """One number: how many rows are filled."""


@leaf
def link_labels(
    links: Links, relation: int, head: int, dependent: int, head_label: int, dependent_label: int
) -> None:
    row = links.rows[links.size[0]]
    row[RELATION], row[HEAD], row[DEPENDENT] = relation, head, dependent
    row[HEAD_LABEL], row[DEPENDENT_LABEL] = head_label, dependent_label
    links.size[0] += 1


@leaf
def link(links: Links, relation: int, head: int, dependent: int) -> None:
    link_labels(links, relation, head, dependent, NO_LABEL, NO_LABEL)
