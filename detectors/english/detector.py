"""The one way through: analyse, propose, measure, judge, choose, explain."""

import dataclasses
import functools
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from detectors.english import model
from detectors.english.analysis.document import Document, Sentence, Word
from detectors.english.analysis.parser import load_parser
from detectors.english.draft import Draft, Knowledge
from detectors.english.editing.rewriting import repaired
from detectors.english.explaining import Explainer
from detectors.english.masked import filling, opinion
from detectors.english.measuring import Writer, measure
from detectors.english.messages import KINDS
from detectors.english.proposers import PROPOSERS
from detectors.english.proposing import propose
from detectors.english.rereading import carried_over, verdict_on
from detectors.english.rules import DEFAULT_RULES
from detectors.finding import Finding
from detectors.rule import Context, is_masked
from detectors.scoring.altered import Leaning
from detectors.scoring.choosing import LEAST_HEARD, Choice, Verdict, choose
from detectors.scoring.judge import Judge, chance_of
from detectors.scoring.proposal import Proposal
from ngramdb import lm
from ngramdb.counts import Counts
from ngramdb.database import Database
from ngramdb.errors import InputError
from ngramdb.runtime import no_collecting
from ngramdb.store import starter_folder

SENTENCES_AT_ONCE = 500
"""A longer document is read in parts, as the tagger's opinion of a token takes 5 KB."""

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
        self._parser = load_parser(context.parser, self._model.tagger)
        self._lm, self._masked = None, None
        if context.lm and not is_masked(context.lm):
            self._lm = lm.load(context.lm)
        elif context.lm and self._model.masked_judge.trees:
            self._masked = filling.load(context.lm)
        elif context.lm:
            raise InputError(
                f"{context.model} has no judge for a masked model. Leave out --lm, or train it "
                "again from the shipped model."
            )
        self.proposers = PROPOSERS
        self.tells_kinds = False
        """Whether each finding is to be a `KindedFinding`."""

    def __call__(self, document: Document, rules: Mapping[str, float]) -> Iterator[Finding]:
        passage = document.passage
        for first in range(0, len(passage.sentences), SENTENCES_AT_ONCE):
            part = passage._replace(sentences=passage.sentences[first : first + SENTENCES_AT_ONCE])
            with no_collecting():
                findings = list(self._findings(Document(part, self._parser, True), rules))
            yield from findings

    def _findings(self, document: Document, rules: Mapping[str, float]) -> Iterator[Finding]:
        written = document.sentences
        counts, domain = self._context.counts, self._context.domain
        corpora = (Leaning(counts, domain) if domain else counts, self._knowledge.general)
        first = Draft(
            document, written, range(len(written)), self._knowledge, corpora, self._context.accepted
        )
        writer, drafts = Writer(first), [first]
        verdicts: dict[int, list[Verdict]] = {index: [] for index in first.wanted}

        def read(made: Mapping[int, Sequence[Choice]]) -> Iterator[Verdict]:
            if any(made.values()):
                drafts.append(self._repaired(drafts[-1], written, made))
                for index in made:
                    verdicts[index], settled = carried_over(verdicts[index], index, *drafts[-2:])
                    drafts[-1].settled |= settled
            for proposal, chance in self._judged(drafts[-1], {*rules, *_ALWAYS_MENDED}, writer):
                if chance >= LEAST_HEARD and drafts[-1].is_open(proposal):
                    sentence = drafts[-1].sentences[proposal.sentence]
                    verdicts[sentence.index].append(verdict_on(proposal, chance, sentence))
            return (verdict for index in made for verdict in verdicts[index])

        explainer = Explainer(
            document.passage, counts, self._context.messages, self._is_name, self.tells_kinds
        )
        for index, choices in choose(len(written), read).items():
            shown = [each for each in choices if KINDS[each.verdict.proposal.kind].rule in rules]
            yield from explainer.findings(written[index], shown, rules)

    def _repaired(
        self, draft: Draft, written: Sequence[Sentence], made: Mapping[int, Sequence[Choice]]
    ) -> Draft:
        tokens = {
            at: repaired(written[at], [choice.edit for choice in own], self._is_name)
            for at, own in made.items()
        }
        sentences = list(draft.sentences)
        for sentence in draft.document.parsed(tokens):
            sentences[sentence.index] = sentence
        return dataclasses.replace(draft, sentences=sentences, wanted=[*made], settled=set())

    def _judged(
        self, draft: Draft, rules: set[str], writer: Writer
    ) -> Iterator[tuple[Proposal, float]]:
        if older := self._model.format_1:
            yield from older.judged(draft, rules, self._lm)
            rules = rules - older.RULES
        proposals = propose(draft, rules, self.proposers)
        measure(proposals, draft, writer, self._lm)
        chances = _chances(proposals, self._model.judge)
        if self._masked:
            heard = opinion.weighed(self._masked, draft, chances, rules, writer)
            chances |= _chances(heard, self._model.judge, self._model.masked_judge)
        yield from chances.items()

    def _is_name(self, word: Word) -> bool:
        """Whether the first word of a sentence would have its capital anywhere."""
        _, with_capital, without, _ = self._knowledge.dictionary.capitals(word.form)
        is_rare = with_capital + without < 10 and not self._knowledge.dictionary.lists(word.form)
        starts_name = word.tag.startswith("NNP") and word.sentence.texts[word.index + 1 :][:1] != ()
        starts_name = starts_name and word.sentence.texts[word.index + 1][0].isupper()
        return with_capital > without or starts_name or (is_rare and word.tag.startswith("NNP"))


def _chances(proposals: Sequence[Proposal], *judges: Judge) -> dict[Proposal, float]:
    cues = [proposal.cues for proposal in proposals]
    log_odds = np.sum([judge.log_odds(cues) for judge in judges], axis=0)
    return dict(zip(proposals, chance_of(log_odds).tolist(), strict=True))
