"""The shipped model and the starter counts, as a user meets them."""

from pathlib import Path

import pytest

import ngramdb
from detectors import Checker
from detectors.japanese.model import SHIPPED_MODEL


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
        "。",
        "はい",
    ],
)
def test_clean_text(checker, text):
    assert checker.check(text) == []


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


def test_the_japanese_data_fits_in_20_mb():
    folders = SHIPPED_MODEL.parent, Path(ngramdb.__file__).parent / "starter" / "ja"
    sizes = [path.stat().st_size for folder in folders for path in folder.rglob("*")]
    assert 10_000_000 < sum(sizes) <= 20_000_000
