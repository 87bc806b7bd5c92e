"""Capitals: at the start of a sentence, and wherever the corpus writes a word another way."""

from collections.abc import Iterator

from detectors.english.analysis.document import Word
from detectors.english.analysis.syntax import opens
from detectors.english.analysis.variants import is_pronoun_i
from detectors.english.analysis.words.usage import log_ratio
from detectors.english.draft import Draft
from detectors.finding import Evidence
from detectors.scoring.proposal import Proposal

LEAST_TAGGER_CHANCE = 0.05
FAINTEST = 0.01
"""Under this chance, the corpus is not asked about a word of the dictionary."""
MOSTLY = 0.7
"""With this log ratio for another spelling, the corpus alone is reason to propose it."""


def propose(draft: Draft) -> Iterator[Proposal]:
    labels = draft.knowledge.tagger.labels.operations
    raising, lowering = (
        [labels.index("case:capital"), labels.index("case:upper")],
        labels.index("case:lower"),
    )
    for index in draft.wanted:
        sentence, chances = draft.sentences[index], draft.opinions[index].operations
        higher, lower = chances[:, raising].sum(axis=1).tolist(), chances[:, lowering].tolist()
        for word in sentence.words:
            if word.text[0].isalpha() and word.text[1:] == word.text[1:].lower():
                chance = (higher if word.text.islower() else lower)[word.index]
                yield from _recased(word, chance, draft)


def _recased(word: Word, chance: float, draft: Draft) -> Iterator[Proposal]:
    is_lower, is_first = word.text.islower(), opens(word.sentence.forms, word.index)
    if not is_lower and (is_first or word.form == "i" or chance < LEAST_TAGGER_CHANCE):
        return
    if (
        is_lower
        and not is_first
        and chance < FAINTEST
        and word.form != "i"
        and word.form not in draft.unlisted
    ):
        return
    usual, with_capital, without, table = draft.knowledge.dictionary.capitals(word.form)
    habit = log_ratio(with_capital, without)
    if not is_lower:
        text, kind, habit = word.text.lower(), "needless capital", -habit
    elif word.form == "i":
        if not is_pronoun_i(word):
            return
        text, kind = "I", "capital I"
    elif is_first:
        text, kind = usual if habit > MOSTLY else word.text.capitalize(), "first capital"
    elif habit > MOSTLY or chance >= LEAST_TAGGER_CHANCE:
        text, kind = usual, "name capital"
    else:
        return
    cues = {"for: usual capitals": habit, "for: tagger": chance}
    proposal = Proposal(word.sentence.index, word.index, word.index + 1, (text,), kind, cues)
    if table and kind != "first capital":
        proposal.counted = lambda: [_uses(each, table.get(each, 0)) for each in (word.text, text)]
    yield proposal


def _uses(spelling: str, count: int) -> Evidence:
    literal = spelling.replace("'", "''")
    sql = f"SELECT coalesce(sum(occurrences), 0) FROM spellings WHERE spelling = '{literal}'"
    return Evidence(None, "occurrences", count, sql=sql)
