import pytest


@pytest.mark.parametrize(
    "marked",
    [
        "Flowers [is>are] very beautiful.",
        "She [go>goes] home.",
        "My father [work>works] in a bank.",
        "I [is>am] a student.",
        "They [was>were] late.",
        "The children [likes>like] ice cream.",
        "Everyone [want>wants] a new phone.",
        # The subject is not the nearest noun.
        "The price of these tickets [are>is] high.",
        "The students in my class [is>are] friendly.",
        "The man who sold us these books [have>has] left.",
        # Relative clauses and shared subjects.
        "We sell lamps that [glows>glow].",
        "I have a friend who [live>lives] in Rome.",
        "He gets up early and [take>takes] the bus.",
        # Inversion.
        "There [is>are] many reasons for this.",
        "Where [do>does] your sister work?",
        "[Do>Does] he like music?",
        # Lists, quantifiers, gerunds and mass nouns.
        "My brother and my sister [is>are] teachers.",
        "A lot of people [thinks>think] so.",
        "The number of cars [are>is] growing.",
        "One of my friends [are>is] a doctor.",
        "Reading books [are>is] fun.",
        "The news [are>is] good.",
        "The police [is>are] looking for him.",
        # Capitals and clitics.
        "He [don't>doesn't] know.",
        "I [isn't>am not] ready.",
        "They['s> are] very happy.",
        "She['ve> has] two cats.",
        "There['s> are] many reasons for this.",
        "SHE [HAVE>HAS] A CAR.",
    ],
)
def test_mends(mends, marked):
    mends(marked, "agreement")


@pytest.mark.parametrize(
    "text",
    [
        "Feeding them is cheap.",
        "Reading books is fun.",
        "Running shoes are expensive.",
        "If I were you, I would suggest that he stay.",
        "I wish it were summer.",
        "It is essential that she be there and that he bring the key.",
        "A lot of people think that the news is true.",
        "A number of students are absent.",
        "Most of the water is gone, and half of the fish are dead.",
        "The team are wearing their new shirts.",
        "My family is large.",
        "Ten years is a long time.",
        "The United States is a large country.",
        "The data are clear, and the data is public.",
        "Neither the teacher nor the students know the answer.",
        "Every boy and girl has a ticket.",
        "She is one of those people who never give up.",
        "They sold all the houses, which is a pity.",
        "He put the book down and shut the door.",
        "She made him go and let the dog stay.",
        "He can sing and dance.",
        "Does she like music?",
        "What are these?",
        "There are fewer cars than there are today.",
        "Please open the window.",
        "The dog food costs more than the bus fare.",
        "A red \ufffc returns a value, and \ufffc are lists.",
    ],
)
def test_leaves_alone(checker, text):
    assert checker.check(text) == []


def test_offers_the_noun_where_it_is_the_likelier_mistake(mend):
    assert mend("Many student have a job.") == "Many students have a job."


def test_offers_the_past_in_a_story(checker):
    text = "We went to the lake. It was hot. My brother catch a fish. We cooked it and ate it."
    [finding] = checker.using(only="agreement").check(text)
    assert finding.suggestions[0] == "caught"


def test_offsets_count_code_points(checker):
    [finding] = checker.check("🍣🍣 She go home.")
    assert (finding.start, finding.text) == (7, "go")


def test_evidence_counts_the_subject_and_not_the_nearest_noun(checker):
    [finding] = checker.check("The price of these tickets are high.")
    written, suggested = finding.evidence
    assert (written.query, suggested.query) == ("price are", "price is")
    assert suggested.count == checker.counts.count("price is").occurrences > written.count


def test_the_subject_is_named_where_the_error_hid_the_verb_from_the_parser(checker):
    [finding] = checker.check("The dog bark at night.")
    assert "“dog”" in finding.message
