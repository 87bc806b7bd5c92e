"""The phrase table, and the choices that it opens in a sentence."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from detectors.edits.annotation import Edit
from ngramdb.counts import Counts
from ngramdb.text.japanese import Morpheme

NOTHING = ""
"""The empty word: replacing it inserts a particle, and choosing it deletes one."""

PhraseTable = Mapping[str, tuple[str, ...]]
"""For each written particle, and for NOTHING, what it may be corrected to."""

_FOLLOW_OTHER_PARTICLES = ("は", "も", "の")


class Example(NamedTuple):
    """A sentence as it was written, and the edits that mend it."""

    morphemes: Sequence[Morpheme]
    edits: Sequence[Edit] = ()
    counts: Counts | None = None
    """What it is judged on. In training they lack the sentence's own document."""


class Choice(NamedTuple):
    """Tokens `start` to `end`, one or none, and the words that may stand there.

    The first option is what was written.
    """

    start: int
    end: int
    options: tuple[str, ...]


def choices(morphemes: Sequence[Morpheme], table: PhraseTable) -> Iterator[Choice]:
    """A choice for each token, and one for each gap in which a particle may be missing."""
    for index, morpheme in enumerate(morphemes):
        if NOTHING in table and may_insert(morphemes, index):
            yield Choice(index, index, (NOTHING, *table[NOTHING]))
        corrections = table.get(morpheme.form, ()) if morpheme.pos == "助詞" else ()
        yield Choice(index, index + 1, (morpheme.form, *corrections))


def may_insert(morphemes: Sequence[Morpheme], index: int) -> bool:
    """After a noun, unless a particle is there that no other can precede: には, but never にを."""
    if not 0 < index < len(morphemes) or morphemes[index - 1].pos != "名詞":
        return False
    return morphemes[index].pos != "助詞" or morphemes[index].form in _FOLLOW_OTHER_PARTICLES


def confusion(morphemes: Sequence[Morpheme], edit: Edit) -> tuple[str, str] | None:
    """What was written and what is right, if the edit is one that a lattice can hold."""
    if len(edit.correction) > 1 or edit.end - edit.start > 1:
        return None
    correct = "".join(edit.correction)
    if edit.start == edit.end:
        return (NOTHING, correct) if may_insert(morphemes, edit.start) else None
    written = morphemes[edit.start]
    return (written.form, correct) if written.pos == "助詞" else None


def phrase_table(examples: Iterable[Example]) -> PhraseTable:
    """Every correction that the examples make."""
    table: dict[str, set[str]] = {}
    for morphemes, edits, _ in examples:
        for written, correct in filter(None, (confusion(morphemes, edit) for edit in edits)):
            table.setdefault(written, set()).add(correct)
    return {written: tuple(sorted(table[written])) for written in sorted(table)}
