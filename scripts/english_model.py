"""Make the shipped English model, in steps that each keep their result in the work folder.

python -m scripts.english_model --work DIR --db DIR [--encoder DIR] [STEP...]
"""

import argparse
import pickle
import shutil
from dataclasses import replace
from pathlib import Path

import build_counts
import ngramdb
from detectors.english import model
from detectors.scoring.judge import Judge
from detectors.training import annotated
from detectors.training.annotated import Text
from detectors.training.english import training
from detectors.training.english.paper import TaggerTraining
from detectors.training.english.training import Settings, is_for_the_judge
from ngramdb.runtime.terminal import warn
from scripts.calibration import calibrated

SHARED = Path(__file__).parent.parent.parent / "shared"
TAGGER_TOKENS = 7_000_000
JUDGE_TOKENS = 500_000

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


class Learners:
    def __init__(self, folder: Path) -> None:
        def read(pattern: str) -> list[Text]:
            return [
                t for path in sorted(folder.glob(pattern)) for t in annotated.read_annotated(path)
            ]

        self.speech = read("nict-jle/*") + read("eracond*")
        self.essays = [*filter(_was_annotated, read("realec*"))]
        self.revisions = read("kyoto*")[::4]
        self.misspellings = read("toefl-spell*")

    def confusions(self) -> training.Confusions:
        """Speech and chat are scarce, so they count double. Revisions are mostly taste."""
        speech, essays = (
            [t for t in each if not is_for_the_judge(t)] for each in (self.speech, self.essays)
        )
        sources = [(speech, 2), (essays, 1), (self.revisions, 0.15), (self.misspellings, 0)]
        return training.observed(sources, None)


def _was_annotated(text: Text) -> bool:
    tokens = annotated.length([text])
    return tokens < 100 or sum(len(sentence.edits) for sentence in text) >= LEAST_MARKED * tokens


def report(stage: str, done: int, total: int) -> None:
    if done * 20 // total != (done - 1) * 20 // total or total == 100:
        warn(f"{stage}: {done:,} of {total:,}")


def tagger(options: argparse.Namespace, learners: Learners) -> None:
    """About two hours of one core. It goes on from its checkpoint if it is run again."""
    text = options.work / "text"
    if not text.exists():
        for domain, (_, patterns) in TAGGERS_TEXT.items():
            (folder := options.work / "sources" / domain).mkdir(parents=True, exist_ok=True)
            for path in (path for each in patterns.split() for path in options.shared.glob(each)):
                shutil.copyfile(path, folder / path.name)
        build_counts.build([options.work / "sources"], text, max_order=1)
    base = replace(model.load(None), confusions=learners.confusions())
    texts = learners.speech + learners.essays
    settings = Settings(
        texts, network_tokens=options.tokens, encoder=options.encoder, seed=options.seed
    )
    shares = {domain: share / 100 for domain, (share, _) in TAGGERS_TEXT.items()}
    with ngramdb.open(text) as database:
        checkpoint = options.work / "checkpoint"
        made = training.with_new_tagger(base, database, settings, checkpoint, report, shares)
    model.save(options.work / "tagger.zip", made, TaggerTraining().fit("joint"))


def judge(options: argparse.Namespace, learners: Learners) -> None:
    """Fit the judge afresh, and the taggers of Saiga et al."""
    made = replace(model.load(options.work / "tagger.zip"), judge=Judge())
    texts = [*filter(is_for_the_judge, learners.speech + learners.essays)]
    with ngramdb.open(options.db) as database:
        found, paper = training.gather(made, database, Settings(texts, tokens=JUDGE_TOKENS), report)
        about = {"fingerprint": database.fingerprint, "tokens": JUDGE_TOKENS}
    (options.work / "cases.pickle").write_bytes(pickle.dumps(found))  # For the ablation.
    fitted = replace(made, about=about, judge=found.fit())
    model.save(options.work / "judge.zip", fitted, paper.fit("joint"))


def ship(options: argparse.Namespace, _: Learners) -> None:
    """Calibrate on the development sets, and write the model into the package."""
    path = options.work / "judge.zip"
    with ngramdb.open(options.db) as database:
        made = calibrated(model.load(path), database, options.shared / "eval/en")
    for name, data in model.files_of(made, model.load_paper(path)).items():
        (model.SHIPPED / name).write_bytes(data)


def main() -> None:
    steps = {step.__name__: step for step in (tagger, judge, ship)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("steps", nargs="*", metavar="STEP", help=", ".join(steps))
    parser.add_argument("--work", required=True, type=Path)
    parser.add_argument("--db", required=True, type=Path, help="of the reference corpus")
    parser.add_argument("--encoder", type=Path, help="without it, the shipped tagger trains on")
    parser.add_argument("--tokens", type=int, default=TAGGER_TOKENS, help="for the tagger")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--shared", type=Path, default=SHARED)
    options = parser.parse_args()
    if unknown := set(options.steps) - set(steps):
        parser.error(f"unknown step {min(unknown)!r}; choose from {', '.join(steps)}")
    learners = Learners(options.shared / "learners")
    for name in options.steps or steps:
        steps[name](options, learners)


if __name__ == "__main__":
    main()
