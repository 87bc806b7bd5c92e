import json
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

from detectors import Checker
from detectors.edits.annotation import Annotated
from detectors.japanese.model import Model
from detectors.japanese.phrases import confusion, phrase_table
from detectors.training.japanese import mistakes
from detectors.training.japanese.pairs import example, read_examples
from detectors.training.japanese.training import sample_sentences
from ngramdb.errors import InputError

PAIRS = "source\tcorrected\n" + 6 * (
    "今日は電車を乗ります。\t今日は電車に乗ります。\n"
    "毎日本が読みます。\t毎日本を読みます。\n"
    "明日は雨が降ります。\t明日は雨が降ります。\n"
    "朝、新聞を読みます。\t朝、新聞を読みます。\n"
    "朝、船に乗ります。\t朝、船に乗ります。\n"
)
STORED_MODEL = Path(__file__).parent / "format-1.npz"


def forms(morphemes):
    return tuple(morpheme.form for morpheme in morphemes)


@pytest.fixture
def pairs(tmp_path):
    (tmp_path / "pairs.tsv").write_text(PAIRS, "utf-8")
    return tmp_path / "pairs.tsv"


class TestPairs:
    def test_the_table_holds_substitutions_insertions_and_deletions(self):
        examples = [
            example("本が読む", "本を読む"),
            example("要求あるので", "要求があるので"),
            example("小さいの絵", "小さい絵"),
        ]
        assert phrase_table(examples) == {"": ("が",), "が": ("を",), "の": ("",)}

    def test_other_errors_are_mended_in_the_input(self):
        morphemes, edits, _ = example("とても大きい図書官で本が読む", "大きい図書館で本を読む")
        assert "".join(forms(morphemes)) == "大きい図書館で本が読む"
        assert [confusion(morphemes, edit) for edit in edits] == [("が", "を")]

    @pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "shift_jis", "euc_jp"])
    def test_encodings(self, pairs, tmp_path, encoding):
        (tmp_path / "other.tsv").write_bytes(PAIRS.replace("\n", "\r\n").encode(encoding))
        assert read_examples(tmp_path / "other.tsv") == read_examples(pairs)

    @pytest.mark.parametrize(
        "text",
        [
            '"本が読む"\t"本を読む"\t\n\n',
            "Essays\n\nid\tCorrected\tsource\n7\t本を読む\t本が読む\n",
        ],
    )
    def test_as_spreadsheets_save_them(self, tmp_path, text):
        (tmp_path / "a.tsv").write_text(text, "utf-8")
        assert read_examples(tmp_path / "a.tsv") == [example("本が読む", "本を読む")]

    def test_a_file_of_no_pairs(self, tmp_path):
        (tmp_path / "a.tsv").write_text("source\tcorrected\n")
        with pytest.raises(InputError, match="no Japanese sentence"):
            read_examples(tmp_path / "a.tsv")

    def test_m2(self, tmp_path):
        text = "S 本 が 読む\nA 1 2|||R:PART|||を|||REQUIRED|||-NONE-|||0\n"
        (tmp_path / "a.m2").write_text(text, "utf-8")
        assert read_examples(tmp_path / "a.m2") == [example("本が読む", "本を読む")]

    @pytest.mark.parametrize("line", ["一列だけ", "一\t二\t三", "一\t", "長" * 1001 + "\t短"])
    def test_a_bad_line_is_named(self, tmp_path, line):
        (tmp_path / "a.tsv").write_text(f"本\t本\n{line}\n", "utf-8")
        with pytest.raises(InputError, match=r"a\.tsv, line 2"):
            read_examples(tmp_path / "a.tsv")


class TestPseudoErrors:
    SENTENCES = [
        example(text, text).morphemes
        for text in ("私は毎日、駅の店で古い本を買う。", "雨が降ると、猫は友達と家に帰る。")
    ] * 1500

    @pytest.mark.parametrize("rate", [0, 0.5, 1])
    def test_the_rate_scales_the_papers_8_percent(self, rate):
        confusions = mistakes.confusions(self.SENTENCES, [], 0)
        spoilt = mistakes.with_pseudo_errors(self.SENTENCES, confusions, rate, seed=0)
        particles = sum(m.pos == "助詞" for sentence in self.SENTENCES for m in sentence)
        assert sum(len(e.edits) for e in spoilt) / particles == pytest.approx(0.08 * rate, rel=0.1)
        for sentence, (morphemes, edits, _) in zip(self.SENTENCES, spoilt, strict=True):
            assert Annotated(forms(morphemes), edits).corrected == forms(sentence)

    def test_real_errors_give_the_chances_of_equation_1(self):
        real = [example("本が読む", "本を読む"), *[example("本を読む", "本を読む")] * 9]
        confusions = mistakes.confusions(self.SENTENCES, real, borrowed=0)
        assert confusions.chances == {("を",): {("が",): 0.1}}
        spoilt = mistakes.with_pseudo_errors(self.SENTENCES, confusions, 1, seed=0)
        made = Counter(confusion(e.morphemes, edit) for e in spoilt for edit in e.edits)
        assert made == {("が", "を"): pytest.approx(150, rel=0.2)}


def test_a_sentence_is_judged_on_counts_that_lack_its_document(make_database):
    places = ["学校", "会社", "病院", "公園", "空港", "銀行", "劇場", "港"]
    database = make_database([f"{place}に行きます。" for place in places], language="ja")
    examples = sample_sentences(database, 1000, seed=0)
    counted = [each for each in examples if each.counts]
    assert {each.counts.longest_phrase for each in counted} == {None, 3}
    assert len(counted) < len(examples)
    for morphemes, _, counts in counted:
        own, shared = counts.occurrences([forms(morphemes)[:2], ("に", "行き")])
        assert (own <= 0, shared) == (True, len(places) - 1)


class TestTrain:
    @pytest.fixture
    def train(self, run, toy_database, toy_lm_path, tmp_path):
        model = tmp_path / "model.npz"
        return lambda *options: run(
            "train", model, "--db", toy_database.path, "--lm", toy_lm_path, *options
        )

    @pytest.mark.parametrize("setting", ["TRG", "SRC", "ALL", "AUG"])
    def test_each_setting_learns(self, setting, train, pairs, toy_database, toy_lm_path, tmp_path):
        assert train("--annotated", pairs, "--setting", setting).status == 0
        for method in ("default", "paper"):
            options = {"method": method, "model": tmp_path / "model.npz", "lm": toy_lm_path}
            findings = Checker(toy_database, **options).check(
                "明日はバスを乗ります。朝、本を読みます。"
            )
            assert [(f.text, f.suggestions[0]) for f in findings] == [("を", "に")]

    def test_without_pairs_it_learns_from_typical_errors(self, train, toy_database, tmp_path):
        outcome = train()
        assert outcome.out.startswith("SRC: 0 annotated")
        assert "trust it too much" in outcome.out
        with pytest.raises(InputError, match=r"toy\.arpa.*--lm"):
            Checker(toy_database, model=tmp_path / "model.npz").check("本を読む。")

    @pytest.mark.parametrize(
        ("options", "remedy"),
        [
            (["--setting", "AUG"], "--annotated"),
            (["--tokens", 0], "--text"),
            (["--error-rate", 0], "--error-rate"),
        ],
    )
    def test_nothing_to_learn_from(self, train, options, remedy, tmp_path):
        outcome = train(*options)
        assert outcome.status == 2
        assert remedy in outcome.err
        assert not (tmp_path / "model.npz").exists()


class TestModelFile:
    @pytest.mark.parametrize("version", [1, 2])
    def test_a_stored_model_still_corrects(self, version, toy_database, toy_lm_path):
        model = STORED_MODEL.with_stem(f"format-{version}")
        for method in ("default", "paper"):
            checker = Checker(toy_database, method=method, model=model, lm=toy_lm_path)
            [finding] = checker.check("明日はバスを乗ります。朝、本を読みます。")
            assert finding.suggestions[0] == "に"
            ignores_counts = version == 1 or method == "paper"
            assert ("without the database's counts" in finding.message) == ignores_counts

    @pytest.mark.parametrize("data", [b"", b"text", STORED_MODEL.read_bytes()[:-40]], ids=len)
    def test_damage(self, tmp_path, data):
        (tmp_path / "m.npz").write_bytes(data)
        with pytest.raises(InputError, match=r"m\.npz is not a usable model"):
            Model.load(tmp_path / "m.npz")

    def test_a_later_format(self, tmp_path):
        header = json.dumps({"kind": "ngramdb particle model", "version": 3}).encode()
        np.savez(tmp_path / "m.npz", header=np.frombuffer(header, np.uint8))
        with pytest.raises(InputError, match="its format is 3"):
            Model.load(tmp_path / "m.npz")
