"""The experiment of Saiga et al., on NICT JLE interviews.

python -m benchmarks.english.saiga --db DIR

An error is detected if its place and its type are right.
"""

import argparse
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import ngramdb
from benchmarks.measuring import print_markdown
from detectors.edits import inline_tags
from detectors.english import model
from detectors.english.analysis.document import analyse
from detectors.english.paper.tagged import best_by_counts
from detectors.english.paper.taggers import Observed
from detectors.training import annotated
from detectors.training.annotated import Text
from detectors.training.english import samples, training
from detectors.training.english.paper import Scheme, TaggerTraining, marked
from detectors.training.english.settings import Generation, Settings
from ngramdb.counts import Counts
from ngramdb.runtime.terminal import warn
from ngramdb.text.decoding import read_text

SHARED = Path(__file__).parents[3] / "shared"
ITERATIONS = 40
"""Fewer than `train` takes, since there are many taggers to fit."""
GAINS = (-6, -3, 0, 2, 4, 6)


class Seen(NamedTuple):
    """Sentences with the paper's features, and the same with features from the counts too."""

    plain: list[Observed]
    counted: list[Observed]


def read(folder: Path) -> tuple[Text, Text]:
    """The learners' sentences, and the interviewers'."""
    spoken: dict[bool, Text] = {True: [], False: []}
    for path in sorted(folder.iterdir()):
        transcript = inline_tags.parse(read_text(path), str(path))
        for sentence, by_learner in zip(transcript.sentences, transcript.by_learner, strict=True):
            spoken[by_learner].append(sentence)
    return spoken[True], spoken[False]


def see(text: Text, counts: Counts | None) -> Seen:
    seen, text = Seen([], []), [sentence for sentence in text if sentence.tokens]
    for sentence, written in zip(analyse(annotated.as_passage(text)).sentences, text, strict=True):
        seen.plain.append(marked(sentence, written.edits))
        seen.counted.append(counted := marked(sentence, written.edits))
        for word in sentence.words if counts else ():
            # A missing article would stand before a noun or its modifier.
            is_gap = word.tag[:2] in ("NN", "JJ") and word.tag_at(-1) not in ("DT", "PRP$")
            rule = "noun-number" if word.is_noun else "article" if word.tag == "DT" else None
            places = [(counted.words, rule, 1)] * bool(rule) + [
                (counted.gaps, "article", 0)
            ] * is_gap
            for features, name, size in places:
                if best := best_by_counts(sentence, word.index, word.index + size, name, counts):
                    features[word.index] += [f"{name} {gain}" for gain in GAINS if best[1] > gain]
    return seen


def cells(train: Sequence[Observed], test: Sequence[Observed], scheme: Scheme) -> Iterator[str]:
    examples = TaggerTraining()
    for sentence in train:
        examples.add(sentence)
    taggers = examples.fit(scheme, ITERATIONS)
    totals: Counter[object] = Counter()
    for sentence in test:
        found, gold = set(taggers.find(sentence)), set(sentence.marks)
        for name, marks in ("right", found & gold), ("found", found), ("gold", gold):
            for start, end, kind in marks:
                totals[name, "all", start == end] += 1
                totals[name, "articles", start == end] += kind == "at"
    for types in "articles", "all":
        for missing in True, False:
            right, found, gold = (totals[n, types, missing] for n in ("right", "found", "gold"))
            yield f"{right / max(found, 1):.2f} / {right / max(gold, 1):.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", required=True, type=Path)
    parser.add_argument("--shared", type=Path, default=SHARED)
    options = parser.parse_args()
    learners, interviewers = read(options.shared / "learners/nict-jle")
    correct = annotated.corrected(learners + interviewers)
    made = replace(model.load(None), confusions=training.observed([([learners], 1)], None))

    def with_errors(generate: Generation) -> Text:
        settings = Settings(generate=generate)
        written = samples.with_errors(correct, made, settings, random.Random(0), 1.0)
        return [sentence for sentence in written if sentence.edits]

    with ngramdb.open(options.db) as database:
        test = see(read(options.shared / "eval/en/nict-jle")[0], database)
        real, right, wrong = (
            see(each, database) for each in (learners, correct, with_errors("paper"))
        )
    both = real.plain + right.plain
    conditions = [
        ("Annotated text", "separate", real.plain),
        ("Annotated text", "joint", real.plain),
        ("+ correct sentences", "joint", both),
        ("+ errors by the paper's rule", "joint", both + wrong.plain),
        ("+ those errors, + counts", "joint", real.counted + right.counted + wrong.counted),
        (
            "+ errors at the observed frequencies instead",
            "joint",
            both + see(with_errors("observed"), None).plain,
        ),
    ]
    rows = []
    for name, scheme, train in conditions:
        rows.append(
            [name, scheme, *cells(train, test.counted if "counts" in name else test.plain, scheme)]
        )
        warn(" | ".join(rows[-1]))
    header = ["Articles, missing", "Articles, wrong", "All types, missing", "All types, wrong"]
    print_markdown(["Training", "Scheme", *header], rows)


if __name__ == "__main__":
    main()
