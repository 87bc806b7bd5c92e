import pytest

from ngramdb import lm

pytest.importorskip("fugashi")
pytest.importorskip("kenlm")

NOUNS = {
    "を": ["本", "新聞", "手紙", "雑誌"],
    "に": ["電車", "バス", "船", "馬"],
    "が": ["雨", "雪"],
}
VERBS = {"を": "読みます", "に": "乗ります", "が": "降ります"}
TIMES = ["今日は", "明日は", "毎日", "朝、", "今夜は", "来週も"]


@pytest.fixture(scope="session")
def correct_text():
    """A language in which each verb takes one particle."""
    return [
        f"{time}{noun}{particle}{VERBS[particle]}。"
        for time in TIMES
        for particle, nouns in NOUNS.items()
        for noun in nouns
    ] * 5


@pytest.fixture(scope="session")
def toy_database(make_database, correct_text):
    return make_database(["\n".join(correct_text)], language="ja")


@pytest.fixture(scope="session")
def toy_lm_path(toy_database, tmp_path_factory):
    from ngramdb import cli

    path = tmp_path_factory.mktemp("lm") / "toy.arpa"
    assert cli.run(["export", str(path), "--db", str(toy_database.path), "--format", "arpa"]) == 0
    return path


@pytest.fixture(scope="session")
def toy_lm(toy_lm_path):
    return lm.load(toy_lm_path)
