"""The masked model's part in a check: it weighs the likelier edits, and proposes its own."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from detectors.english.analysis.collocations import partners
from detectors.english.analysis.document import Word
from detectors.english.analysis.words import morphology
from detectors.english.draft import Draft
from detectors.english.editing import operations
from detectors.english.lexicon.function_words import is_functional
from detectors.english.masked.filling import Blank, Filling, MaskedModel
from detectors.english.measuring import Writer, measure
from detectors.english.messages import rule_of
from detectors.english.proposers import Proposer
from detectors.english.proposers.changes import change
from detectors.english.proposing import propose
from detectors.scoring.proposal import Cues, Proposal, flags

LEAST_WEIGHED = 0.14
LEAST_RESIZING = 0.3
"""The first judge's chance from which an edit is weighed. To add or drop a word takes three
blanks, where to swap one takes one."""
LEAST_DOUBT, LEAST_DOUBT_OF_A_VERB = 0.3, 0.07
"""The tagger's chance of an error from which other words are sought."""
DOUBTFUL_MI = -0.5
"""The same, if the counts' log MI of a word with its partner is lower than this."""
RIVALS = 3
WELL_ATTESTED = 5
"""A phrase that the corpus has this often, and as often as its repair, is not doubted further."""

_FARTHEST_PARTNER = 3

Questions = dict[str, tuple[Blank, str]]
"""The blanks that bear on an edit, each with the word whose chance there is wanted."""


def weighed(
    masked: MaskedModel,
    draft: Draft,
    chances: Mapping[Proposal, float],
    rules: Collection[str],
    writer: Writer,
) -> list[Proposal]:
    """The proposals that now have the masked model's cues, and after them its own new ones."""
    text = _Text(draft)
    doubted = [word for word in draft.open_words() if _is_doubted(word, draft)]
    blanks = {text.blank(word): {word.text} for word in doubted}
    heard = _heard(chances, text, blanks)
    filled = masked.fill(text.tokens, blanks)
    for proposal, questions in heard.items():
        answers = {name: filled[blank].asked[word] for name, (blank, word) in questions.items()}
        first_blank, _ = next(iter(questions.values()))
        proposal.cues |= _cues(answers, filled[first_blank].best)

    rivals = [each for word in doubted for each in _rivals(word, filled[text.blank(word)], draft)]
    known = {proposal.edit for proposal in chances}
    own = propose(draft, rules, {"masked": Proposer(lambda _: rivals)})
    own = [each for each in own if each.edit not in known]
    measure(own, draft, writer)
    found = [each for each in (*heard, *own) if not _stands(each, draft)]
    for proposal in found:
        proposal.cues["masked pieces"] = max(len(masked.pieces(w)) for w in text.words_of(proposal))
    _add_leads(found)
    return found


def _heard(
    chances: Mapping[Proposal, float], text: "_Text", blanks: dict[Blank, set[str]]
) -> dict[Proposal, Questions]:
    """The edits to weigh. What they ask is added to `blanks`."""
    asking = {each: text.questions(each) for each in chances if not rule_of(each).changes_case}
    for proposal, questions in asking.items():
        if chances[proposal] >= (LEAST_WEIGHED if _is_swap(proposal) else LEAST_RESIZING):
            for blank, _ in questions.values():
                blanks.setdefault(blank, set())
    # A fainter edit costs nothing more if its blanks are filled anyway.
    heard = {
        proposal: questions
        for proposal, questions in asking.items()
        if all(blank in blanks for blank, _ in questions.values())
    }
    for questions in heard.values():
        for blank, word in questions.values():
            blanks[blank].add(word)
    return heard


class _Text:
    """The sentences in one run of tokens, so that each is read beside its neighbours."""

    def __init__(self, draft: Draft) -> None:
        self.tokens: list[str] = []
        self._starts = []
        for sentence in draft.sentences:
            self._starts.append(len(self.tokens))
            self.tokens += sentence.texts

    def blank(self, word: Word) -> Blank:
        at = self._starts[word.sentence.index] + word.index
        return Blank(at, at + 1)

    def words_of(self, proposal: Proposal) -> list[str]:
        first = self._starts[proposal.sentence]
        return [*self.tokens[first + proposal.start : first + proposal.end], *proposal.replacement]

    def questions(self, proposal: Proposal) -> Questions:
        first = self._starts[proposal.sentence]
        start, end = first + proposal.start, first + proposal.end
        old, new = tuple(self.tokens[start:end]), [*proposal.replacement]
        following = self.tokens[end] if end < len(self.tokens) else "."
        if new and (old or proposal.start == 0):
            new[0] = morphology.match_case(new[0], (*old, following)[0])
        new = ["I" if word == "i" else word for word in new]
        questions = {}
        if old:
            questions["old"] = Blank(end - 1, end), old[-1]
        if new:
            questions["new"] = Blank(start, end, tuple(new[:-1])), new[-1]
        if not _is_swap(proposal):
            questions["after old"] = Blank(end, end + 1), following
            questions["after new"] = Blank(start, end + 1, tuple(new)), following
        return questions


def _is_swap(proposal: Proposal) -> bool:
    return proposal.end - proposal.start == len(proposal.replacement) == 1


def _is_doubted(word: Word, draft: Draft) -> bool:
    if not (word.form.isalpha() and word.text[1:] == word.text[1:].lower()) or word.tag.startswith(
        "NNP"
    ):
        return False
    if draft.suspicion(word) >= (LEAST_DOUBT_OF_A_VERB if word.is_verb else LEAST_DOUBT):
        return True
    if found := partners(word):
        part, base, partner = found
        pair = draft.knowledge.collocations.pair(part, base, partner.form, draft.counts)
        return pair.mi < DOUBTFUL_MI
    return False


def _rivals(word: Word, filling: Filling, draft: Draft) -> Iterator[Proposal]:
    """Likelier words than the writer's. For a word that does not exist, those spelt like it."""
    old = filling.asked[word.text]
    rivals = [
        (text.lower(), new)
        for text, new in filling.likely.items()
        if new > old and text[0].isupper() == word.text[0].isupper()
        if text.lower() != word.form and draft.knowledge.dictionary.lists(text.lower())
        if draft.knows(word) or operations.is_near(word.form, text.lower())
    ]
    for form, new in rivals[:RIVALS]:
        cues = _cues({"old": old, "new": new}, filling.best)
        yield change({word: form}, "" if draft.knows(word) else "misspelt", cues)


def _cues(answers: Mapping[str, float], best: float) -> Cues:
    cues = {"masked best": best, **flags("old" in answers and "new" in answers and "masked swap")}
    gain = 0.0
    for name, log_chance in answers.items():
        is_for = name.endswith("new")
        cues[f"{'for' if is_for else 'against'}: masked {name}"] = log_chance
        gain += log_chance if is_for else -log_chance
    if "after old" in answers:
        cues["for: masked gain after"] = answers["after new"] - answers["after old"]
    return cues | {"for: masked gain": gain}


def _add_leads(proposals: Sequence[Proposal]) -> None:
    """How far each edit is behind the best at its place."""
    best: defaultdict[object, float] = defaultdict(lambda: -math.inf)
    for proposal in proposals:
        best[proposal.edit[:3]] = max(best[proposal.edit[:3]], proposal.cues["for: masked gain"])
    for proposal in proposals:
        lead = proposal.cues["for: masked gain"] - best[proposal.edit[:3]]
        proposal.cues["for: masked lead"] = lead


def _stands(proposal: Proposal, draft: Draft) -> bool:
    """Whether the edit would take a word from a phrase that the user's corpus attests well."""
    sentence = draft.sentences[proposal.sentence]
    if not _is_swap(proposal) or rule_of(proposal).group != "collocations":
        return False
    word, [new] = sentence.words[proposal.start], proposal.replacement
    found = partners(word)
    tied = [found[2]] if found else [word.head, *word.children]
    for other in tied:
        first, last = sorted((word.index, other.index))
        if 0 < last - first <= _FARTHEST_PARTNER and not is_functional(other.form):
            forms = sentence.forms
            mended = (*forms[first : word.index], new, *forms[word.index + 1 : last + 1])
            written, proposed = draft.counts.occurrences([forms[first : last + 1], mended])
            if written >= max(WELL_ATTESTED, proposed):
                return True
    return False
