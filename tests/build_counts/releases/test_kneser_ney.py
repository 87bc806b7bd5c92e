"""Exported models, as KenLM reads them, against a plain implementation of the formulas."""

import functools
import math
import random
from collections import Counter, defaultdict

import pytest

from ngramdb import lm
from tests.build_counts.releases.corpora import as_text, count_ngrams, random_sentences

pytest.importorskip("kenlm")

WORDS = [f"w{rank}" for rank in range(400)]
SENTENCES = random_sentences(1, 500, WORDS)
VOCABULARY = sorted({word for sentence in SENTENCES for word in sentence})


class PlainKneserNey:
    def __init__(self, sentences, order):
        counts = count_ngrams(sentences, order)
        preceded = Counter(ngram[1:] for ngram in counts)
        self.followers = defaultdict(dict)
        times = Counter()
        for ngram, count in counts.items():
            if ngram != ("<s>",):
                adjusted = count if len(ngram) == order or ngram[0] == "<s>" else preceded[ngram]
                self.followers[ngram[:-1]][ngram[-1]] = adjusted
                times[len(ngram), adjusted] += 1
        self.times, self.order = times, order

    def discount(self, n, count):
        k, times = min(count, 3), self.times
        y = times[n, 1] / (times[n, 1] + 2 * times[n, 2])
        return k and k - (k + 1) * y * times[n, k + 1] / times[n, k]

    def probability(self, context, word):
        context = context[max(0, len(context) - self.order + 1) :]
        lower = (
            self.probability(context[1:], word) if context else 1 / (len(self.followers[()]) + 1)
        )
        if not (followers := self.followers.get(context)):
            return lower
        discount = functools.partial(self.discount, len(context) + 1)
        count = followers.get(word, 0)
        freed = sum(map(discount, followers.values()))
        return (count - discount(count) + freed * lower) / sum(followers.values())


@pytest.fixture(scope="module")
def database(make_database):
    texts = [as_text(SENTENCES[start : start + 50]) for start in range(0, len(SENTENCES), 50)]
    return make_database(texts, segment_tokens=1200)


def total_probability(model, context, vocabulary):
    words = [word for word in vocabulary if word in model] + ["</s>", "never-seen"]
    scores = (model.token_scores([*context, word], end=False)[-1] for word in words)
    return sum(10**score.log_probability for score in scores)


@pytest.mark.parametrize("order", [2, 3, 4])
def test_model_equals_a_plain_implementation(database, exported, order):
    model = lm.load(exported(database, "arpa", "--max-order", order))
    plain = PlainKneserNey(SENTENCES, order)
    assert model.order == order
    for sentence in [*SENTENCES[:25], *random_sentences(2, 25, [*WORDS, "unseen"])]:
        marked = ("<s>", *sentence, "</s>")
        expected = [plain.probability(marked[:i], marked[i]) for i in range(1, len(marked))]
        found = [score.log_probability for score in model.token_scores(sentence)]
        assert found == pytest.approx(list(map(math.log10, expected)), abs=1e-5)


@pytest.mark.parametrize("min_count", ["1", "2", "2,2,3", "1,9999"])
def test_probabilities_sum_to_one_however_pruned(database, exported, min_count):
    options = "--max-order", 4, "--min-count", min_count
    model = lm.load(exported(database, "arpa", *options, suffix=".arpa.gz"))
    rng = random.Random(3)
    for sentence in [[], ["unseen"], *rng.sample(SENTENCES, 15)]:
        context = sentence[: rng.randint(1, 5)]
        assert total_probability(model, context, VOCABULARY) == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize("texts", [["cats nap"] * 3, ["cats"]])
@pytest.mark.parametrize("order", [2, 5])
def test_tiny_corpus_gives_a_model(make_database, exported, texts, order):
    model = lm.load(exported(make_database(texts), "arpa", "--max-order", order))
    assert model.score(texts[0].split()) > model.score(["nap", "cats"])
    assert total_probability(model, ["cats"], ["cats", "nap"]) == pytest.approx(1, abs=1e-4)


def test_whole_imported_counts_give_the_same_model(database, exported, imported):
    counts = imported([exported(database, "srilm", "--min-count", 1, "--max-order", 3)], "srilm")
    direct, indirect = (exported(source, "arpa").read_text() for source in (database, counts))
    assert sorted(direct.splitlines()) == sorted(indirect.splitlines())


def test_cut_off_counts_are_refused(imported, run, tmp_path):
    counts = imported({"a.txt": "a\t50\na b\t40\n"}, "web1t")
    outcome = run("export", tmp_path / "m.arpa", "--db", counts.path, "--format", "arpa")
    assert outcome.status == 2
    assert "needs every n-gram" in outcome.err
