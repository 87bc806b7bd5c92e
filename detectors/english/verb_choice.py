"""Verb choice: `did a mistake`, `said me`, `rise the price`."""

import functools
from collections.abc import Iterator

from detectors.english.analysis import morphology
from detectors.english.analysis.document import Document, Word
from detectors.english.analysis.syntax import AUXILIARY, has_object, is_modal, verb_of, word_before
from detectors.english.collocations import Collocations, Pair, object_of
from detectors.english.doubts import Cues, Doubt, Repair, flags, measure
from detectors.english.judge import Judge
from detectors.english.lexicon.confusions import CONFUSIONS, LOOKALIKES, TOLD_BY_GRAMMAR
from detectors.rule import Context
from ngramdb.counts import Counts

ESTABLISHED_MI = 1.0
"""A verb whose log MI with its object is higher than this is left alone."""
LEAST_GAIN = 4
"""A rival must take the noun this many times as often. Short of that, it is a matter of taste."""
UNEXPECTED_MI = -1.6
"""Under this, the corpus is searched for better verbs than those that learners often confuse."""


class VerbChoice(Judge):
    rule = "verb-choice"
    learner_rate = 0.001

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._collocations = Collocations(self.usage)

    def propose(self, document: Document, counts: Counts) -> Iterator[Doubt]:
        for word in document.words():
            if word.form in LOOKALIKES:
                yield _lookalike(word)
            base = verb_of(word) if word.is_verb and word.dep not in AUXILIARY else None
            if base in (None, "be") or not word.form.isalpha():
                continue
            if any(
                not self.usage.knows(each) for each in word.sentence.words[word.index + 1 :][:2]
            ):
                continue
            noun = object_of(word)
            if noun is not None and not self.usage.knows(noun):
                continue
            written = self._collocations.pair(str(base), noun.form, counts) if noun else None
            if written is None or written.mi < ESTABLISHED_MI:
                yield self._doubt(word, str(base), written, counts)

    def _doubt(self, verb: Word, base: str, written: Pair | None, counts: Counts) -> Doubt:
        rivals = dict.fromkeys(CONFUSIONS.get(base, ()), "confusion")
        if written is None:
            rivals = {other: "frame" for other in rivals if {base, other} <= TOLD_BY_GRAMMAR}
        elif written.mi < UNEXPECTED_MI:
            for other in self._collocations.usual_verbs(written):
                rivals.setdefault(other, "collocation")
        repairs = [
            repair
            for other, source in rivals.items()
            if (repair := self._repair(verb, base, other, source, written, counts))
        ]
        cues = flags(
            f"tag {verb.tag}",
            verb.child("prt") is not None and "particle",
            verb.child("ccomp", "xcomp", "dative", "oprd", "acomp") is not None and "complement",
        )
        if written and repairs and self._collocations.lacks_preposition(written):
            return Doubt([], {})
        if written:
            cues["written MI"] = measure(written.mi)
        return Doubt(repairs, cues)

    def _repair(
        self, verb: Word, base: str, other: str, source: str, written: Pair | None, counts: Counts
    ) -> Repair | None:
        form = morphology.inflect(other, _tag_of(verb, base))
        if form is None or form == verb.form:
            return None
        cues = self._verb_cues(verb, base, other)
        if written is None:
            message = f"“{other}” fits here better than “{base}”. The two are easy to confuse."
            return Repair(source, {verb: form}, "VERB", message, cues)
        pair = self._collocations.pair(other, written.noun, counts)
        if pair.mi <= written.mi or pair.together < LEAST_GAIN * written.together:
            return None
        cues |= {"MI": measure(pair.mi), "gain": measure(pair.gain_over(written))}
        message = f"With “{written.noun}”, English usually has “{other}”, not “{base}”."
        evidence = functools.partial(self._collocations.evidence, written, pair)
        frames = [((), (*gap, written.noun)) for gap in (("a",), ("an",), ("the",), ())]
        return Repair(source, {verb: form}, "VERB", message, cues, frames=frames, evidence=evidence)

    def _verb_cues(self, verb: Word, base: str, other: str) -> Cues:
        old, new = self.usage.verb(base), self.usage.verb(other)
        transitive = has_object(verb) or verb.child("auxpass") is not None
        gain = measure(new.transitive - old.transitive)
        return {
            f"written {base}" if base in CONFUSIONS else "unlisted": 1.0,
            "alike": 4 * (self.usage.likeness(base, other) - 0.75),
            "suits an object" if transitive else "suits no object": gain,
        }


def _lookalike(word: Word) -> Doubt:
    """`to loss`, `can safe`: a noun or an adjective where only a verb can stand."""
    before = word_before(word)
    verb = LOOKALIKES[word.form][0]
    if before is None or morphology.verb_base(word.form) == verb:
        return Doubt([], {})
    if not (is_modal(before) or before.form in ("to", "i", "we", "they", "do", "does", "did")):
        return Doubt([], {})
    message = f"“{word.text}” is not a verb. The verb is “{verb}”."
    cues = flags(f"after {before.tag}", f"next {word.tag_at(1)}", word.is_verb and "tagged as one")
    return Doubt([Repair("lookalike", {word: verb}, "VERB", message)], cues)


def _tag_of(verb: Word, base: str) -> str:
    tags = morphology.verb_tags(verb.form, base)
    return verb.tag if verb.tag in tags else min(tags)
