"""A sentence with the edits that mend it, as words. `m2.Edit` is one as a file records it."""

from typing import NamedTuple

Words = tuple[str, ...]


class Edit(NamedTuple):
    """`correction` should stand in place of tokens `start` to `end`. Either may be empty."""

    start: int
    end: int
    correction: Words
    kind: str = ""


class Annotated(NamedTuple):
    """A sentence as it was written, and the edits that mend it: in order, never overlapping."""

    tokens: Words
    edits: tuple[Edit, ...] = ()

    @property
    def corrected(self) -> Words:
        tokens = list(self.tokens)
        for edit in reversed(self.edits):
            tokens[edit.start : edit.end] = edit.correction
        return tuple(tokens)
