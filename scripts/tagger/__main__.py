"""Make the built-in English tagger and its lemmas. It takes about half an hour of one core.

python -m scripts.tagger --db DIR
"""

import argparse
import json
import random
from pathlib import Path

import numpy as np
import torch

import ngramdb
from ngramdb.grammar.english import lemmas, tagger
from ngramdb.runtime.terminal import warn
from scripts.tagger import lessons
from scripts.tagger.lemmas import learn_rules
from scripts.tagger.student import Student
from scripts.tagger.teacher import LONGEST_SENTENCE, Teacher
from scripts.tagger.treebanks import read_treebank

SHARED = Path(__file__).parents[3] / "shared"
SHARE_LABELLED = 0.05


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", required=True, type=Path, help="of the reference corpus")
    parser.add_argument("--shared", type=Path, default=SHARED)
    options = parser.parse_args()
    torch.set_num_threads(1)
    for seed in random.seed, np.random.seed, torch.manual_seed:
        seed(0)
    treebank = read_treebank(options.shared / "treebanks/ewt-train.conllu.zst")
    labels = lessons.commonest_labels(treebank)
    gold = lessons.from_treebank(treebank, labels)
    with ngramdb.open(options.db) as database:
        sentences = lessons.corpus_sentences(database, SHARE_LABELLED, LONGEST_SENTENCE)
        words = [match.phrase for match in database.search("*", 150_000)]
    lemmas.SHIPPED.write_text(json.dumps(learn_rules(treebank, words), separators=(",", ":")))
    warn("Training the teacher")
    teacher = Teacher(len(labels))
    teacher.learn(*gold)
    warn(f"Labelling {sum(map(len, sentences)):,} tokens")
    silver = lessons.Lessons(sentences, [each.tolist() for each in teacher.label(sentences)])
    warn("Training the tagger")
    student = Student(labels, gold, silver)
    student.learn()
    np.savez_compressed(tagger.SHIPPED, allow_pickle=False, **student.stored())


if __name__ == "__main__":
    main()
