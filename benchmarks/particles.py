"""The accuracy of the particle corrector on learners' sentences, as Markdown tables.

python -m benchmarks.particles --db DIR [shipped] [settings] [links]
"""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import ngramdb
from benchmarks.measuring import print_markdown
from detectors.japanese.corrector.features import FeatureSet
from detectors.japanese.kana import is_legible
from detectors.japanese.model import SHIPPED_LM, SHIPPED_MODEL, Corrector, Model
from detectors.japanese.phrases import Example
from detectors.japanese.rules import THRESHOLDS
from detectors.training.japanese.learning import RECIPES, Recipe, Setting, Training
from detectors.training.japanese.pairs import example, read_examples
from detectors.training.japanese.training import TOKENS_BESIDE_PAIRS, sample_sentences
from ngramdb import lm
from ngramdb.counts import Counts

STARTER = Path(ngramdb.__file__).parent / "starter" / "ja"
FOLDS = 5
NATIVE_SENTENCES = 1000
RECALL = 0.25
LEAST_PROBABILITY = 0.02
HEADER = ["Precision", "Recall", "F1", "Relative improvement"]
RANKED = f"Precision at recall {RECALL}"


class Change(NamedTuple):
    probability: float
    on_best_path: bool
    is_right: bool
    is_harmful: bool
    """Whether it changes what the reference leaves alone."""


class Benchmark:
    def __init__(self, pairs: Path, db: Path, tokens: int) -> None:
        self.database = ngramdb.open(db)
        self.examples = _judged_on(self.database, read_examples(pairs))
        self.errors = sum(len(each.edits) for each in self.examples)
        self.lm = lm.load(SHIPPED_LM)
        self.correctors = Model.load(SHIPPED_MODEL).correctors
        self.pairs, self.tokens = pairs, tokens

    def shipped(self) -> None:
        default, paper = (
            list(self.changes(self.correctors[method], self.examples))
            for method in ("default", "paper")
        )
        rows = [
            [
                f"`--sensitivity {name}`",
                *self.scores([c for c in default if c.probability >= least]),
            ]
            for name, least in THRESHOLDS._asdict().items()
        ]
        rows.append(["`--method paper`", *self.scores([c for c in paper if c.on_best_path])])
        print_markdown(["Shipped model", *HEADER], rows)

    def counts(self) -> None:
        """What the database adds."""
        rows = []
        with ngramdb.open(STARTER) as starter:
            databases = {"None": None, "Starter counts": starter, "Full database": self.database}
            for name, counts in databases.items():
                examples = _judged_on(counts, self.examples)
                changes = list(self.changes(self.correctors["default"], examples))
                reported = [c for c in changes if c.probability >= THRESHOLDS.default]
                rows.append([name, *self.scores(reported), self.ranked(changes)])
        print_markdown(["Counts", *HEADER, RANKED], rows)

    def native(self) -> None:
        """False alarms, on sentences whose documents are not in the corpus."""
        rows = []
        for domain in ("news", "chat"):
            lines = self.pairs.with_name(f"register-{domain}.tsv").read_text("utf-8").split("\n")
            texts = [line.split("\t")[1] for line in lines if line.startswith(f"{domain}\t")]
            native = [example(text, text) for text in texts[:NATIVE_SENTENCES]]
            examples = _judged_on(self.database, native)
            changes = list(self.changes(self.correctors["default"], examples))
            particles = sum(m.pos == "助詞" for each in examples for m in each.morphemes)
            alarms = (sum(c.probability >= least for c in changes) for least in THRESHOLDS)
            rows.append([domain, f"{particles:,}", *(f"{100 * n / particles:.1f}" for n in alarms)])
        print_markdown(["Alarms per 100 particles", "Particles", *THRESHOLDS._fields], rows)

    def settings(
        self, methods: Sequence[str], settings: Sequence[Setting], from_shipped: bool
    ) -> None:
        correct = sample_sentences(self.database, self.tokens, seed=0)
        print(f"Pseudo-errors in {len(correct):,} sentences.\n")
        rows = []
        for method in methods:
            # TRG has a training of its own, so that pseudo-errors do not shape even its table.
            results = self.cross_validate([s for s in settings if s == "TRG"], RECIPES[method], [])
            base = self.correctors[method] if method == "default" and from_shipped else None
            others = [setting for setting in settings if setting != "TRG"]
            results |= self.cross_validate(others, RECIPES[method], correct, base)
            rows += [[method, setting, *cells] for setting, cells in results.items()]
        print_markdown(["Method", "Setting", *HEADER, RANKED], rows)

    def links(self) -> None:
        ablations = {
            "Both": FeatureSet(),
            "Binary n-grams only": FeatureSet(language_model=False),
            "Language model only": FeatureSet(ngrams=False),
        }
        rows = []
        for name, features in ablations.items():
            recipe = RECIPES["paper"]._replace(features=features)
            rows.append([name, *self.cross_validate(["TRG"], recipe, [])["TRG"]])
        print_markdown(["Link features", *HEADER, RANKED], rows)

    def cross_validate(
        self,
        settings: Sequence[Setting],
        recipe: Recipe,
        correct: Sequence[Example],
        base: Corrector | None = None,
    ) -> dict[Setting, list[str]]:
        found: dict[Setting, list[Change]] = {setting: [] for setting in settings}
        for fold in range(FOLDS if settings else 0):
            known = [each for at, each in enumerate(self.examples) if at % FOLDS != fold]
            training = Training(known, correct, self.lm, recipe, base=base)
            for setting, changes in found.items():
                changes += self.changes(training.fit(setting), self.examples[fold::FOLDS])
        return {
            setting: [*self.scores([c for c in changes if c.on_best_path]), self.ranked(changes)]
            for setting, changes in found.items()
        }

    def changes(self, corrector: Corrector, examples: Sequence[Example]) -> Iterator[Change]:
        for number, proposal in corrector.propose(examples, self.lm, LEAST_PROBABILITY):
            morphemes = examples[number].morphemes
            is_default = corrector.features.clauses
            if is_default and not is_legible(morphemes, proposal.start, proposal.end):
                continue
            edits = {(e.start, e.end): "".join(e.correction) for e in examples[number].edits}
            wanted = edits.get((proposal.start, proposal.end))
            word, probability = proposal.corrections[0]
            yield Change(probability, proposal.on_best_path, word == wanted, wanted is None)

    def scores(self, changes: Sequence[Change]) -> list[str]:
        right, harmful = sum(c.is_right for c in changes), sum(c.is_harmful for c in changes)
        return [
            f"{right / max(len(changes), 1):.3f} ({right}/{len(changes)})",
            f"{right / self.errors:.3f}",
            f"{2 * right / (len(changes) + self.errors):.3f}",
            f"{right - harmful:+} ({right} − {harmful})",
        ]

    def ranked(self, changes: Sequence[Change]) -> str:
        """The paper's figure 4: take changes from the most probable until recall is reached."""
        right = 0
        for made, change in enumerate(sorted(changes, key=lambda c: -c.probability), 1):
            right += change.is_right
            if right >= RECALL * self.errors:
                return f"{right / made:.3f}"
        return "not reached"


def _judged_on(counts: Counts | None, examples: Sequence[Example]) -> list[Example]:
    return [each._replace(counts=counts) for each in examples]


def main() -> None:
    tables = ["shipped", "settings", "links"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", choices=[[], *tables], help="all of them by default")
    parser.add_argument("--db", type=Path, required=True, help="the Japanese reference corpus")
    parser.add_argument("--pairs", type=Path, default=Path("../shared/eval/ja/particles.tsv"))
    parser.add_argument(
        "--tokens", type=int, default=TOKENS_BESIDE_PAIRS, help="to make pseudo-errors in"
    )
    parser.add_argument("--methods", nargs="+", choices=list(RECIPES), default=list(RECIPES))
    parser.add_argument("--settings", nargs="+", default=["TRG", "SRC", "ALL", "AUG"])
    parser.add_argument("--from-zero", action="store_true", help="and not from the shipped weights")
    arguments = parser.parse_args()
    benchmark = Benchmark(arguments.pairs, arguments.db, arguments.tokens)
    print(f"{len(benchmark.examples)} sentences with {benchmark.errors} particle errors.\n")
    wanted = arguments.tables or tables
    if "shipped" in wanted:
        benchmark.shipped()
        benchmark.counts()
        benchmark.native()
    if "links" in wanted:
        benchmark.links()
    if "settings" in wanted:
        benchmark.settings(arguments.methods, arguments.settings, not arguments.from_zero)


if __name__ == "__main__":
    main()
