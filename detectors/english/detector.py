"""The one way through: analyse, propose, measure, judge, choose, explain."""

import dataclasses
import functools
from collections.abc import Iterator, Mapping, Sequence

from detectors.english import model
from detectors.english.analysis.document import Document, Sentence, Word
from detectors.english.analysis.syntax import main_verb, subject_of, verb_group
from detectors.english.draft import Draft, Knowledge
from detectors.english.editing.rewriting import repaired
from detectors.english.explaining import Explainer
from detectors.english.measuring import Writer, measure
from detectors.english.messages import KINDS, rule_of
from detectors.english.proposers import PROPOSERS
from detectors.english.proposing import propose
from detectors.english.rules import DEFAULT_RULES
from detectors.finding import Finding
from detectors.rule import Context
from detectors.scoring.altered import Leaning
from detectors.scoring.choosing import Choice, Verdict, choose
from detectors.scoring.proposal import Proposal
from ngramdb import lm
from ngramdb.counts import Counts
from ngramdb.database import Database
from ngramdb.runtime import no_collecting
from ngramdb.store import starter_folder

SENTENCES_AT_ONCE = 500
"""A longer document is read in parts, as the tagger's opinion of a token takes 3 KB."""
NEIGHBOURS = 2
"""An edit depends on this many tokens each way, and on the words that the parse ties it to."""

_ALWAYS_MENDED = [name for name, rule in DEFAULT_RULES.items() if rule.always_mended]


@functools.cache
def starter_counts() -> Counts:
    return Database(starter_folder("en"))


class English:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._model = model.load(context.model)
        if Knowledge not in context.shared:
            learned = self._model.tagger, self._model.confusions
            context.shared[Knowledge] = Knowledge(context.counts, starter_counts(), *learned)
        self._knowledge: Knowledge = context.shared[Knowledge]
        self._lm = lm.load(context.lm) if context.lm else None
        self.judge, self.proposers = self._model.judge, PROPOSERS
        self.tells_kinds = False
        """Whether each finding is to be a `KindedFinding`."""

    def __call__(self, document: Document, rules: Mapping[str, float]) -> Iterator[Finding]:
        passage = document.passage
        for first in range(0, len(passage.sentences), SENTENCES_AT_ONCE):
            part = passage._replace(sentences=passage.sentences[first : first + SENTENCES_AT_ONCE])
            with no_collecting():
                findings = list(self._findings(Document(part, document.parser), rules))
            yield from findings

    def _findings(self, document: Document, rules: Mapping[str, float]) -> Iterator[Finding]:
        written = document.sentences
        counts, domain = self._context.counts, self._context.domain
        corpora = (Leaning(counts, domain) if domain else counts, self._knowledge.general)
        first = Draft(
            document, written, range(len(written)), self._knowledge, corpora, self._context.accepted
        )
        writer, sentences = Writer(first), list(written)

        def read(made: Mapping[int, Sequence[Choice]]) -> Iterator[Verdict]:
            edits = {at: [choice.edit for choice in own] for at, own in made.items() if own}
            tokens = {at: repaired(written[at], own, self._is_name) for at, own in edits.items()}
            for sentence in document.parsed(tokens):
                sentences[sentence.index] = sentence
            draft = (
                dataclasses.replace(first, sentences=sentences, wanted=[*made]) if edits else first
            )
            for proposal, chance in self._judged(draft, {*rules, *_ALWAYS_MENDED}, writer):
                sentence = sentences[proposal.sentence]
                spreads = KINDS[proposal.kind].category == "NOUN:NUM"
                yield Verdict(proposal, chance, _reach(proposal, sentence), sentence.forms, spreads)

        explainer = Explainer(
            document.passage, counts, self._context.messages, self._is_name, self.tells_kinds
        )
        for index, choices in choose(len(written), read).items():
            shown = [each for each in choices if KINDS[each.verdict.proposal.kind].rule in rules]
            yield from explainer.findings(written[index], shown, rules)

    def _judged(
        self, draft: Draft, rules: set[str], writer: Writer
    ) -> Iterator[tuple[Proposal, float]]:
        if older := self._model.format_1:
            yield from older.judged(draft, rules, self._lm)
            rules = rules - older.RULES
        proposals = propose(draft, rules, self.proposers)
        measure(proposals, draft, writer, self._lm)
        chances = self.judge.chances([proposal.cues for proposal in proposals])
        yield from zip(proposals, chances.tolist(), strict=True)

    def _is_name(self, word: Word) -> bool:
        """Whether the first word of a sentence would have its capital anywhere."""
        _, with_capital, without, _ = self._knowledge.dictionary.capitals(word.form)
        is_rare = with_capital + without < 10 and not self._knowledge.dictionary.lists(word.form)
        starts_name = word.tag.startswith("NNP") and word.sentence.texts[word.index + 1 :][:1] != ()
        starts_name = starts_name and word.sentence.texts[word.index + 1][0].isupper()
        return with_capital > without or starts_name or (is_rare and word.tag.startswith("NNP"))


def _reach(proposal: Proposal, sentence: Sentence) -> set[int]:
    reach = set(range(proposal.start - NEIGHBOURS, proposal.end + NEIGHBOURS))
    if not rule_of(proposal).follows_the_parse:
        return reach
    for word in sentence.words[proposal.start : max(proposal.end, proposal.start + 1)]:
        verb = main_verb(word)
        subject = subject_of(verb)
        tied = [word.head, *word.children, *verb_group(verb), *verb_group(word.head)]
        tied += [subject.word] if subject else []
        reach.update(each.index for each in tied)
    return reach
