import math

import pytest
from scipy import optimize, stats

from detectors import Checker
from detectors.evaluation import mixing as experiment
from detectors.register.ratios import WORD_VARIANCE, Ratios
from ngramdb.counts import UNKNOWN
from ngramdb.errors import InputError

TOPICS = ["学校", "会社", "病院", "公園", "空港", "銀行", "劇場", "港"]
JAPANESE = {
    "news": [
        f"{topic}は計画を発表した。\n{topic}の問題である。\n{topic}において会議が開かれた。"
        for topic in TOPICS * 4
    ],
    "chat": [
        f"{topic}は便利ですよね！\n{topic}の問題ですね。\n{topic}で発表しました。"
        for topic in TOPICS * 4
    ]
    + ["港かなあ。"],
    "law": [f"{topic}及び港を除く。" for topic in TOPICS * 4],
}
ENGLISH = {
    "formal": [f"The {x}s do not vary. The size of the {x} is not known." for x in "abcdefgh" * 4],
    "casual": [f"I don't like {x}. You don't want {x}, and I can't go." for x in "abcdefgh" * 4],
}


@pytest.fixture(scope="module")
def japanese(make_database):
    pytest.importorskip("fugashi")
    return make_database(JAPANESE, language="ja")


@pytest.fixture(scope="module")
def english(make_database):
    return make_database(ENGLISH)


def check(database, text, **options):
    return Checker(database, only="register", **options).check(text)


class TestPaper:
    def check(self, database, text, **options):
        return check(database, text, method="paper", domain="news", **options)

    def test_a_run_must_be_unseen_at_home_and_seen_twice_elsewhere(self, japanese):
        text = "駅は便利ですよね！駅かなあ。駅の問題である。駅だぜ。"
        assert [f.text for f in self.check(japanese, text)] == ["ですよね！"]

    def test_findings_rank_by_the_count(self, make_database):
        database = make_database(
            {"news": ["駅だ。"], "chat": ["駅だね。"] * 9 + ["駅だよ。"] * 2}, language="ja"
        )
        rarer, commoner = self.check(database, "港だよ。港だね。")
        assert 0 < rarer.confidence < commoner.confidence < 1

    def test_sql_reproduces_the_evidence(self, japanese):
        [finding] = self.check(japanese, "駅は便利ですよね！")
        assert [(e.domain, e.count) for e in finding.evidence] == [("news", 0), ("chat", 32)]
        for evidence in finding.evidence:
            assert japanese.sql(evidence.sql).fetchall() == [(evidence.count,)]

    def test_leave_one_out_finds_what_vouches_for_itself(self, make_database):
        text = "駅だよね。港だよね。"
        database = make_database({"news": [text], "chat": ["海だよね。"] * 2}, language="ja")
        assert not self.check(database, text)
        assert len(self.check(database, text, leave_one_out=True)) == 2

    def test_against_names_the_only_other_domain(self, japanese):
        assert not self.check(japanese, "駅は便利ですよね！", against="law")


class TestDefault:
    def test_it_marks_the_expression_and_offers_the_domains_own(self, japanese):
        text = "駅は計画を発表した。駅の問題ですね。"
        [finding] = check(japanese, text, domain="news", against="chat")
        assert text[finding.start : finding.end] == finding.text == "ですね。"
        assert finding.suggestions == ("である。",)
        assert {evidence.domain for evidence in finding.evidence} == {"news", "chat"}
        for evidence in finding.evidence:
            assert japanese.count(evidence.query, evidence.domain).occurrences == evidence.count

    def test_a_polite_verb_is_inflected_anew(self, japanese):
        [finding] = check(japanese, "駅で発表しましたね。", domain="news", against="chat")
        assert (finding.text, finding.suggestions) == ("しましたね。", ("した。",))

    def test_it_backs_off_from_a_run_that_no_domain_has(self, japanese):
        text = "駅だけですよね。"
        assert not check(japanese, text, domain="news", method="paper")
        assert check(japanese, text, domain="news")

    def test_a_domain_alone_is_against_all_others(self, japanese):
        findings = check(japanese, "駅は便利ですよね！駅において会議が開かれた。", domain="law")
        assert [f.evidence[1].domain for f in findings] == ["chat", "news"]

    @pytest.mark.parametrize(
        "text",
        [
            "駅は「便利ですよね！」と発表した。",
            "駅は『便利ですよね』を発表した。",
            "駅は「便利ですよね！\n\n問題ですね」と発表した。",
            "駅の問題",
            "駅",
        ],
    )
    def test_it_leaves_alone(self, japanese, text):
        assert not check(japanese, text, domain="news")

    def test_english_contractions(self, english):
        findings = check(english, "The ratio varies. I don't agree.", domain="formal")
        assert ("don't", ("do not",)) in [(f.text, f.suggestions) for f in findings]

    @pytest.mark.parametrize("method", ["default", "paper"])
    def test_messages_in_japanese(self, japanese, method):
        options = {"domain": "news", "method": method, "messages": "ja"}
        [finding] = check(japanese, "駅は便利ですよね！", **options)
        assert finding.message.endswith("す。")
        assert "chat" in finding.message

    @pytest.mark.parametrize("quoted", ['"I don\'t agree"', "“I don’t agree”", "'I don't agree'"])
    def test_english_quotations(self, english, quoted):
        assert not check(english, f"The reply was {quoted}.", domain="formal")

    def test_one_domain_is_not_enough(self, make_database):
        with pytest.raises(InputError, match="two domains"):
            check(make_database(["One text."]), "I don't.", domain="default")


class TestRatios:
    @pytest.mark.parametrize(("own", "other"), [(0, 1), (5, 0), (3, 4000), (10**6, 2), (0, 10**7)])
    def test_a_words_ratio_is_the_mode_of_its_posterior(self, own, other):
        def cost(ratio):
            share = 1 / (1 + math.exp(-ratio) / 3)
            prior = stats.norm.logpdf(ratio, scale=WORD_VARIANCE**0.5)
            return -stats.binom.logpmf(other, own + other, share) - prior

        best = optimize.minimize_scalar(cost, bounds=(-20, 20), method="bounded").x
        assert Ratios({("a",): own}, {("a",): other}, 3).of(("a",)) == pytest.approx(best, abs=0.02)

    @pytest.mark.parametrize("count", [0, UNKNOWN])
    def test_a_phrase_without_counts_is_judged_by_its_parts(self, count):
        own, other = ({("a",): n, ("b",): 2 * n, ("a", "b"): count} for n in (10, 90))
        ratios = Ratios(own, other, 1)
        assert ratios.of(("a", "b")) == pytest.approx(ratios.of(("a",)) + ratios.of(("b",)))


class TestMixing:
    def test_chi_squared_by_the_textbook_formula_on_the_papers_table_6(self):
        (a, b), (c, d) = table = [[3, 3], [314, 8]]
        by_hand = 328 * (a * d - b * c) ** 2 / ((a + b) * (c + d) * (a + c) * (b + d))
        statistic, p = experiment.chi_squared(table)
        assert statistic == pytest.approx(by_hand)
        assert p < 0.05
        assert experiment.chi_squared([[0, 3], [0, 8]]) is None

    def test_the_command(self, run, japanese):
        options = ["--db", japanese.path, "--domain", "news", "--against", "chat"]
        [result] = run("mix", *options, "--sentences", 50, "--format", "json").records
        assert (result["sentences"], result["mixed_in"]) == (50, 5)
        assert result["methods"]["default"]["f1"] > 0.8
        assert "false alarms" in run("mix", *options, "--sentences", 50).out

    def test_a_sentence_never_vouches_for_itself(self, make_database):
        database = make_database({"a": ["It is so."], "b": ["You are too."]})
        outcome = experiment.mix(database, "a", "b", sentences=2, share=0.5)
        assert [verdict.elsewhere for verdict in outcome.verdicts] == [0, 0]

    def test_bad_options(self, run, japanese):
        for against, share, complaint in (
            ("blog", 0.1, "chat"),
            ("news", 0.1, "different"),
            ("chat", 1, "--share"),
        ):
            outcome = run(
                "mix",
                "--db",
                japanese.path,
                "--domain",
                "news",
                "--against",
                against,
                "--share",
                share,
            )
            assert outcome.status == 2
            assert complaint in outcome.err
