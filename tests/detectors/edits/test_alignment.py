import functools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from detectors.edits.alignment import Change, align, distance

sentences = st.lists(st.sampled_from(["a", "A", "the", "go", "goes"]), max_size=7).map(tuple)


@functools.cache
def by_definition(one, other):
    if not one or not other:
        return len(one) + len(other)
    ways = [
        by_definition(one[1:], other) + 1,
        by_definition(one, other[1:]) + 1,
        by_definition(one[1:], other[1:]) + (one[0] != other[0]),
    ]
    if len(one) > 1 and one[:2] == other[:2][::-1]:
        ways.append(by_definition(one[2:], other[2:]) + 1)
    return min(ways)


@given(sentences, sentences, sentences, st.integers(0, 7), st.integers(0, 3))
def test_changes_make_the_target_at_the_least_distance(source, target, words, start, length):
    known = [Change(start, start + length, words[:2])] if start + length <= len(source) else []
    changes = align(source, target, known)
    made = list(source)
    for change in reversed(changes):
        made[change.start : change.end] = change.tokens
    assert tuple(made) == target
    spent = sum(by_definition(source[c.start : c.end], c.tokens) for c in changes)
    assert spent == distance(source, target) == by_definition(source, target)


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("I only can swim", "I can only swim", [(1, 3, "can only")]),
        ("we talk about its", "we talk it", [(2, 3, ""), (3, 4, "it")]),
        ("we waiting", "we have been waiting", [(1, 1, "have been")]),
        ("I have been there", "I go there", [(1, 3, "go")]),
        ("this is", "these are", [(0, 1, "these"), (1, 2, "are")]),
        ("Park is shut", "The park is shut", [(0, 1, "The park")]),
        ("The people agree", "People agree", [(0, 2, "People")]),
    ],
)
def test_edits_are_cut_as_annotators_cut_them(source, target, expected):
    changes = align(source.split(), target.split())
    assert [(start, end, " ".join(tokens)) for start, end, tokens in changes] == expected


def test_a_tie_goes_to_the_known_edit():
    known = Change(0, 2, ("these", "are"))
    assert align(["this", "is"], ["these", "are"], [known]) == [known]


@pytest.mark.parametrize(
    ("old", "new"), [("alot", "a lot"), ("Every body", "Everybody"), ("dont", "do n't")]
)
def test_words_that_are_joined_or_split_are_one_edit(old, new):
    source, target = (["so", *each.split(), "."] for each in (old, new))
    assert align(source, target) == [(1, len(source) - 1, tuple(new.split()))]
