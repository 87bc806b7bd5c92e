"""F0.5 on the development sets, beside another version's, by the paired bootstrap.

python -m benchmarks.english.baseline --db DIR --baseline CHECKOUT ITS_DIR [SET...]
"""

import argparse
import tempfile
import zlib
from pathlib import Path

from benchmarks.english.accuracy import DEVELOPMENT_SETS, markdown_table
from benchmarks.english.accuracy_runs import DEFAULT, INTERVIEWS, MODEL_WRITTEN, Runs
from benchmarks.english.checking import COMMAND, SETS, run
from benchmarks.english.essays import CACHE
from detectors.evaluation import System, paired_test, read_systems, source_text

FILES = (*DEVELOPMENT_SETS, INTERVIEWS, MODEL_WRITTEN, "realec.tsv")


def theirs(runs: Runs, file: str, tree: Path, db: Path) -> System:
    """The other version's findings are kept, since it does not change."""
    reference = runs.reference(file)
    text = source_text(reference)
    kept = CACHE / f"baseline-{zlib.crc32(f'{tree} {db} {text}'.encode()):x}.jsonl"
    if not kept.exists():
        with tempfile.TemporaryDirectory() as folder:
            (source := Path(folder, "source.txt")).write_text(text, "utf-8")
            options = ("--db", db, "--tokenized", "--format", "json")
            CACHE.mkdir(exist_ok=True)
            kept.write_text(run(tree, COMMAND, "check", source, *options), "utf-8")
    [system] = read_systems(kept, reference)
    return system


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", metavar="SET", default=FILES)
    parser.add_argument("--db", required=True, type=Path)
    parser.add_argument("--baseline", required=True, type=Path, nargs=2)
    options = parser.parse_args()
    runs, rows = Runs(options.db, SETS.parent, None), []
    for file in options.files:
        other = theirs(runs, file, *map(Path.resolve, options.baseline))
        mode = "token" if file.endswith(".tsv") else "correction"
        new, old = runs.system(DEFAULT, file).compare(mode), other.compare(mode)
        _, (low, high), p = paired_test(new.by_sentence, old.by_sentence)
        marks = (f"{each:.3f}" for each in (new.total.f05, old.total.f05))
        rows.append([file, *marks, f"{low:+.3f} to {high:+.3f}", f"{p:.3f}"])
    print(markdown_table(["Set", "ngramdb", "The other version", "Difference", "p"], rows))


if __name__ == "__main__":
    main()
