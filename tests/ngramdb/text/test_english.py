from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nltk.tokenize import NLTKWordTokenizer

from ngramdb.query import parse, quote
from ngramdb.query.syntax import Phrase
from ngramdb.text import english, load_language
from ngramdb.text.english import notes, treebank, words


def split(text, **options):
    return [text[s[0].start : s[-1].end] for s in english.sentences(text, **options)]


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("The baker’s oven", "the baker 's oven"),
        ("Doesn't can't won't shouldn't've", "does n't ca n't wo n't should n't 've"),
        ("does n't , baker 's", "does n't , baker 's"),
        ("don't--a bull's-eye", "do n't -- a bull's-eye"),
        ("I cannot, gonna", "i can not , gon na"),
        ("the boys' o'clock", "the boys ' o'clock"),
        ("“Well-known” and/or ``AT&T''", '" well-known " and/or " at&t "'),
        ("$1,000.50 at 10:30, .5%", "$ 1,000.50 at 10:30 , .5 %"),
        ("the U.S.", "the u.s."),
        ("a U.S.-based Ph.D., e.g. Dr. No. 5", "a u.s.-based ph.d. , e.g. dr. no. 5"),
        ("j. k. rowling", "j. k. rowling"),
        ("no.", "no ."),
        ("(see https://a.org/b_(c)?d=1).", "( see https://a.org/b_(c)?d=1 ) ."),
        ("Write to me@a.org.", "write to me@a.org ."),
        ("wait… or... no--yes", "wait ... or ... no -- yes"),
        ("Cafe\u0301 CAFÉ co\xadop ﬁne", "café café coop fine"),
        (
            "She doesn`t know Tom`s `way' at 5 o`clock",
            "she does n't know tom 's ` way ' at 5 o'clock",
        ),
        ("It was _very_ good, _Emma_'s _so, so!_", "it was very good , emma 's so , so !"),
        ("a_b __init__ ___ x_(i) _ www.a.org/_b_/c", "a_b __init__ ___ x_ ( i ) _ www.a.org/_b_/c"),
        (
            ".NET (.Net) .gitignore .mp3 home .Then .and",
            ".net ( .net ) .gitignore .mp3 home . then . and",
        ),
        ("discuss-\ning DIS- \r\n  CUSS dis\xad\ncuss", "discussing discuss discuss"),
        (
            "well-\nknown web-\nbased out-of-\ndate e-\nmail",
            "well-known web-based out-of-date e-mail",
        ),
        ("did-\nn't can-\nnot pre-\nand post", "did n't can not pre - and post"),
        ("one-\n\ntwo 3-\n4 a -\nb c- d", "one - two 3 - 4 a - b c - d"),
        ("<s> a\0b\u00a0c", "< s > a b c"),
    ],
)
def test_tokens(text, tokens):
    assert english.tokenize(text) == tokens.split()


@pytest.mark.parametrize(
    "sentences",
    [
        ["Mr. J. K. Lee paid 3.50 for it.", "It broke."],
        ["She lives in the U.S.", "The U.S. Army does not."],
        ["So do I.", "Tom takes vitamin C.", "It helps."],
        ['"Why?" she asked.', '"Because."', "(Really.)", "Yes!!"],
        ["He paused... and left...", "Then it rained."],
        ["1. Mix well.", "See fig. 2 at www.a.org.", "then bake it."],
        ["We write .NET programs.", ".NET is big.", '"_Stop._"', "He said _no!_ and left."],
        ["A hard-wrapped\nline goes\r\non."],
    ],
)
def test_sentences(sentences):
    assert split(" ".join(sentences)) == sentences


@pytest.mark.parametrize("mark", ["[4]", "[4][12]", "[4, 5]", "[a]", "4", "4,5", "⁴", "¹²"])
@pytest.mark.parametrize("stop", [".", '."', ".)", "?"])
def test_a_note_s_mark_is_no_word_and_hides_no_sentence_end(stop, mark):
    text = f"It opened in May{stop}{mark} It closed{stop}{mark}"
    assert split(text) == [f"It opened in May{stop}", f"It closed{stop}"]
    assert len(load_language("en", "treebank-2").sentences(f"In May.{mark} It closed.")) == 1


@pytest.mark.parametrize("name", ["Fig.4", "Table.2", "v1.2", "3.14", "libc.so.6", "No.1", "x.2"])
def test_a_number_that_belongs_to_a_name_stays(name):
    assert english.tokenize(f"See {name} Then") == ["see", name.lower(), "then"]


def test_layout_ends_sentences():
    assert split("A title\n \nA line\nmore") == ["A title", "A line\nmore"]
    assert split("A line\r\nmore", lines=True) == ["A line", "more"]
    assert split("dis-\ncuss", lines=True) == ["dis-", "cuss"]
    assert split("I went home.Then I slept") == ["I went home.", "Then I slept"]


def test_agrees_with_the_treebank_tokeniser_on_edited_text(shared):
    text = (shared / "eval/en/clean.txt").read_text()
    theirs = NLTKWordTokenizer()
    sentences = [s for s in english.sentences(text) if text[s[0].start : s[-1].end].isascii()]
    same = sum(
        [token.form for token in s]
        == [english.fold(token) for token in theirs.tokenize(text[s[0].start : s[-1].end])]
        for s in sentences
    )
    assert same / len(sentences) > 0.95


PIECES = [
    *"aIJ5 \n.'’\"`-,:?)/…é٣\u0301\xad🍣{\\*＊<_",
    "-\n",
    "n't",
    "No",
    "www.",
    "The",
    "cannot",
    "[4]",
    "x" * 15,
]
TEXTS = st.lists(st.sampled_from(PIECES)).map("".join) | st.text()


@settings(max_examples=300)
@given(st.lists(TEXTS, max_size=3), st.booleans(), st.sampled_from([1, 20, 10_000]))
def test_bulk_encoding_gives_the_same_tokens(texts, lines, group):
    with mock.patch.object(treebank, "_GROUP_CHARACTERS", group):
        encoded = english.encode(texts, [lines] * len(texts))
    documents = [
        [
            form
            for s in english.sentences(text, lines=lines)
            for form in ["<s>", *(t.form for t in s), "</s>"]
        ]
        for text in texts
    ]
    assert [encoded.words[i] for i in encoded.ids] == [form for d in documents for form in d]
    assert encoded.lengths.tolist() == list(map(len, documents))
    for text in texts:
        count, sentence = english.outline(text, lines)
        assert list(map(sentence, range(count))) == english.sentences(text, lines=lines)


@settings(max_examples=300)
@given(TEXTS)
def test_tokens_cover_the_visible_text_and_can_be_quoted(text):
    tokens = [token for sentence in english.sentences(text) for token in sentence]
    forms = tuple(token.form for token in tokens)
    assert all(form.split() == [form] for form in forms)
    covered = "".join(text[token.start : token.end] for token in tokens)
    if not notes._MARK.search(text):
        assert list(filter(str.isalnum, covered)) == list(filter(str.isalnum, text))
    if forms:
        assert parse(quote(forms), english).expression == Phrase(forms)


def test_inflections_come_from_any_form():
    assert english.inflections("went") >= {"go", "goes", "going", "gone"}
    assert english.inflections("is") >= {"be", "were", "been"}
    assert english.inflections("zorba") == {"zorba"}


def test_more_words_than_the_table_holds_keep_their_forms():
    forms = [f"w{number % 280_000}" for number in range(600_000)]
    texts = [" ".join(forms[start : start + 50_000]) for start in range(0, len(forms), 50_000)]
    encoded = english.encode(texts, [True] * len(texts))
    assert [encoded.words[i] for i in encoded.ids.tolist() if i > 1] == forms


@pytest.mark.parametrize("word", sorted(words.FUSED))
def test_every_fused_word_is_split(word):
    for written in word, word.upper(), word[:3] + word[3:].upper():
        assert english.tokenize(written) == [word[:3], word[3:]]
