import pytest


@pytest.mark.parametrize(
    "marked",
    [
        "She can [swims>swim] very well.",
        "You must [to go>go] now.",
        "I did not [knew>know] that.",
        "Does he [likes>like] music?",
        "We had to [waited>wait] for an hour.",
        "I have never [saw>seen] such a thing.",
        "They have [finish>finished] the work.",
        "The castle was [build>built] in 1583.",
        "She is [wait>waiting] for you.",
        "Thank you for [invite>inviting] me.",
        "I am looking forward to [see>seeing] you.",
        "I want [go>to go] home.",
        "We enjoy [to play>playing] tennis.",
        "He decided [going>to go] abroad.",
        "The film made me [to cry>cry].",
        "[Learn>Learning] a language is hard.",
        "I [am agree>agree] with you.",
        "[I'm agree>I agree] with you.",
        "My grandfather [was died>died] last year.",
        "This [is>has] been a good year.",
        "I [born>was born] in Osaka.",
        "I [not>do not] want to go.",
        "You will [able>be able] to see it.",
        "She [very>is very] happy.",
    ],
)
def test_mends(mends, marked):
    mends(marked, "verb-form")


@pytest.mark.parametrize(
    "text",
    [
        "Why had she come so early?",
        "I am used to getting up early, but I used to sleep late.",
        "He stopped to smoke, and then he stopped smoking.",
        "All you need to do is wait.",
        "She helped me carry the bags.",
        "I had my hair cut.",
        "We have work to do.",
        "The shop is open, and the answer is correct.",
        "He went to work without help.",
        "Thanks to improved roads, the trip is short.",
        "The money is gone.",
        "She's finished the work and he's left.",
        "What he does is amazing.",
        "We saw him running and heard her sing.",
        "Against her will, the can was opened.",
        "The book is interesting, and the children are playing.",
        "I have been waiting, and the road is being repaired.",
        "Are you happy? Is she coming?",
        "Take the bus, and the trip is short.",
        "The man injured in the crash has recovered.",
    ],
)
def test_leaves_alone(checker, text):
    assert checker.check(text) == []


@pytest.mark.parametrize(
    ("text", "category"),
    [
        ("She can swims.", "VERB:FORM"),
        ("My grandfather was died last year.", "VERB:TENSE"),
        ("You will able to see it.", "VERB"),
    ],
)
def test_categories_are_errants(checker, text, category):
    assert [finding.category for finding in checker.check(text)] == [category]
