from detectors.scoring.choosing import Verdict, choose
from detectors.scoring.proposal import Proposal, merged


def chosen(text, edits, spreads=True):
    """`edits` gives, for the sentence as it stands, each edit's place, words and chance."""

    def read(made):
        forms = text.split()
        for choice in reversed(made[0]):
            forms[choice.start : choice.end] = choice.replacement
        for start, end, new, chance in edits.get(" ".join(forms), ()):
            proposal = Proposal(0, start, end, tuple(new.split()), "")
            yield Verdict(proposal, chance, range(start - 1, end + 1), tuple(forms), spreads)

    return choose(1, read)[0]


def test_an_edit_that_another_makes_needless_is_only_its_rival():
    [choice] = chosen(
        "the dogs barks", {"the dogs barks": [(1, 2, "dog", 0.6), (2, 3, "bark", 0.7)]}
    )
    assert (choice.edit, choice.rivals[0].edit) == ((2, 3, ("bark",)), (1, 2, ("dog",)))


def test_an_edit_that_follows_from_another_is_found_and_is_no_surer():
    edits = {"every dogs bark": [(1, 2, "dog", 0.6)], "every dog bark": [(2, 3, "barks", 0.9)]}
    assert [choice.confidence for choice in chosen("every dogs bark", edits)] == [0.6, 0.6]


def test_an_edit_that_was_likely_anyway_keeps_its_chance():
    edits = {
        "he go skool": [(1, 2, "goes", 0.8), (2, 3, "school", 0.82)],
        "he go school": [(1, 2, "goes", 0.81)],
    }
    assert [choice.confidence for choice in chosen("he go skool", edits)] == [0.81, 0.82]


def test_later_edits_point_into_the_text_as_it_was_written():
    edits = {
        "a b c d e": [(0, 0, "x y", 0.9), (2, 3, "", 0.9)],
        "x y a b d e": [(5, 6, "f", 0.8), (0, 1, "z", 0.9), (4, 4, "c", 0.9)],
    }
    assert [c.edit for c in chosen("a b c d e", edits)] == [
        (0, 0, ("x", "y")),
        (2, 3, ()),
        (4, 5, ("f",)),
    ]


def test_a_sentence_is_read_again_only_if_a_sure_edit_bears_on_another():
    edits = {"a b c d": [(0, 1, "x", 0.9), (3, 4, "y", 0.3)], "x b c d": [(1, 2, "z", 0.8)]}
    assert [each.replacement for each in chosen("a b c d", edits, False)] == [("x",), ("y",)]
    edits["a b c d"].append((1, 2, "z", 0.3))
    assert [each.replacement for each in chosen("a b c d", edits, False)] == [("x",), ("z",)]


def test_two_halves_of_a_proposed_edit_become_that_edit():
    edits = {
        "enjoy to swim": [(2, 3, "swimming", 0.7), (1, 3, "swimming", 0.5), (1, 2, "", 0.3)],
        "enjoy to swimming": [(1, 2, "", 0.9)],
    }
    [choice] = chosen("enjoy to swim", edits)
    assert (choice.edit, choice.confidence) == ((1, 3, ("swimming",)), 0.7)


def test_proposals_of_one_edit_merge():
    first, second = (
        Proposal(0, 1, 2, ("is",), "", {"a": 1}),
        Proposal(0, 1, 2, ("is",), "verb", {"b": 2}),
    )
    [both] = merged([first, second])
    assert (both.kind, both.cues) == ("verb", {"a": 1, "b": 2})
