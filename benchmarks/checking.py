"""How fast text is checked, beside spaCy's parser alone: python -m benchmarks.checking --db DIR"""

import argparse
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import ngramdb
from detectors import Checker
from detectors.english.analysis.parser import load_parser
from ngramdb.text.decoding import read_text
from ngramdb.text.language import load_language

SETS = Path(__file__).parent.parent.parent / "shared/eval/en"
STARTER = Path(ngramdb.__file__).parent / "starter/en"
VERB_RULES = ("agreement", "verb-form", "tense", "verb-choice")
WARM_UP = "She go to school yesterday. I did a mistake, and there is many reason for it."


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", required=True, type=Path)
    parser.add_argument("--text", type=Path, default=SETS / "clean.txt")
    parser.add_argument("--cpu", action="store_true", help="time the CPU, for a busy machine")
    options = parser.parse_args()
    clock = time.process_time if options.cpu else time.perf_counter
    text = read_text(options.text)
    sentences = load_language("en").sentences(text)
    tokens = sum(map(len, sentences))

    def rate(work: Callable[[], object]) -> float:
        start = clock()
        work()
        return tokens / (clock() - start)

    words = [[text[token.start : token.end] for token in sentence] for sentence in sentences]
    load_parser(None).parse(words[:10])
    parsing = rate(partial(load_parser(None).parse, words))
    print(f"{tokens:,} tokens of {options.text.name}, read once, on one thread.\n")
    print("| Work | Tokens a second | Against the parser |\n| --- | --: | --: |")
    print(f"| The tagger and parser alone | {parsing:,.0f} | 1.00 |")
    runs = {
        "All default rules": (options.db, Checker),
        "The four verb rules": (options.db, partial(Checker, only=VERB_RULES)),
        "All default rules, starter counts": (STARTER, Checker),
        "`--method paper`": (options.db, partial(Checker, method="paper")),
    }
    for name, (folder, make_checker) in runs.items():
        # Opened afresh, so that no run finds its words already measured.
        with ngramdb.open(folder) as database:
            checker = make_checker(database)
            checker.check(WARM_UP)
            speed = rate(partial(checker.check, text))
        print(f"| {name} | {speed:,.0f} | {speed / parsing:.2f} |", flush=True)


if __name__ == "__main__":
    main()
