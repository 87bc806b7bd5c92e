"""The tree of a sentence with errors, taken from the tree of its correction.

A parser that learns from these is not misled by the errors, as one that reads them cold is.
"""

from collections.abc import Iterator, Sequence

from detectors.english.analysis.words import morphology
from detectors.english.lexicon.function_words import AUXILIARIES, PREPOSITIONS, is_functional
from detectors.training.english.corrections import Correction, Lesson, Node, fold

UNKNOWN = Node("", "", -1)
"""Nothing is taught where a field has this value."""

_HEIRS = ("pobj", "pcomp", "acomp", "attr", "xcomp", "auxpass", "aux", "prep", "dobj", "ccomp")
"""The dependents that take the place of a missing word, the likeliest first."""
_NEAREST_TAGS = {
    "VBZ": ("VBP", "VBD"),
    "VBP": ("VBZ", "VBD"),
    "VBD": ("VBP", "VBZ"),
    "VBN": ("VBD", "VB"),
    "VBG": ("VB", "VBN"),
    "VB": ("VBD", "VBZ"),
    "NNS": ("NN",),
    "NN": ("NNS",),
}
_OPEN_TAGS = ("JJ", "NN", "RB", "VB", "NNS", "VBG", "VBN", "VBD", "VBZ", "VBP", "JJR", "JJS")


def written_tree(lesson: Lesson) -> list[Node]:
    """A node for each written word. A wrong word stands where the right one would."""
    old, new = [*map(fold, lesson.written)], [*map(fold, lesson.right)]
    written_at = dict(_pairs(lesson, old, new))
    right = _without_missing(lesson.tree, set(written_at))
    tree = [UNKNOWN] * len(old)
    for there, at in written_at.items():
        tag, dep, head, place = right[there]
        tag = tag if old[at] == new[there] else _tag_as_written(old[at], tag)
        tree[at] = Node(tag, dep, written_at.get(head, UNKNOWN.head), place)
    for at in reversed(range(len(old) - 1)):
        if tree[at] is UNKNOWN:
            _attach_extra(tree, at, old[at])
    return tree


def _pairs(lesson: Lesson, old: list[str], new: list[str]) -> Iterator[tuple[int, int]]:
    """Each right word that has a written one, with the place of that."""
    i = j = 0
    extra: dict[str, int] = {}
    missing: list[int] = []
    for start, end, first, last in [*lesson.corrections, Correction(len(old), 0, len(new), 0)]:
        yield from zip(range(j, first), range(i, start), strict=False)
        i, j = end, last
        if old[start:end] == new[first:last][::-1]:
            yield from zip(range(first, last), reversed(range(start, end)), strict=True)
        elif end - start == last - first:
            yield from zip(range(first, last), range(start, end), strict=True)
        elif start < end and first < last:
            span = range(first, last)
            yield next((at for at in span if lesson.tree[at].head not in span), first), end - 1
        else:
            extra |= {old[at]: at for at in range(start, end) if not is_functional(old[at])}
            missing += range(first, last)
    yield from ((at, extra.pop(new[at])) for at in missing if new[at] in extra)  # It was moved.


def _without_missing(whole: Sequence[Node], present: set[int]) -> list[Node]:
    """One dependent of each missing word takes its place, and the others depend on that one."""
    tree = list(whole)
    for lost in sorted(set(range(len(tree))) - present):
        tag, dep, head, _ = tree[lost]
        tree[lost] = UNKNOWN
        orphans = [at for at, node in enumerate(tree) if node.head == lost]
        heir = next((at for name in _HEIRS for at in orphans if tree[at].dep == name), UNKNOWN.head)
        for at in orphans:
            tree[at] = tree[at]._replace(head=heir)
        if heir in orphans:
            if tag in ("IN", "TO"):  # `Listen music` has an object.
                dep = "dobj" if tree[heir].dep == "pobj" and whole[head].tag[:2] == "VB" else ""
            tree[heir] = tree[heir]._replace(dep=dep, head=heir if head == lost else head)
    return tree


def _attach_extra(tree: list[Node], at: int, form: str) -> None:
    """`Am agree` has an auxiliary, and `discuss about it` a preposition with its object."""
    following = tree[at + 1]
    if following.tag[:2] == "VB" and (form in AUXILIARIES or form == "to"):
        verb = following.head if following.dep in ("aux", "auxpass") else at + 1
        tree[at] = Node("TO" if form == "to" else "", "aux", verb)
    elif form in PREPOSITIONS:
        top = at + 1
        while tree[top].head > top:
            top = tree[top].head
        if tree[top].dep in ("dobj", "dative", "npadvmod") and 0 <= tree[top].head < at:
            tree[at] = Node("IN", "prep", tree[top].head)
            tree[top] = tree[top]._replace(dep="pobj", head=at)


def _tag_as_written(form: str, right: str) -> str:
    """Of the tags that a form can have, the nearest to that of the word that was meant."""
    parts = morphology.lemmas(form)
    if is_functional(form) and not (form in AUXILIARIES and right[:2] == "VB"):
        return UNKNOWN.tag
    if not parts or right.startswith("NNP"):
        return right
    possible = {
        tag
        for part, bases in parts.items()
        for base in bases
        for tag, spellings in morphology.paradigm(base, part).items()
        if form in spellings and not (tag == "NNS" and form == base and right == "NNS")
    }
    alike = (tag for tag in _OPEN_TAGS if tag[:2] == right[:2])
    nearest = (right, *_NEAREST_TAGS.get(right, ()), *alike, *_OPEN_TAGS)
    return next((tag for tag in nearest if tag in possible), UNKNOWN.tag)
