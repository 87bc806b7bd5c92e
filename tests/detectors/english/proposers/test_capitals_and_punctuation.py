import pytest

from detectors import Checker


@pytest.mark.parametrize(
    "marked",
    [
        "My friend and [i>I] like music.",
        "She speaks [english>English] very well.",
        "We met on [monday>Monday] in [london>London].",
        "He lives in the [usa>USA].",
        "[my>My] brother is a doctor.",
        "[However>However,] I do not agree with him.",
        "For [example>example,] many people drive to work.",
        "I [think,>think] that he is right.",
        "I [dont>don't] know.",
        "[Its>It's] a good idea.",
        "The dog wagged [it's>its] tail.",
        "This is my [fathers>father's] car.",
    ],
)
def test_mends(mends, marked):
    mends(marked)


@pytest.mark.parametrize(
    "text",
    [
        "We may march to the turkey farm.",
        "iPhones are sold by Apple.",
        "There are three steps: (i) read, (ii) count and (iii) judge.",
        "The sum runs over all rows, where i is the index.",
        "We bought apples, pears, etc. and went home.",
        "The children's parents thanked the teachers' union.",
        "THIS IS A WARNING.",
    ],
)
def test_leaves_alone(checker, text):
    assert checker.using(only="capitals,punctuation").check(text) == []


def test_the_writers_kind_of_apostrophe_is_used(mend):
    assert mend("It’s late and I dont know.") == "It’s late and I don’t know."


def test_tokenized_text_gets_spaced_suggestions(checker):
    findings = checker.check_tokenized("However I dont agree with him .\n")
    assert [finding.suggestions[0] for finding in findings] == ["However ,", "do n't"]


def test_capitals_follow_the_users_corpus_and_its_table_is_the_evidence(make_database):
    counts = make_database(["We met in Zorbia, and we left Zorbia."] * 10)
    [finding] = Checker(counts, only="capitals").check("I flew from Paris to zorbia last week.")
    assert finding.suggestions == ("Zorbia",)
    assert [each.count for each in finding.evidence] == [0, 20]
    assert [counts.sql(each.sql).fetchall()[0][0] for each in finding.evidence] == [0, 20]
