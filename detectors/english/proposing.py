"""Gathering the proposers' edits: each made minimal and well formed, merged, and given its kind."""

import itertools
from collections.abc import Collection, Iterator, Mapping

from detectors.english import lexicon
from detectors.english.analysis import variants
from detectors.english.analysis.document import Sentence, Word
from detectors.english.analysis.syntax import is_mentioned
from detectors.english.analysis.words.sound import article_by_sound
from detectors.english.draft import Draft
from detectors.english.editing.kinds import kind_of
from detectors.english.lexicon.function_words import PRONOUNS
from detectors.english.lexicon.verbs import BEFORE_NOT, CONTRACTIONS
from detectors.english.messages import KINDS, rule_of
from detectors.english.proposers import PROPOSERS, Proposer
from detectors.english.proposers.verbs.agreement import breaks_agreement
from detectors.rule import PLACEHOLDER
from detectors.scoring.proposal import Phrase, Proposal, merged
from ngramdb.text.english import CLITICS, fold

_IN_FULL = {short: full for full, short in BEFORE_NOT.items()}
_TAKE_NOT = lexicon.words(
    "is are was were has have had do does did ca could wo would should must sha need"
)
_IN_LABELS = ("misspelt", "a by sound", "an by sound", "singular verb", "plural verb")
"""A heading or a cell leaves out small words and has capitals of its own, so only these apply."""


def propose(
    draft: Draft, rules: Collection[str], proposers: Mapping[str, Proposer] = PROPOSERS
) -> list[Proposal]:
    """The edits that these rules cover."""
    needed = {name: each for name, each in proposers.items() if each.serves(rules)}
    found = []
    for proposal in merged(_well_formed(draft, needed)):
        sentence = draft.sentences[proposal.sentence]
        proposal.kind = proposal.kind or kind_of(proposal, sentence, draft.penn_tag) or ""
        if _is_in_scope(proposal, sentence, draft) and KINDS[proposal.kind].rule in rules:
            found.append(proposal)
    return found


def _is_in_scope(proposal: Proposal, sentence: Sentence, draft: Draft) -> bool:
    """Whether the text could show this edit to be needed."""
    if proposal.kind not in (_IN_LABELS if draft.is_label(sentence) else KINDS):
        return False
    is_last = proposal.end == len(sentence.words)
    if is_last and KINDS[proposal.kind].category == "VERB:SVA" and draft.is_label(sentence):
        return False  # `User guide` is two nouns.
    if proposal.kind.endswith("the past") and not draft.timeline.hints_at_the_past(sentence.index):
        return False
    if rule_of(proposal).needs_next_word and PLACEHOLDER in sentence.forms[proposal.end :][:1]:
        return False  # Code may be a name or a noun.
    return not (_is_variant(proposal, sentence) or breaks_agreement(proposal, draft))


def _well_formed(draft: Draft, proposers: Mapping[str, Proposer]) -> Iterator[Proposal]:
    for name, proposer in proposers.items():
        for proposal in filter(draft.is_open, proposer.propose(draft)):
            sentence = draft.sentences[proposal.sentence]
            proposal.cues[f"by {name}"] = 1.0
            if not (proposal.kind in KINDS and rule_of(proposal).changes_case):
                proposal.replacement = tuple(_fitted(proposal, sentence, draft))
                _trim(proposal, sentence.forms)
            words = sentence.words[proposal.start : proposal.end]
            is_text = not any(_is_code(word) or is_mentioned(word) for word in words)
            if (words or proposal.replacement) and is_text and _keeps_clitics(proposal, sentence):
                yield proposal


def _is_code(word: Word) -> bool:
    """Letters that touch code are part of it, like the `s` of `Path`s."""
    near = word.sentence.words[max(word.index - 1, 0) : word.index + 2]
    touching = [each.form for each in near if each.start <= word.end and word.start <= each.end]
    return PLACEHOLDER in word.form or (word.form.isalpha() and PLACEHOLDER in touching)


def _is_variant(proposal: Proposal, sentence: Sentence) -> bool:
    """Whether the edit only swaps one right way to write for another."""
    rule, category = rule_of(proposal), KINDS[proposal.kind].category
    words, new = sentence.words[proposal.start : proposal.end], proposal.replacement
    british = variants.breaks_british_phrase(sentence.forms, proposal.start, proposal.end)
    if british and rule.varies_in_britain:
        return True
    if not (len(words) == len(new) == 1) or rule.changes_case:
        return False
    if variants.are_one_word(words[0].form, new[0]) or variants.may_be_perfect(words[0], new[0]):
        return True
    if category == "NOUN:NUM":
        is_subject = rule.matches_subject_and_verb
        is_group = is_subject and variants.takes_either_number(words[0].head, True)
        return is_group or variants.is_in_a_name(words[0])
    if rule.matches_subject_and_verb:
        is_free = variants.takes_either_number(words[0], not words[0].form.endswith("s"))
        return is_free or variants.is_subjunctive(words[0])
    return False


def _fitted(proposal: Proposal, sentence: Sentence, draft: Draft) -> Iterator[str]:
    """Give each new word the shape that the next one calls for: `an` apple, `wo` n't."""
    texts = (*proposal.replacement, *sentence.texts[proposal.end :][:1], ".")
    for form, following in zip(proposal.replacement, texts[1:], strict=False):
        if form in ("a", "an"):
            yield article_by_sound(following, fold(following), draft.counts) or form
        elif len(full := CONTRACTIONS.get(form, [])) == 1 and CLITICS.isdisjoint(sentence.forms):
            yield full[0]
        else:
            yield (BEFORE_NOT if fold(following) == "n't" else _IN_FULL).get(form, form)


def _trim(proposal: Proposal, forms: Phrase) -> None:
    new = proposal.replacement
    while new and proposal.start < proposal.end and forms[proposal.end - 1] == new[-1]:
        proposal.end, new = proposal.end - 1, new[:-1]
    while new and proposal.start < proposal.end and forms[proposal.start] == new[0]:
        proposal.start, new = proposal.start + 1, new[1:]
    proposal.replacement = new


def _keeps_clitics(proposal: Proposal, sentence: Sentence) -> bool:
    """Whether every clitic still has a word to lean on, and the sentence still has a word."""
    forms, start, end, new = sentence.forms, proposal.start, proposal.end, proposal.replacement
    if not new and end - start == len(forms):
        return False
    following = (*forms, "")[end]
    if following in CLITICS - {"n't", "'s"} and not (new and new[-1].lower() in PRONOUNS):
        return False
    for host, form in itertools.pairwise((("", *forms)[start], *new, following)):
        if form in CLITICS and not host[-1:].isalnum():
            return False
        if (form == "n't" and host.lower() not in _TAKE_NOT) or (
            host in ("wo", "sha") and form != "n't"
        ):
            return False
    return True
