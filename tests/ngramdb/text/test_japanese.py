import unicodedata
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ngramdb.text import japanese, load_language
from ngramdb.text.language import MARKERS

fugashi = pytest.importorskip("fugashi")
ipadic = pytest.importorskip("ipadic")

FRAGMENTS = [
    *"花をが。、！？「」（）…〜～ \u3000\n\r\t\0aZ3.<>ｶﾞ㍿İ😀",
    *"\u3099\u0301\u200d\ufe0f\ufffc\ud800\u1100\u1161\u11a8",
    *["説明", "ました", "<s>", "</s>", "\r\n", "\n\n", "と言った"],
]
texts = st.lists(st.sampled_from(FRAGMENTS) | st.characters(), max_size=30).map("".join)


def written(text, **options):
    return [text[s[0].start : s[-1].end] for s in japanese.sentences(text, **options)]


def forms(text):
    return [token.form for tokens in japanese.sentences(text) for token in tokens]


def test_words_are_those_of_mecab():
    text = "彼女は昨日、駅前の本屋で新しい辞書を3冊も買ったらしい。"
    reference = fugashi.GenericTagger(f"{ipadic.MECAB_ARGS} -Owakati")
    assert japanese.tokenize(text) == reference.parse(text).split()


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("ﾃﾞｰﾀを見る", "データを見る"),
        ("ＬＩＮＵＸで２回", "linuxで2回"),
        (unicodedata.normalize("NFD", "ガラスが"), "ガラスが"),
        ("1～3", "1〜3"),
        ("葛\U000e0100飾区", "葛飾区"),
        ("赤い\0花", "赤い花"),
        ("説明画\r\n面", "説明画面"),
    ],
)
def test_spellings_that_count_as_one(one, other):
    assert forms(one) == forms(other)


def test_each_mark_is_a_token():
    assert forms("(50%)、え!?") == ["(", "50", "%", ")", "、", "え", "!", "?"]


@pytest.mark.parametrize(
    "sentences",
    [
        ["雨だ。", "本当？", "うそ！！", "帰ろう"],
        ["「行こう。今だ。」と言った。", "誰も来ない。"],
        ["「おはよう。」", "「おはよう。」", "二人は笑った。"],
        ["「はい。」が口癖だ。"],
        ["すごい！と思った。", "ところで、"],
        ["値は3.14である．", "次に進む．"],
        ["えっと…そうです。"],
        ["「閉じ忘れた。", "次の文。"],
        ["詳細はexample.com/a?b=1にある。"],
    ],
)
def test_sentence_ends(sentences):
    assert written("".join(sentences)) == sentences


def test_newlines():
    assert written("見出し\n\n折り返\nした文\n　次の段落") == [
        "見出し",
        "折り返\nした文",
        "次の段落",
    ]
    assert written("一行目\n二行目", lines=True) == ["一行目", "二行目"]
    assert forms("New\nYorkへ") == ["new", "york", "へ"]


def test_function_words_are_the_papers():
    [tokens] = japanese.sentences("しかし、この「花」はOKですね！")
    assert [t.form for t in tokens if not t.functional] == ["「", "花", "」", "ok"]


def test_a_phrase_cut_by_spaces_keeps_its_words():
    assert japanese.tokenize("で は ない") == ["で", "は", "ない"]
    assert japanese.tokenize("では ない") == ["では", "ない"]
    assert japanese.tokenize("説明画面 を") == ["説明", "画面", "を"]


def test_readings_include_the_cut_that_context_gives():
    assert forms("東京では")[1:] in japanese.readings("では")


def test_an_unknown_word_is_kept():
    assert japanese.tokenize("赤いゾルバ花") == ["赤い", "ゾルバ", "花"]


@pytest.mark.parametrize(
    ("form", "some", "never"),
    [
        ("書い", {"書く", "書か", "書き", "書け", "書こ"}, "書類"),
        ("する", {"し", "さ", "せよ", "すれ"}, "な"),
        ("高い", {"高く", "高かっ", "高けれ"}, "高める"),
        ("です", {"でし", "でしょ"}, "だ"),
        ("机", set(), "机上"),
    ],
)
def test_inflections(form, some, never):
    assert some | {form} <= japanese.inflections(form)
    assert never not in japanese.inflections(form)


@pytest.mark.parametrize("unit", ["x", "ア", "あ", "「", "\u3000", "\u3099"])
def test_a_very_long_line_loses_nothing(unit):
    text = unit * 20_000 + " 赤い花"
    assert "".join(forms(text)) == "".join(japanese.fold(text).split())
    assert forms(text)[-2:] == ["赤い", "花"]


@settings(max_examples=300)
@given(texts, st.booleans())
def test_tokens_cover_the_text_and_point_into_it(text, lines):
    tokens = [t for sentence in japanese.sentences(text, lines=lines) for t in sentence]
    assert "".join(t.form for t in tokens) == "".join(japanese.fold(text).split())
    for token in tokens:
        assert token.form.split() == [token.form]
        assert token.form not in MARKERS
        original = japanese.fold(text[token.start : token.end])
        assert token.form.replace("ς", "σ") in "".join(original.split()).replace("ς", "σ")


@given(texts, st.booleans())
def test_an_outline_gives_the_same_sentences(text, lines):
    count, sentence = japanese.outline(text, lines)
    assert list(map(sentence, range(count))) == japanese.sentences(text, lines=lines)


@given(st.lists(st.tuples(texts, st.booleans()), max_size=4))
def test_encode_gives_the_tokens_of_sentences(documents):
    expected = [
        [
            pair
            for tokens in japanese.sentences(text, lines=lines)
            for pair in [("<s>", False), *(token[2:] for token in tokens), ("</s>", False)]
        ]
        for text, lines in documents
    ]
    encoded = japanese.encode([d[0] for d in documents], [d[1] for d in documents])
    pairs = [(encoded.words[i], f) for i, f in zip(encoded.ids, encoded.functional, strict=True)]
    assert pairs == [pair for document in expected for pair in document]
    assert list(encoded.lengths) == [len(document) for document in expected]


def test_threads_agree():
    texts = [f"第{number}章では花が咲いた。" * 20 for number in range(40)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(forms, texts)) == [forms(text) for text in texts]


def test_a_radical_from_a_pdf_is_its_kanji_from_version_2(make_database):
    text = "\u2ed1い道を\u2ec4へ歩く。市\u2ea0が集まる。"
    db = make_database([text], language="ja")
    assert [db.count(query).occurrences for query in ("長い道", "西へ", "市民", "市\u2ea0")] == [
        1
    ] * 4
    assert db.examples("市民")[0].text == "市\u2ea0が集まる。"
    assert load_language("ja", "mecab-ipadic-2.7.0-nfkc/1").fold("\u2ed1") == "\u2ed1"
