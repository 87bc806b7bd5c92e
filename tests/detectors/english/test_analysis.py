import pytest

from detectors.english.analysis.document import LONGEST_SENTENCE, analyse
from detectors.english.analysis.words import morphology
from detectors.rule import Passage
from ngramdb.errors import InputError
from ngramdb.text.english import sentences


def parsed(text, parser=None):
    return analyse(Passage(text, sentences(text)), parser)


def test_words_keep_our_tokens_and_their_offsets():
    text = "🍣 It’s a well-known tune.\r\nShe doesn’t sing it."
    words = list(parsed(text).words())
    assert [word.form for word in words] == [t.form for each in sentences(text) for t in each]
    assert all(text[word.start : word.end] == word.text for word in words)


def test_a_hyphenated_word_is_one_node_of_the_tree():
    [sentence] = parsed("My mother-in-law sings a well-known tune.").sentences
    heads = {word.form: (word.dep, word.head.form) for word in sentence.words}
    assert heads["mother-in-law"] == ("nsubj", "sings")
    assert heads["well-known"] == ("amod", "tune")


def test_an_endless_sentence_is_read_in_pieces():
    document = parsed("and so on " * LONGEST_SENTENCE)
    assert max(len(sentence.words) for sentence in document.sentences) <= LONGEST_SENTENCE
    assert sum(1 for _ in document.words()) == 3 * LONGEST_SENTENCE


def test_the_placeholder_reads_as_a_noun():
    [sentence] = parsed("Then \ufffc returns a value.").sentences
    assert (sentence.words[1].is_noun, sentence.words[1].dep) == (True, "nsubj")


def test_a_missing_parser_is_named():
    with pytest.raises(InputError, match="no_such_pipeline"):
        parsed("Hello.", "no_such_pipeline")


def test_a_pipeline_without_a_parser_is_refused(tmp_path):
    import spacy

    spacy.blank("en").to_disk(tmp_path)
    with pytest.raises(InputError, match="tagger and a parser"):
        parsed("Hello.", str(tmp_path))


@pytest.mark.parametrize(
    ("base", "tag", "form"),
    [
        ("go", "VBD", "went"),
        ("go", "VBN", "gone"),
        ("study", "VBZ", "studies"),
        ("stop", "VBG", "stopping"),
        ("use", "VBN", "used"),
        ("get", "VBN", "got"),
        ("child", "NNS", "children"),
        ("xyzzy", "VBD", None),
    ],
)
def test_inflect(base, tag, form):
    assert morphology.inflect(base, tag) == form


@pytest.mark.parametrize(
    ("written", "result"), [("is", "are"), ("Is", "Are"), ("IS", "ARE"), ("I", "Are")]
)
def test_match_case(written, result):
    assert morphology.match_case("are", written) == result
