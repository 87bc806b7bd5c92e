"""A researcher teaches the checker a field by adding its papers to a database."""

import build_counts
import ngramdb
from detectors import Checker

EVERYDAY = [
    "We ate the bread. The nurse came with the soup. The dog sat on the mat.",
    "She went to the shop. He was on the bus. The child presented a flower to the queen.",
    "They measured the persistence of the smell, and the membrane of the drum.",
]


def flagged(folder, texts):
    with ngramdb.open(folder) as database:
        return [finding.text for text in texts for finding in Checker(database).check(text)]


def test_false_alarms_on_a_phrase_and_a_word_go_once_the_corpus_has_them(tmp_path):
    texts = ["The baby was born at term.", "We use a thunk here."]
    papers = ["Most of them were born at term.", "Each thunk is run once."]
    for name, lines in ("everyday", EVERYDAY), ("papers", papers):
        (tmp_path / f"{name}.txt").write_text("\n\n".join(lines * 40))
    build_counts.build([tmp_path / "everyday.txt"], tmp_path / "db")
    assert flagged(tmp_path / "db", texts) == ["at", "thunk"]
    build_counts.add([tmp_path / "papers.txt"], tmp_path / "db")
    assert flagged(tmp_path / "db", texts) == []
