import pytest

from ngramdb import QueryError
from ngramdb.query import parse
from ngramdb.query.corpus import Corpus
from ngramdb.query.syntax import And, Near, Or, Phrase
from ngramdb.text import english


def phrase(text):
    return Phrase(tuple(text.split()))


@pytest.mark.parametrize(
    ("query", "meaning"),
    [
        ('"Depends on"', phrase("depends on")),
        ("this and that", phrase("this and that")),
        ('"a AND (b *"', phrase("a and ( b *")),
        (r'"say \"hi\""', phrase('say " hi "')),
        (r"say \"hi\"", phrase('say " hi "')),
        ('<S> "<s>"', phrase("<s> < s >")),
        ("{John F.}", phrase("john f.")),
        ("ANDY NOTES", phrase("andy notes")),
        (
            "a OR b AND c NEAR/2 d AND NOT e",
            Or(
                (phrase("a"), And((phrase("b"), Near(phrase("c"), phrase("d"), 2)), (phrase("e"),)))
            ),
        ),
    ],
)
def test_meaning(query, meaning):
    assert parse(query, english).expression == meaning


@pytest.mark.parametrize(
    ("query", "shapes", "tokens"),
    [
        ("Un*ABLE, *-based", ["un*able", "*-based"], ("un*able", ",", "*-based")),
        ("*n't [a *ly]", ["*", "*ly"], ("*", "n't", "[a *ly]")),
        ('"a*b" 5* * c', [], ("a", "*", "b", "5", "*", "*", "c")),
    ],
)
def test_a_star_beside_a_letter_is_inside_a_word(query, shapes, tokens):
    asked = []
    assert parse(query, english, Corpus(words_like=asked.append)).tokens == tokens
    assert asked == shapes


def test_tokens_show_how_the_query_was_understood():
    tokens = parse("~Make ** [a isn't]? * AND NOT x", english).tokens
    assert tokens == ("~make", "**", '[a "is n\'t"]?', "*", "x")


@pytest.mark.parametrize(
    ("query", "place", "problem"),
    [
        ("", 1, "word is missing"),
        ("tea AND", 8, "word is missing"),
        ("NOT tea", 1, "NOT must follow AND"),
        ("tea OR NOT milk", 8, "NOT must follow AND"),
        ("tea NOT milk", 5, "NOT must follow AND"),
        ("a AND (b OR c", 7, "not closed"),
        ("a )", 3, "no meaning here"),
        ('say "hi', 5, "quote is not closed"),
        ("good [at in", 6, "not closed"),
        ("good []", 6, "alternatives"),
        ("[a [b]]", 4, "no meaning here"),
        ("a *** b", 3, "no meaning here"),
        ("make** decision", 5, "whole tokens"),
        ("~mak*", 1, "not both"),
        ('a [pos="JJ"] idea', 1, "read as CQL"),
        ("a* " * 33, 97, "32 words"),
        ("good [at, in]", 7, "only spaces"),
        ("good [at|in]", 7, "only spaces"),
        ("a ~", 3, "word must follow"),
        ("a NEAR b", 3, "NEAR/3"),
        ("a NEAR/1 b NEAR/1 c", 12, "several NEARs"),
        ("(a AND b) NEAR/1 c", 11, "each side"),
        ("** [a]?", 1, "nothing at all"),
        ("a" + " **" * 11, 1, "limit is 32 tokens"),
        ('[a "b c"] ' * 9, 1, "limit is 256"),
        ("(" * 5000 + "a" + ")" * 5000, 33, "nest 32 deep"),
        (" OR ".join("a" * 1001), 5001, "1,000 phrases"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_errors_point_at_their_place(query, place, problem):
    with pytest.raises(QueryError, match=f"character {place}: .*{problem}"):
        parse(query, english)


def test_the_caret_allows_for_wide_characters():
    with pytest.raises(QueryError) as raised:
        parse("赤い )", english)
    assert str(raised.value).endswith("  赤い )\n       ^")
