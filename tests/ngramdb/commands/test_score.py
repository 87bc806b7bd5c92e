"""`score`, with a model small enough to work out by hand."""

import io
import lzma

import pytest

from ngramdb import lm

kenlm = pytest.importorskip("kenlm")

ARPA = """\\data\\
ngram 1=6
ngram 2=3

\\1-grams:
-3\t<unk>
-99\t<s>\t-0.5
-1\t</s>
-1\tcats\t-0.5
-1\tnap\t-0.5
-2\tNap

\\2-grams:
-0.25\t<s> cats
-0.25\tcats nap
-0.25\tnap </s>

\\end\\
"""


@pytest.fixture
def score(run, tmp_path, monkeypatch):
    (tmp_path / "model.arpa").write_text(ARPA)

    def score_text(text, *options):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode("utf-8-sig"))))
        return run("score", "--lm", tmp_path / "model.arpa", "--format", "json", *options)

    return score_text


def test_lines_are_ranked(score):
    outcome = score("Nap cats\r\n\r\ndogs nap\r\nCats nap\r\n")
    found = [(row["line"], row["log10_probability"], row["unknown"]) for row in outcome.records]
    assert found == [(4, -0.75, []), (1, -4.5, []), (3, -4.75, ["dogs"])]
    assert outcome.records[0]["perplexity"] == pytest.approx(10**0.25, abs=1e-3)
    assert f"Perplexity {10 ** (10 / 9):.1f} over 9 tokens" in outcome.err


@pytest.mark.parametrize(
    ("order", "lines"),
    [("perplexity", [2, 3, 1]), ("probability", [3, 2, 1]), ("input", [1, 2, 3])],
)
def test_orders(score, order, lines):
    records = score("dogs\ncats nap cats nap\ncats\n", "--sort", order).records
    assert [row["line"] for row in records] == lines


def test_tokenized_text_keeps_its_case(score):
    (row,) = score("Nap", "--tokenized").records
    assert (row["tokens"], row["log10_probability"]) == (["Nap"], -3.5)


def test_prose_is_split_into_sentences(score):
    records = score("Cats\nnap. Cats nap.", "--split", "sentences", "--sort", "input").records
    assert [(row["line"], row["sentence"]) for row in records] == [(n, "Cats nap.") for n in (1, 2)]


@pytest.mark.parametrize(
    "content",
    [
        None,
        b"",
        b"cats nap\t3\n",
        b"\xff\xfe\x00",
        ARPA[:70].encode(),
        lzma.compress(ARPA.encode())[:90],
    ],
)
def test_bad_model_is_explained(run, tmp_path, content):
    (tmp_path / "text").write_text("Cats nap.")
    if content is not None:
        (tmp_path / "model").write_bytes(content)
    outcome = run("score", tmp_path / "text", "--lm", tmp_path / "model")
    assert outcome.status == 2
    assert "--format arpa" in outcome.err
    assert ".cc:" not in outcome.err


def test_compressed_model_loads_where_kenlm_cannot_unpack_it(tmp_path, monkeypatch):
    path, real = tmp_path / "model.arpa.xz", kenlm.Model
    path.write_bytes(lzma.compress(ARPA.encode()))

    def without_xz(name, config):
        if name == str(path):
            raise OSError("This looks like an xz file, but xz support was not compiled in.")
        return real(name, config)

    monkeypatch.setattr(kenlm, "Model", without_xz)
    assert lm.load(path).score(["cats", "nap"]) == -0.75
