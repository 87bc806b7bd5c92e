"""The tagger's course: errors generated in correct text, and more and more of learners' own."""

import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from detectors.edits.annotation import Annotated, Edit, Words
from detectors.english.analysis.parser import Parser
from detectors.english.editing.confusions import Confusions
from detectors.english.editing.operations import MISSPELT
from detectors.english.lexicon.function_words import is_word
from detectors.rule import PLACEHOLDER
from detectors.training import annotated
from detectors.training.annotated import Text
from detectors.training.english import textbook
from detectors.training.english.confusions import confuse
from detectors.training.english.corrections import Lesson, Node, lesson
from detectors.training.english.word_order import misordered

WRITERS = (0.0, 0.5, 1.0, 1.5, 2.0, 2.0, 2.5, 3.0, 3.0, 4.0)
"""Each text draws one of these, which multiplies the rates that annotators marked."""
LEARNERS_FROM = 0.45
"""Learners' own text is spread over the course from here to its end."""
DRILLED = 0.6
"""The share of correct texts that are drills, with many mistakes of a few kinds."""

EMPHASIS = {"VB": 2.8, "DT": 1.4, "MD": 2, "TO": 2.5, "NN": 2, "JJ": 2, "RB": 2}
EMPHASIS |= {"IN": 2.8, "PR": 1.5, ",": 2.2, "": 1}
"""Mistakes in these words, and extra words, are made more often, to give enough to learn from."""

SPELLING_CHECKED = 0.4
_DRILLED_WRITER = 1.2
_MISORDERING = 2.5
"""Mistakes of order are this much more frequent in any writer who errs at all."""
_RUN_ON = 0.012
"""The chance that a sentence runs into the next, at the annotators' rates."""
_TEXTS_WITH_CODE = 0.06
_NAMES_AS_CODE = 0.12


class Unit(NamedTuple):
    """A text, and when in the course it is read, from 0 to 1."""

    time: float
    text: str | Text
    """A string is correct text to make errors in, not yet split."""
    unsure: bool = False
    """Whether a word in it may be wrong and yet unmarked."""


class Taught(NamedTuple):
    lessons: list[Lesson]
    unsure: bool


def course(correct: Sequence[str], learners: Sequence[Text], seed: int) -> list[Unit]:
    rng = random.Random(seed)
    units = [Unit(rng.random(), text) for text in correct]
    units += [Unit(rng.uniform(LEARNERS_FROM, 1), text, True) for text in learners]
    return sorted(units, key=lambda unit: unit.time)


def teach(
    confusions: Confusions, parser: Parser, rate: float, units: Sequence[Unit], rng: random.Random
) -> Iterator[Taught]:
    texts = [
        [Annotated(tokens) for tokens in annotated.split(unit.text, lines=True)]
        if isinstance(unit.text, str)
        else unit.text
        for unit in units
    ]
    for unit, text in zip(units, parsed(texts, parser), strict=True):
        if isinstance(unit.text, str):
            drill = rng.choice(textbook.drills()) if rng.random() < DRILLED else None
            writer = _DRILLED_WRITER if drill else rng.choice(WRITERS)
            order = rate * _MISORDERING * bool(writer)
            correct = [misordered(sentence.tokens, tree, rng, order) for sentence, tree in text]
            text = with_errors(correct, confusions, rng, rate * writer, drill)
        yield Taught([lesson(*each) for each in text], unit.unsure)


def parsed(texts: Sequence[Text], parser: Parser) -> list[list[tuple[Annotated, list[Node]]]]:
    """Each sentence with the tree of its correction. One that was struck out is dropped."""
    kept = [[sentence for sentence in text if sentence.corrected] for text in texts]
    parses = parser.parse([sentence.corrected for text in kept for sentence in text])
    trees = ([Node(*word[:3]) for word in parse] for parse in parses)
    return [[(sentence, next(trees)) for sentence in text] for text in kept]


def with_errors(
    text: Sequence[tuple[Words, Sequence[Node]]],
    confusions: Confusions,
    rng: random.Random,
    rate: float,
    drill: textbook.Table | None = None,
) -> list[tuple[Annotated, list[Node]]]:
    """A correct text as one learner might have written it."""
    has_code = rng.random() < _TEXTS_WITH_CODE
    # Each writer has weaknesses of their own, and many have run a spelling checker.
    emphasis = {tag: more * rng.lognormvariate(-0.125, 0.5) for tag, more in EMPHASIS.items()}
    emphasis[MISSPELT] = 0 if rng.random() < SPELLING_CHECKED else 1.5
    written: list[tuple[Annotated, list[Node]]] = []
    for tokens, tree in text:
        tags = [node.tag for node in tree]
        tokens = _with_code(tokens, tags, rng) if has_code else tokens
        sentence = confuse(
            confusions, tokens, tags, rng, rate, emphasis, drill or textbook.chances()
        )
        if not sentence.tokens:
            continue
        if written and rng.random() < rate * _RUN_ON:
            earlier, earlier_tree = written[-1]
            if joined := _run_on(earlier, sentence, tags[0], rng):
                written[-1] = joined, _spliced(earlier_tree, tree)
                continue
        written.append((sentence, list(tree)))
    return written


def _spliced(first: Sequence[Node], second: Sequence[Node]) -> list[Node]:
    """One tree of two. As in the treebank, the first clause depends on the second."""
    later = [node._replace(head=node.head + len(first)) for node in second]
    root = next(node.head for node in later if node.dep == "ROOT")
    earlier = [n._replace(dep="ccomp", head=root) if n.dep == "ROOT" else n for n in first[:-1]]
    return [*earlier, Node(first[-1].tag, "punct", root), *later]


def _with_code(tokens: Words, tags: Sequence[str], rng: random.Random) -> Words:
    """In a marked-up file, code and formulas stand where names and numbers do."""
    return tuple(
        PLACEHOLDER if tag in ("NNP", "CD") and rng.random() < _NAMES_AS_CODE else token
        for token, tag in zip(tokens, tags, strict=True)
    )


def _run_on(first: Annotated, second: Annotated, tag: str, rng: random.Random) -> Annotated | None:
    """Two sentences with a comma between them, or with nothing."""
    stop, opener = len(first.tokens) - 1, second.tokens[0]
    touched = [edit for edit in first.edits if edit.end > stop]
    touched += [edit for edit in second.edits if edit.start == 0]
    if touched or first.tokens[stop] != "." or not is_word(opener) or tag == "CC":
        return None
    between = (",",) if rng.random() < 0.7 else ()
    if not tag.startswith("NNP") and opener != "I" and opener[1:] == opener[1:].lower():
        opener = opener.lower()
    shift = stop + len(between)
    edits = (
        *first.edits,
        Edit(stop, shift + 1, (".", second.tokens[0])),
        *(each._replace(start=each.start + shift, end=each.end + shift) for each in second.edits),
    )
    return Annotated((*first.tokens[:stop], *between, opener, *second.tokens[1:]), edits)
