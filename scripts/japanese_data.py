"""Remake the Japanese data that ships: starter counts, trigrams, network and particle model.

python -m scripts.japanese_data --db DIR [counts] [trigrams] [network] [particles] [paper]
"""

import argparse
import json
import tempfile
from pathlib import Path

import ngramdb
from detectors.evaluation.shuffling import shuffled_documents
from detectors.japanese.model import SHIPPED_LM, SHIPPED_MODEL, Model
from detectors.japanese.network import SHIPPED_NETWORK
from detectors.training.japanese.learning import RECIPES, Training
from detectors.training.japanese.training import UNSEEN_PART, sample_sentences
from ngramdb import cli, lm

STARTER = Path(ngramdb.__file__).parent / "starter" / "ja"
LEAST_WEIGHT = 0.1
"""With this much training, smaller weights change almost no verdict, and would triple the file."""
_SEEN_PART = (0, UNSEEN_PART[0])


def counts(db: Path, scratch: Path) -> None:
    tables = scratch / "tables"
    _run("export", tables, "--db", db, "--format parquet --max-order 3 --min-count 1,2,2",
         "--no-documents --word-documents 20 --relations 2")  # fmt: skip
    _run("import", tables, "--db", STARTER, "--format parquet --compact --overwrite")
    (STARTER / "writer.lock").unlink(missing_ok=True)


def trigrams(db: Path, scratch: Path) -> None:
    texts, seen = scratch / "seen.jsonl", scratch / "seen"
    with texts.open("w", encoding="utf-8") as file:
        for documents in _seen_documents(db).values():
            for text, _ in documents:
                print(json.dumps({"text": text}, ensure_ascii=False), file=file)
    _run("build", texts, "--db", seen, "--lang ja --max-order 3")
    _run("export", SHIPPED_LM, "--db", seen, "--format arpa --min-count 2,2,3 --decimals 1",
         "--overwrite")  # fmt: skip


def network(db: Path, scratch: Path) -> None:
    from scripts import japanese_network

    japanese_network.train(_seen_documents(db), SHIPPED_NETWORK)


def particles(db: Path, scratch: Path) -> None:
    _refit("default", db, tokens=1_600_000)


def paper(db: Path, scratch: Path) -> None:
    _refit("paper", db, tokens=1_200_000)


def _refit(method: str, db: Path, tokens: int) -> None:
    """Replace one method's weights in the shipped model."""
    with ngramdb.open(db) as database:
        correct = sample_sentences(database, tokens, seed=0)
        corrector = Training([], correct, lm.load(SHIPPED_LM), RECIPES[method]).fit("SRC")
    correctors = {**Model.load(SHIPPED_MODEL).correctors, method: corrector}
    pruned = {name: each.pruned(LEAST_WEIGHT) for name, each in correctors.items()}
    Model(pruned, None).save(SHIPPED_MODEL)
    print(f"The {method} method learned from errors in {len(correct):,} sentences.")


def _seen_documents(db: Path) -> dict[str, list[tuple[str, bool]]]:
    """By domain, the documents in which no pseudo-errors are made."""
    with ngramdb.open(db) as database:
        return {
            name: list(shuffled_documents(database, name, 0, size.documents or 0, _SEEN_PART))
            for name, size in database.domains.items()
        }


def _run(*parts: str | Path) -> None:
    words = [w for part in parts for w in (part.split() if isinstance(part, str) else [str(part)])]
    if status := cli.run(words):
        raise SystemExit(status)


def main() -> None:
    steps = {step.__name__: step for step in (counts, trigrams, network, particles, paper)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", type=Path, required=True, help="the Japanese reference corpus")
    parser.add_argument("steps", nargs="*", choices=[[], *steps], help="all of them by default")
    arguments = parser.parse_args()
    for name in arguments.steps or steps:
        with tempfile.TemporaryDirectory() as scratch:
            steps[name](arguments.db, Path(scratch))


if __name__ == "__main__":
    main()
