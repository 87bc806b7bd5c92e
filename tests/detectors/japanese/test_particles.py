"""The shipped model and the starter counts, as a user meets them."""

from pathlib import Path

import numpy as np
import pytest

import ngramdb
from detectors import Checker
from detectors.japanese.corrector import counting
from detectors.japanese.corrector.features import measure_keys
from detectors.japanese.model import SHIPPED_MODEL, Model
from detectors.japanese.network import FILLERS, shipped_network
from detectors.japanese.rules import THRESHOLDS


@pytest.fixture(scope="module")
def checker():
    with ngramdb.open(language="ja") as database:
        yield Checker(database)


@pytest.mark.parametrize(
    ("text", "marked", "suggestion"),
    [
        ("説明画面が表示します。", "が", "を"),
        ("毎朝、電車を乗って学校に行きます。", "を", "に"),
        ("🍣ﾊﾞｽを乗りました。", "を", "に"),
        ("図書館に勉強しました。", "に", "で"),
        ("これは難しいの問題です。", "難しいの", "難しい"),
        ("私名前は田中です。", "私", "私の"),
        ("電車（でんしゃ）を乗（の）って学校に行きます。", "を", "に"),
        ("｜電車《でんしゃ》を乗《の》って学校《がっこう》に行きます。", "を", "に"),
        ("私(わたし)名前(なまえ)は田中です。", "私(わたし)", "私(わたし)の"),
    ],
)
def test_errors(checker, text, marked, suggestion):
    [finding] = checker.check(text)
    assert (text[finding.start : finding.end], finding.suggestions[0]) == (marked, suggestion)
    for evidence in finding.evidence:
        assert checker.counts.count(evidence.query).occurrences == evidence.count


@pytest.mark.parametrize(
    "text",
    [
        "説明画面が表示されます。",
        "私は毎朝七時に起きて、犬と公園を散歩します。",
        "雨が降っていますが、出かけましょう。",
        "東京大学の研究チームは、新しい治療法を開発したと発表した。",
        "象は鼻が長い。",
        "まいにち がっこうに いきます。",
        "にちようびにともだちとえいがをみにいきました。",
        "ぼくは あした おかあさんと デパートへ かいものに いきます。",
        "毎日（まいにち）、本（ほん）を読（よ）みます。",
        "。",
        "はい",
    ],
)
def test_clean_text(checker, text):
    assert checker.check(text) == []


def test_the_users_corpus_changes_the_verdict(make_database):
    def confidence(particle):
        corpus = [f"{n}人で温泉{particle}楽しみます。" for n in range(300)]
        checker = Checker(make_database(corpus, language="ja"))
        found = checker.candidates("みんなで温泉に楽しみます。")
        return max((f.confidence for f in found if f.text == "に"), default=0)

    assert confidence("を") > THRESHOLDS.default > confidence("に")


def test_a_frame_across_a_gap_sways_the_verdict(make_database):
    """Both corpora have the same words and the same windows around the particle."""

    def confidence(particle, other):
        corpus = [f"{n}人で温泉{particle}楽しむ。温泉{other}選ぶ。" for n in range(300)]
        checker = Checker(make_database(corpus, language="ja"))
        found = checker.candidates("温泉にゆっくり静かに楽しむ。")
        return max(
            (f.confidence for f in found if f.start == 2 and "を" in f.suggestions), default=0
        )

    assert confidence("を", "に") > confidence("に", "を") + 0.2


def test_more_support_in_the_counts_never_speaks_against_an_edit():
    corrector = Model.load(SHIPPED_MODEL).correctors["default"]
    weights = corrector.weights[np.isin(corrector.keys, measure_keys(counting.MEASURES))]
    assert len(weights) == len(counting.MEASURES)
    assert weights.min() >= 0 < weights.max()


def test_evidence_may_be_a_frame_across_a_gap(checker):
    [finding] = checker.check("新聞がゆっくり読みました。")
    written, proposed = finding.evidence
    assert "新聞 を 読み" in proposed.query
    assert proposed.count > 2 * (written.count or 0)


@pytest.mark.parametrize(("messages", "words"), [("en", "not the counts"), ("ja", "文全体から")])
def test_the_message_says_when_counts_did_not_decide(make_database, messages, words):
    checker = Checker(make_database(["猫。"], language="ja"), messages=messages)
    [finding] = checker.check("毎朝、電車を乗って学校に行きます。")
    assert words in finding.message
    assert not any(evidence.count for evidence in finding.evidence)


def test_the_network_reads_a_sentence_alike_in_any_batch():
    sentences = [["雨", "が", "降る"], ["はい"], ["私", "は", "本", "を", "読む", "。"]]
    together = shipped_network().log_probabilities(sentences, [(0, 1, 2), (2, 3, 4), (2, 4, 4)])
    alone = shipped_network().log_probabilities(sentences[:1], [(0, 1, 2)])
    np.testing.assert_allclose(together[:1], alone, atol=1e-4)
    assert [FILLERS[best] for best in together.argmax(axis=1)] == ["が", "を", ""]


def test_code_in_markdown_reads_as_a_noun(run, tmp_path):
    (tmp_path / "a.md").write_text("既定値である`auto`を使います。\n", "utf-8")
    assert run("check", tmp_path / "a.md").status == 0


@pytest.mark.parametrize("encoding", ["utf-8", "shift_jis", "euc_jp"])
def test_the_command_detects_language_and_encoding(run, tmp_path, encoding):
    (tmp_path / "a.txt").write_bytes(
        "ボタンを押します。\r\n説明画面が表示します。\r\n".encode(encoding)
    )
    [finding] = run("check", tmp_path / "a.txt", "--format", "json").records
    assert (finding["start"], finding["line"], finding["suggestions"][0]) == (15, 2, "を")


def test_the_papers_method(checker):
    [finding] = Checker(checker.counts, method="paper").check("バスを乗りました。")
    assert finding.suggestions[0] == "に"


def test_tokenized_text_may_be_cut_otherwise(checker):
    [finding] = checker.check_tokenized("説明画面 が 表示します 。\n")
    assert finding.text == "が"
    [finding] = checker.check_tokenized("私 名前 は 田中 です 。\n")
    assert finding.suggestions[0] == "私 の"


def test_an_endless_sentence(checker):
    findings = checker.check("バスを乗って" * 700)
    assert len(findings) > 650


@pytest.mark.parametrize("method", ["default", "paper"])
def test_register_works_on_the_starter_counts(checker, method):
    register = Checker(checker.counts, only="register", method=method, domain="news")
    [finding] = register.check("政府は対策を発表した。これは大変ですよねー。")
    assert "ですよね" in finding.text


@pytest.mark.xfail(strict=True, reason="with the starter relations it takes 21.8 MB")
def test_the_japanese_data_fits_in_20_mb():
    folders = SHIPPED_MODEL.parent, Path(ngramdb.__file__).parent / "starter" / "ja"
    sizes = [path.stat().st_size for folder in folders for path in folder.rglob("*")]
    assert 10_000_000 < sum(sizes) <= 20_000_000
