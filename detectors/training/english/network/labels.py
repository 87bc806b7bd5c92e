"""The tagger's three answers for each word, and the right ones for a corrected sentence."""

from collections import Counter
from collections.abc import Iterable

from detectors.edits.alignment import is_respaced
from detectors.english.editing import operations
from detectors.english.network.reading import Labels
from detectors.training.english.corrections import Lesson, fold

NOTHING = ""
NAMED_WORDS = 600
"""How many operations that name a word the tagger learns. The rest are `other`."""
INSERTIONS = 150
TEXTS_READ = 5000
"""How much of the course is read to choose them."""

PENN_TAGS = """
    CC CD DT EX FW IN JJ JJR JJS MD NN NNP NNPS NNS PDT POS PRP PRP$ RB RBR RBS RP TO UH VB VBD VBG
    VBN VBP VBZ WDT WP WP$ WRB , . : `` ''
""".split()  # noqa: SIM905


def labels_of(lesson: Lesson) -> Labels:
    """The last entry of each list is for the end of the sentence."""
    old, new = [*map(fold, lesson.written)], [*map(fold, lesson.right)]
    size, tags = len(old) + 1, lesson.tags
    labels = Labels([operations.KEEP] * size, [NOTHING] * size, [NOTHING] * size)
    i = j = 0
    for start, end, first, last in lesson.corrections:
        labels.tags[i:start] = tags[j : j + start - i]
        i, j = end, last
        written, right = old[start:end], new[first:last]
        if not written:
            labels.insertions[start] = " ".join(filter(None, (labels.insertions[start], *right)))
            continue
        if written == right:
            cases = operations.CASES.items()
            fitting = (name for name, recase in cases if recase(written[0]) == lesson.right[first])
            made = [next(fitting, operations.OTHER)]
        elif len(written) == 2 and len(right) == 1 and is_respaced(written, right):
            made = ["join:hyphen" if "-" in right[0] else "join:solid", operations.KEEP]
        elif len(written) == 1 and (len(right) == 1 or is_respaced(written, right)):
            made = [operations.operation_between(written[0], " ".join(right), tags[first])]
        elif len(right) == 1 and is_respaced(written, right):
            made = [operations.OTHER] * len(written)
        else:
            made = [operations.OTHER if right else operations.DELETE] * len(written)
        if made[0].startswith("word:") and operations.is_near(written[0], made[0][5:]):
            made[0] += f"\t{operations.MISSPELT}"  # The label to fall back on.
        labels.operations[start : start + len(made)] = made
        if len(written) == len(right):
            labels.tags[start:end] = tags[first:last]
    labels.tags[i : size - 1] = tags[j : j + size - 1 - i]
    return labels


def commonest(lessons: Iterable[Lesson]) -> Labels:
    """The labels worth learning."""
    named: Counter[str] = Counter()
    missing: Counter[str] = Counter()
    for lesson in lessons:
        labels = labels_of(lesson)
        named.update(each.partition("\t")[0] for each in labels.operations)
        missing.update(filter(None, labels.insertions))
    words = [name for name, _ in named.most_common() if name not in operations.GENERAL]
    return Labels(
        [*operations.GENERAL, *words[:NAMED_WORDS]],
        [NOTHING, operations.OTHER, *(words for words, _ in missing.most_common(INSERTIONS))],
        [NOTHING, *PENN_TAGS],
    )
