"""The two numbers of a noun, including plurals that only a learner would write."""

import functools
from typing import NamedTuple

from detectors.english import morphology


class Numbers(NamedTuple):
    singular: str
    plural: str | None


@functools.lru_cache(1 << 16)
def numbers_of(form: str) -> Numbers | None:
    """None unless the form is a noun. `equipments` is taken as the plural of `equipment`."""
    bases = morphology.lemmas(form).get("NOUN", ())
    if singular := next((base for base in bases if base != form), None):
        return Numbers(singular, form)
    if bases:
        regular = None if form.endswith(("s", "x", "h", "y")) else form + "s"
        return Numbers(form, morphology.other_number(form) or regular)
    stem = form.removesuffix("s")
    if not morphology.lemmas(form) and stem in morphology.lemmas(stem).get("NOUN", ()):
        return Numbers(stem, form)
    return None
