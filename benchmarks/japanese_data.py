"""Remake the Japanese data that ships: the starter counts, the trigrams and the particle model.

python -m benchmarks.japanese_data --db DIR [counts] [trigrams] [particles]
"""

import argparse
import json
import tempfile
from pathlib import Path

import ngramdb
from detectors.japanese.model import SHIPPED_LM, SHIPPED_MODEL
from detectors.japanese.training import UNSEEN_PART
from detectors.training.held_out import shuffled_documents
from ngramdb import cli

STARTER = Path(ngramdb.__file__).parent / "starter" / "ja"


def counts(db: Path, scratch: Path) -> None:
    tables = scratch / "tables"
    _run("export", tables, "--db", db, "--format parquet --max-order 3 --min-count 1,2,2",
         "--no-documents --word-documents 20")  # fmt: skip
    _run("import", tables, "--db", STARTER, "--format parquet --compact --overwrite")
    (STARTER / "writer.lock").unlink(missing_ok=True)


def trigrams(db: Path, scratch: Path) -> None:
    """From the documents in which no pseudo-errors are made."""
    texts, seen = scratch / "seen.jsonl", scratch / "seen"
    with ngramdb.open(db) as database, texts.open("w", encoding="utf-8") as file:
        for domain, size in database.domains.items():
            everything = size.documents or 0
            for text, _ in shuffled_documents(database, domain, 0, everything, (0, UNSEEN_PART[0])):
                print(json.dumps({"text": text}, ensure_ascii=False), file=file)
    _run("build", texts, "--db", seen, "--lang ja --max-order 3")
    _run("export", SHIPPED_LM, "--db", seen, "--format arpa --min-count 2,2,3 --decimals 1",
         "--overwrite")  # fmt: skip


def particles(db: Path, scratch: Path) -> None:
    _run("train", SHIPPED_MODEL, "--db", db, "--tokens 1200000")


def _run(*parts: str | Path) -> None:
    words = [w for part in parts for w in (part.split() if isinstance(part, str) else [str(part)])]
    if status := cli.run(words):
        raise SystemExit(status)


def main() -> None:
    steps = {step.__name__: step for step in (counts, trigrams, particles)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", type=Path, required=True, help="the Japanese reference corpus")
    parser.add_argument("steps", nargs="*", choices=[[], *steps], help="all of them by default")
    arguments = parser.parse_args()
    for name in arguments.steps or steps:
        with tempfile.TemporaryDirectory() as scratch:
            steps[name](arguments.db, Path(scratch))


if __name__ == "__main__":
    main()
