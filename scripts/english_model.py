"""Make the shipped English model, in steps that each write their result into the package.

python -m scripts.english_model --work DIR --db DIR [--encoder DIR] [STEP...]
"""

import argparse
import gc
import multiprocessing
import pickle
import random
import shutil
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any

import build_counts
import ngramdb
from benchmarks.english.accuracy_runs import MASKED_MODEL
from benchmarks.english.essays import installed_pipeline
from detectors.english import model
from detectors.english.masked import filling
from detectors.english.model import Model
from detectors.scoring.judge import Judge
from detectors.scoring.proposal import Cues
from detectors.training import annotated
from detectors.training.annotated import Text
from detectors.training.english import training
from detectors.training.english.cases import Examiner, in_pieces
from detectors.training.english.paper import TaggerTraining
from detectors.training.english.samples import Sample, samples
from detectors.training.english.settings import JUDGES_COMPLETE, Settings, is_for_the_judge
from detectors.training.fitting import Cases
from ngramdb.runtime import cores
from ngramdb.runtime.terminal import warn
from scripts.calibration import calibrated, calibrated_with_masked

SHARED = Path(__file__).parent.parent.parent / "shared"
TAGGER_TOKENS = 7_000_000
JUDGE_TOKENS = 500_000
QUICK_SHARE = 0.3
QUICK: dict[str, Any] = {"num_iterations": 200, "learning_rate": 0.12}
MASKED_SHARE = 0.2
MASKED: dict[str, Any] = {
    "num_iterations": 250,
    "learning_rate": 0.04,
    "num_leaves": 16,
    "min_data_in_leaf": 60,
}

TAGGERS_TEXT = {
    "everyday": (22, "corpus/en/everyday/tatoeba*"),
    "stories": (5, "corpus/en/everyday/child* corpus/en/general/gum* corpus/en/news/onestop*"),
    "news": (18, "corpus/en/news/oanc* corpus/en/news/wikinews*"),
    "academic": (19, "corpus/en/academic/*"),
    "general": (9, "corpus/en/general/18f* corpus/en/general/nih* corpus/en/general/oanc*"),
    "debates": (13, "more-text/en/debates/europarl-4*"),
    "encyclopedia": (9, "corpus/en/encyclopedia/wikipedia-core-[15]*"),
    "government": (5, "corpus/en/government/*"),
}
"""Each kind of text, with its share in percent. Learners write most like the first ones."""

LEAST_MARKED = 0.02
"""An essay with fewer edits for each token was hardly annotated, and would teach "keep"."""


_work: tuple[Sequence[Sample], Examiner]
"""What forked processes inherit."""


class Learners:
    def __init__(self, folder: Path) -> None:
        def read(pattern: str) -> list[Text]:
            return [
                t for path in sorted(folder.glob(pattern)) for t in annotated.read_annotated(path)
            ]

        self.speech = read("nict-jle/*") + read("eracond*")
        self.essays = [*filter(_was_annotated, read("realec*"))]
        self.complete = read("model-written*")
        self.revisions = read("kyoto*")[::4]
        self.misspellings = read("toefl-spell*")

    def confusions(self) -> training.Confusions:
        """Speech and chat are scarce, so they count double. Revisions are mostly taste."""
        speech, essays = (
            [t for t in each if not is_for_the_judge(t)] for each in (self.speech, self.essays)
        )
        sources = [(speech, 2), (essays, 1), (self.revisions, 0.15), (self.misspellings, 0)]
        return training.observed(sources, installed_pipeline())


def _was_annotated(text: Text) -> bool:
    tokens = annotated.length([text])
    return tokens < 100 or sum(len(sentence.edits) for sentence in text) >= LEAST_MARKED * tokens


def report(stage: str, done: int, total: int) -> None:
    if done * 20 // total != (done - 1) * 20 // total or total == 100:
        warn(f"{stage}: {done:,} of {total:,}")


def tagger(made: Model, options: argparse.Namespace) -> Model:
    """It goes on from its checkpoint if it is run again. spaCy teaches it to parse."""
    text, learners = options.work / "text", Learners(options.shared / "learners")
    if not text.exists():
        for domain, (_, patterns) in TAGGERS_TEXT.items():
            (folder := options.work / "sources" / domain).mkdir(parents=True, exist_ok=True)
            for path in (path for each in patterns.split() for path in options.shared.glob(each)):
                shutil.copyfile(path, folder / path.name)
        build_counts.build([options.work / "sources"], text, max_order=1)
    base = replace(made, confusions=learners.confusions())
    settings = Settings(
        learners.speech + learners.essays,
        learners.complete,
        network_tokens=options.tokens,
        encoder=options.encoder,
        seed=options.seed,
        parser=installed_pipeline(),
    )
    shares = {domain: share / 100 for domain, (share, _) in TAGGERS_TEXT.items()}
    with ngramdb.open(text) as database:
        checkpoint = options.work / "checkpoint"
        return training.with_new_tagger(base, database, settings, checkpoint, report, shares)


def paper(made: Model, options: argparse.Namespace) -> Model:
    """Fit the taggers of Saiga et al., which read the network's tags."""
    shown, examiner = TaggerTraining(), Examiner(made, options.database)
    for sample in _samples(made, options):
        for piece in in_pieces(sample.text, random.Random(0)) if sample.for_paper else ():
            training.show(shown, piece, examiner.document(piece))
    (model.SHIPPED / "paper.npz").write_bytes(shown.fit("joint").dumps())
    return made


def judge(made: Model, options: argparse.Namespace) -> Model:
    """Fit the judge afresh, and calibrate it."""
    chosen = _share_of(_samples(made, options), QUICK_SHARE if options.quick else 1)
    found = _examined(chosen, Examiner(made, options.database), Judge(), options.jobs)
    (options.work / "cases.pickle").write_bytes(pickle.dumps(found))  # For the ablation.
    about = {"fingerprint": options.database.fingerprint, "tokens": JUDGE_TOKENS}
    fitted = replace(made, about=about, judge=found.fit(**(QUICK if options.quick else {})))
    return calibrated(fitted, options.database, options.shared / "eval/en")


def masked(made: Model, options: argparse.Namespace) -> Model:
    """Fit what the masked model adds to the judge's log-odds, and calibrate that."""
    chosen = _share_of(_samples(made, options), MASKED_SHARE)
    examiner = Examiner(made, options.database, masked=filling.load(options.lm))
    found = _examined(chosen, examiner, made.judge, options.jobs)
    (options.work / "masked-cases.pickle").write_bytes(pickle.dumps(found))
    added = Judge(found.fit(**MASKED).trees[len(made.judge.trees) :])
    fitted = replace(made, masked_judge=added)
    return calibrated_with_masked(fitted, options.database, options.shared / "eval/en", options.lm)


def _samples(made: Model, options: argparse.Namespace) -> list[Sample]:
    """They are made once, as no proposer or cue bears on them. They are tied to --db."""
    kept = options.work / f"samples-{options.database.fingerprint}.pickle"
    if not kept.exists():
        learners = Learners(options.shared / "learners")
        settings = Settings(
            [*filter(is_for_the_judge, learners.speech + learners.essays)],
            [text for text in learners.complete if is_for_the_judge(text, JUDGES_COMPLETE)],
            tokens=JUDGE_TOKENS,
        )
        made = replace(made, judge=Judge())
        kept.write_bytes(pickle.dumps([*samples(made, options.database, settings, report)]))
    return pickle.loads(kept.read_bytes())


def _share_of(whole: Sequence[Sample], share: float) -> list[Sample]:
    """The texts with every error marked are all kept."""
    rng = random.Random(0)
    return [each for each in whole if each.weight > 1 or (each.weight and rng.random() < share)]


def _examined(chosen: Sequence[Sample], examiner: Examiner, base: Judge, jobs: int) -> Cases:
    global _work
    _work, found = (chosen, examiner), Cases(base)
    gc.freeze()  # The samples are millions of objects, which Python would search over and over.
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("fork")) as pool:
        results = pool.map(_examine, range(len(chosen)), chunksize=40)
        for done, (sample, result) in enumerate(zip(chosen, results, strict=True), 1):
            found.add(*result, sample.weight)
            report("Proposing and measuring", done, len(chosen))
    return found


def _examine(number: int) -> tuple[list[Cues], list[bool]]:
    (chosen, examiner), rng = _work, random.Random(number)
    cues, right = [], []
    for piece in in_pieces(chosen[number].text, rng):
        own, truths = examiner.cases(examiner.document(piece), piece, chosen[number].counts, rng)
        cues += own
        right += truths
    return cues, right


def main() -> None:
    steps = {step.__name__: step for step in (tagger, paper, judge, masked)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("steps", nargs="*", metavar="STEP", help=", ".join(steps))
    parser.add_argument("--work", required=True, type=Path)
    parser.add_argument("--db", required=True, type=Path, help="of the reference corpus")
    parser.add_argument("--encoder", type=Path, help="without it, the shipped tagger trains on")
    parser.add_argument("--tokens", type=int, default=TAGGER_TOKENS, help="for the tagger")
    parser.add_argument("--lm", type=Path, default=Path(MASKED_MODEL), help="the masked model")
    parser.add_argument("--quick", action="store_true", help="a rougher judge, for trials")
    parser.add_argument("--jobs", type=int, default=cores())
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--shared", type=Path, default=SHARED)
    options = parser.parse_args()
    if unknown := set(options.steps) - set(steps):
        parser.error(f"unknown step {min(unknown)!r}; choose from {', '.join(steps)}")
    options.work.mkdir(parents=True, exist_ok=True)
    options.database, made = ngramdb.open(options.db, threads=1), model.load(None)
    for name in options.steps or steps:
        made = steps[name](made, options)
        for file, data in model.files_of(made, model.load_paper(None)).items():
            if file != "paper.npz":
                (model.SHIPPED / file).write_bytes(data)


if __name__ == "__main__":
    main()
