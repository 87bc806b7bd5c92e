"""The experiment of Saiga et al., on CoNLL-2013: python -m benchmarks.saiga --db DIR

The essays are cut into five folds. An error is detected if its place and its type are right.
"""

import argparse
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import ngramdb
from benchmarks.measuring import print_markdown
from detectors import Checker
from detectors.english.analysis.document import Document, analyse
from detectors.evaluation import System, source_text
from detectors.formats import m2
from detectors.learning import annotations, model, training
from detectors.learning.contrasts import best_by_counts
from detectors.learning.judge import Casebook
from detectors.learning.mistakes import Learner
from detectors.learning.sites import sites_of
from detectors.learning.taggers import Observed, Scheme, TaggerTraining, observe
from detectors.training.held_out import sample_documents
from detectors.training.pseudo_errors import Annotated
from ngramdb.counts import Counts
from ngramdb.terminal import warn

GOLD = Path(__file__).parent.parent.parent / "shared/eval/en/conll2013.m2"
FOLDS = 5
ITERATIONS = 40
"""Fewer than `train` takes, since there are 60 taggers to fit."""
RATIO_STEPS = (-12, -6, -3, 0, 3, 6, 12)
RULES = {"article": "DET", "preposition": "PREP", "noun-number": "NOUN:NUM"}


class Seen(NamedTuple):
    """Sentences with the paper's features, and the same with features from the counts too."""

    plain: list[Observed]
    counted: list[Observed]


def see(document: Document, sentences: Sequence[Annotated] | None, counts: Counts) -> Seen:
    seen = Seen([], [])
    for sentence in document.sentences:
        edits = sentences[sentence.index].edits if sentences else ()
        seen.plain.append(observe(sentence, edits))
        counted = observe(sentence, edits)
        for site in sites_of(sentence):
            _, ratio = best_by_counts(site, counts)
            places = counted.words if site.written else counted.gaps
            places[site.start] += [f"{site.rule} {step}" for step in RATIO_STEPS if ratio > step]
        seen.counted.append(counted)
    return seen


def join(parts: Sequence[Seen]) -> Seen:
    return Seen(*(list(chain(*side)) for side in zip(*parts, strict=True)))


def see_correct(document: Document, counts: Counts, learner: Learner) -> tuple[Seen, Seen]:
    """Correct text as it is, and with errors made in it."""
    miswritten = learner.miswrite(document)
    return see(document, None, counts), see(annotations.parsed(miswritten), miswritten, counts)


def tally(train: Sequence[Observed], test: Sequence[Observed], scheme: Scheme) -> Counter[object]:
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
    return totals


def cells(totals: Counter[object]) -> Iterator[str]:
    for types in "articles", "all":
        for missing in True, False:
            right, found, gold = (totals[n, types, missing] for n in ("right", "found", "gold"))
            yield f"{right / max(found, 1):.2f} / {right / max(gold, 1):.2f}"


def taggers_table(database: ngramdb.Database, folds: list[list[Annotated]], tokens: int) -> None:
    by_paper = Learner(database, 0, confusions=training.confusions("paper", ()))
    real = [see(annotations.parsed(fold), fold, database) for fold in folds]
    mended = [annotations.parsed(annotations.corrected(fold)) for fold in folds]
    corpus = [(analyse(each.passage), each.counts) for each in sample_documents(database, tokens)]
    texts = [*((document, database) for document in mended), *corpus]
    correct, generated = zip(*(see_correct(*text, by_paper) for text in texts), strict=True)
    totals: dict[tuple[str, Scheme], Counter[object]] = {}
    for held in range(FOLDS):
        annotated, right, wrong = (
            join([*parts[:held], *parts[held + 1 :]]) for parts in (real, correct, generated)
        )
        known = list(chain(*folds[:held], *folds[held + 1 :]))
        learner = Learner(database, held, confusions=training.confusions("observed", known))
        observed = []
        for document, _ in texts[:held] + texts[held + 1 :]:
            miswritten = learner.miswrite(document)
            parsed = annotations.parsed(miswritten).sentences
            observed += [observe(s, m.edits) for s, m in zip(parsed, miswritten, strict=True)]
        both = annotated.plain + right.plain
        conditions = {
            "Annotated text": annotated.plain,
            "+ correct sentences": both,
            "+ errors by the paper's rule": both + wrong.plain,
            "+ those errors, + counts": join([annotated, right, wrong]).counted,
            "+ errors at the observed frequencies instead": both + observed,
        }
        runs: list[tuple[str, Scheme]] = [(name, "joint") for name in conditions]
        for name, scheme in ("Annotated text", "separate"), *runs:
            test = real[held].counted if "counts" in name else real[held].plain
            totals.setdefault((name, scheme), Counter()).update(
                tally(conditions[name], test, scheme)
            )
        warn(f"Fold {held + 1} of {FOLDS}")
    header = ["Articles, missing", "Articles, wrong", "All types, missing", "All types, wrong"]
    rows = [[*key, *cells(counter)] for key, counter in totals.items()]
    print_markdown(["Training", "Scheme", *header], rows)


def adaptation_table(database: ngramdb.Database, gold: list[list[m2.Sentence]]) -> None:
    shipped, taggers = model.load(None), model.load_taggers(None)
    folds = [annotations.from_m2(fold) for fold in gold]
    documents = [annotations.parsed(fold) for fold in folds]
    totals: Counter[object] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for held in range(FOLDS):
            casebook = Casebook(shipped.network, shipped.judge)
            for other in set(range(FOLDS)) - {held}:
                casebook.add(documents[other], folds[other], database)
            adapted = Path(folder) / f"{held}.npz"
            model.save(adapted, shipped._replace(judge=casebook.adapt()), taggers)
            for name, path in ("Shipped", None), ("Adapted", adapted):
                checker = Checker(database, only=RULES, model=path)
                findings = checker.check_tokenized(source_text(gold[held]))
                scores = System.from_findings(gold[held], findings).compare().by_type()
                for kind in RULES.values():
                    score = scores[kind]
                    totals.update({(name, kind, n): getattr(score, n) for n in ("tp", "fp", "fn")})

    def cell(name: str, kind: str) -> str:
        tp, fp, fn = (totals[name, kind, n] for n in ("tp", "fp", "fn"))
        return (
            f"{tp / (tp + fp):.2f} / {tp / (tp + fn):.2f} / {5 * tp / (5 * tp + 4 * fp + fn):.3f}"
        )

    rows = [[n, *(cell(n, kind) for kind in RULES.values())] for n in ("Shipped", "Adapted")]
    print_markdown(["Model", *RULES.values()], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", required=True, type=Path)
    parser.add_argument("--tokens", type=int, default=0, help="correct text from the corpus")
    parser.add_argument("--only", choices=["taggers", "adaptation"])
    options = parser.parse_args()
    gold = m2.read(GOLD)
    size = -(-len(gold) // FOLDS)
    folds = [gold[start : start + size] for start in range(0, len(gold), size)]
    with ngramdb.open(options.db) as database:
        if options.only != "adaptation":
            taggers_table(database, [annotations.from_m2(fold) for fold in folds], options.tokens)
        if options.only != "taggers":
            adaptation_table(database, folds)


if __name__ == "__main__":
    main()
