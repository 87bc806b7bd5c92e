import pytest

from detectors.evaluation.shuffling import shuffled_documents
from detectors.scoring.altered import HeldOutCounts
from detectors.training.held_out import sample_documents

DOCUMENTS = {
    "pets": [f"Cat {n} naps here. The cat naps." for n in range(40)],
    "farm": [f"Cow {n} naps there. The cow naps." for n in range(10)],
}


@pytest.fixture(scope="module")
def database(make_database):
    return make_database(DOCUMENTS)


def test_held_out_counts_are_those_of_a_corpus_built_without_the_document(database, make_database):
    without = make_database({"pets": DOCUMENTS["pets"][1:], "farm": DOCUMENTS["farm"]})
    sentences = [["cat", "0", "naps", "here", "."], ["the", "cat", "naps", "."]]
    held_out = HeldOutCounts(database, sentences, "pets")
    phrases = [("naps",), ("cat", "0"), ("<s>", "the", "cat"), (".", "</s>"), ("dog",)]
    for domain in None, "pets", "farm":
        assert list(held_out.occurrences(phrases, domain)) == list(
            without.occurrences(phrases, domain)
        )
    assert dict(held_out.search("cat *", None)) == dict(without.search("cat *", None))
    assert held_out.count("* naps").occurrences == without.count("* naps").occurrences


def test_a_sample_never_vouches_for_itself(database):
    samples = list(sample_documents(database, 90, excerpt=20))
    assert [sample.domain for sample in samples] == ["farm"] * 4 + ["pets"] * 7
    for sample in samples:
        own = tuple(sample.passage.text.lower().split()[:2])
        assert (database.occurrences([own])[0], sample.counts.occurrences([own])[0]) == (1, 0)


def test_parts_share_no_document_whatever_the_seed(database):
    def texts(seed, part):
        return [text for text, _ in shuffled_documents(database, "pets", seed, 5, part)]

    assert sorted(texts(1, (0, 0.3)) + texts(2, (0.3, 1))) == sorted(DOCUMENTS["pets"])
    assert texts(1, (0, 1)) == texts(1, (0, 1)) != texts(2, (0, 1))
