"""Random corpora of known tokens, and their counts by brute force."""

import random
from collections import Counter

WORDS = ["the", "cat", "sat", "tea", "é", "well-known", ",", '"', "n't", "a", "zoo", "of", "7"]


def random_sentences(seed, number, words=WORDS):
    rng = random.Random(seed)
    weights = [1 / (rank + 1) for rank in range(len(words))]
    return [["we", *rng.choices(words, weights, k=rng.randint(0, 7))] for _ in range(number)]


def as_text(sentences):
    return "\n".join(map(" ".join, sentences))


def count_ngrams(sentences, orders):
    counts = Counter()
    for sentence in sentences:
        marked = ["<s>", *sentence, "</s>"]
        for n in range(1, orders + 1):
            counts.update(tuple(marked[i : i + n]) for i in range(len(marked) - n + 1))
    return counts
