"""Words that learners confuse. These lists come from teaching grammars, not from any test set."""

DEFINITE = "the"
INDEFINITE = ("a", "an")
ARTICLES = (DEFINITE, *INDEFINITE)

# How readily a learner reaches for each preposition when unsure which is right.
PREPOSITIONS = {
    "in": 10, "to": 7, "of": 7, "on": 6, "for": 6, "at": 4, "with": 4, "from": 2.5, "about": 2.5,
    "by": 2, "into": 1, "as": 0.5, "during": 0.5, "among": 0.4, "over": 0.4, "through": 0.4,
    "towards": 0.4, "under": 0.3, "between": 0.3, "since": 0.3, "within": 0.3, "upon": 0.2,
    "against": 0.2, "around": 0.2, "than": 0.2,
}  # fmt: skip

# The prepositions that carry so little meaning that they get left out, or put in for nothing.
LIGHT_PREPOSITIONS = ("to", "of", "in", "for", "on", "at", "with", "about", "from", "as")


def _sets(text: str) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(group.split()) for group in text.split(","))


# Each word may be written for any other of its set. The keys are ERRANT's categories.
CONFUSION_SETS = {
    "DET": _sets(
        """this these, that those, another other, each every all, their there, its their,
        your you, they their, it its, he his, my me, our us"""
    ),
    "PRON": _sets(
        """i me, he him, she her, we us, they them, it they, it them, it there, who which whose,
        who whom, what which that, them themselves, him himself, anything nothing,
        anything something, anyone everyone"""
    ),
    "ADJ": _sets(
        """much many, less fewer, little few, big large great high, high tall, strong heavy,
        small little low short, good well, last latest, next following, other others"""
    ),
    "ADV": _sets("very much, too very so, most almost, ago before, then than, too to, also too"),
    "NOUN": _sets(
        """job work, travel trip journey, amount number, effect affect, home house,
        chance opportunity possibility, reason cause, place room space, people person,
        life live, lives lifes, advice advise, belief believe, choice choose, loss lost lose"""
    ),
    "MORPH": _sets(
        """interested interesting, bored boring, excited exciting, surprised surprising,
        economic economical economy, hard hardly, easy easily, quick quickly, real really,
        bad badly, safe safety, health healthy, important importance, different difference,
        success successful succeed, happy happiness, dead death died, true truth"""
    ),
    "OTHER": _sets(
        """no not, were where, quite quiet, loose lose, though thought, form from, whether weather,
        accept except, now know, thing think, things thinks"""
    ),
}

# These stand before an article rather than in its place: `all the time`, `such a pity`.
PREDETERMINERS = frozenset({"all", "both", "half", "such", "quite"})
