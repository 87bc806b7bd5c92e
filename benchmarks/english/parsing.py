"""The network's trees, beside those of its teacher. Needs spaCy and its small English pipeline.

python -m benchmarks.english.parsing
"""

import argparse
import random
from collections.abc import Callable, Sequence
from pathlib import Path

from benchmarks.english.essays import installed_pipeline
from benchmarks.measuring import print_markdown
from detectors.english import model
from detectors.english.analysis.parser import load_parser
from detectors.english.analysis.syntax import SUBJECT
from detectors.english.lexicon.function_words import is_word
from detectors.english.network.parsing import Parsed
from detectors.training import annotated
from detectors.training.english import lessons
from detectors.training.english.corrections import Lesson, lesson
from detectors.training.english.network.trees import written_tree
from detectors.training.english.word_order import misordered
from ngramdb.text.decoding import read_text

CLEAN = Path(__file__).parents[3] / "shared/eval/en/clean.txt"
WRITER = 2.0
"""Errors are made at this many times the rates that annotators marked."""


def subjects_found(made: Sequence[Lesson], parses: Sequence[Sequence[Parsed]]) -> str:
    """The share of the correct sentences' subjects that are given to the same verb."""
    found = [
        word.dep in SUBJECT and word.head == node.head
        for each, parse in zip(made, parses, strict=True)
        for node, word in zip(written_tree(each), parse, strict=True)
        if node.dep in SUBJECT and node.head >= 0
    ]
    return f"{sum(found) / len(found):.1%}"


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--text", type=Path, default=CLEAN)
    options.add_argument("--limit", type=int, help="sentences")
    chosen = options.parse_args()
    network, teacher = load_parser(), load_parser(installed_pipeline())
    sentences = annotated.split(read_text(chosen.text), lines=True)[: chosen.limit]
    [text] = lessons.parsed([[*map(annotated.Annotated, sentences)]], teacher)
    words = [
        (token, ours, theirs)
        for (sentence, tree), parse in zip(text, network.parse(sentences), strict=True)
        for token, ours, theirs in zip(sentence.tokens, parse, tree, strict=True)
    ]

    def agreeing(field: str, counts: Callable[[str], bool]) -> str:
        same = [getattr(a, field) == getattr(b, field) for token, a, b in words if counts(token)]
        return f"{sum(same) / len(same):.1%}"

    rows = [[name, agreeing(name, is_word), agreeing(name, bool)] for name in Parsed._fields[:3]]
    print_markdown(["The same as spaCy's", "Words", "Words and punctuation"], rows)

    rng, confusions = random.Random(0), model.load(None).confusions
    correct = [(sentence.tokens, tree) for sentence, tree in text]
    wrong = [lesson(*each) for each in lessons.with_errors(correct, confusions, rng, WRITER)]
    moved = (misordered(*each, rng, 5 * WRITER) for each in correct)
    kinds = {
        "Generated errors": [each for each in wrong if each.corrections],
        "Words out of order": [
            lesson(annotated.Annotated(tokens), tree)
            for tokens, tree in moved
            if any(node.place for node in tree)
        ],
    }
    rows = []
    for name, made in kinds.items():
        written = [each.written for each in made]
        shares = (subjects_found(made, parser.parse(written)) for parser in (network, teacher))
        rows.append([name, f"{len(made):,}", *shares])
    print_markdown(["Subjects found", "Sentences", "The network", "spaCy"], rows)


if __name__ == "__main__":
    main()
